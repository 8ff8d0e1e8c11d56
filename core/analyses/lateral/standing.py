"""Shows which members stand through a state of the ties, mostly without solving them.

A member's energy is linear in its forces, so its usage, one over its factor from zero load, is convex in
them. It is at most that of similar forces that were solved, plus a closed-form bound for the difference.
"""

import numpy as np

from ...progress import Progress
from .refinement import converge
from .rigidities import LateralProperties
from .tie_stages import TieStage

_SAMPLES = np.linspace(1e-9, 1 - 1e-9, 5)
_BETWEEN = 1.5  # a cubic is less than this times the greatest of its samples
_SURE = 0.999


class _AtEnd(TieStage):
    """The forces at the end of a stage, growing from zero."""

    def __init__(self, stage: TieStage) -> None:
        vars(self).update(vars(stage))
        self.start = stage.end

    def axial(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        return np.array([np.zeros(at.shape), super().axial(member, at)[0]])

    def moment(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        return np.array([np.zeros(at.shape), super().moment(member, at)[0]])


class Standing:
    """Remembers, for each member, the forces that were last solved and their usage."""

    def __init__(self, sections: LateralProperties, stage: TieStage, progress: Progress) -> None:
        structure, self._sections, self._progress = sections.structure, sections, progress
        # A foundation bends a member in waves that the samples could miss.
        self._bounded = sections.checkable & ~(structure.foundation > 0)
        parts = self._parts = stage.parts
        self._points = parts.spread(_SAMPLES)
        with np.errstate(divide="ignore", invalid="ignore"):
            section, wave = sections.at(*self._points), structure.length / np.pi
            bending, torsion = (
                1 / self._greatest(1 / section.bending),
                1 / self._greatest(1 / section.torsion),
            )
            push = np.maximum(wave**2 / bending, self._greatest(section.polar) / torsion)
            weights = np.array([push, wave / np.sqrt(bending * torsion)])  # the usage of a unit N, and M
        self._bounded &= np.isfinite(weights).all(0)
        self._weights = np.where(self._bounded, weights, 0.0)[:, parts.member, None]
        self._solved, self._usage = np.zeros((2, *self._points[1].shape)), np.zeros(structure.count)

    def _greatest(self, values: np.ndarray) -> np.ndarray:
        return np.maximum.reduceat(values.max(1), self._parts.first)

    def through(self, stage: TieStage, wanted: np.ndarray) -> np.ndarray:
        """Those of `wanted`, which stand where the stage starts, that surely stand where it ends."""
        ending, member, solved = _AtEnd(stage), self._parts.member, self._solved
        forces = self._weights * [ending.axial(*self._points)[1], ending.moment(*self._points)[1]]
        shared, whole = (np.bincount(member, (each * solved).sum((0, 2))) for each in (forces, solved))
        scale = np.maximum(shared, 0) / np.where(whole > 0, whole, 1)
        axial, moment = abs(forces - scale[member, None] * solved)
        usage = scale * self._usage + _BETWEEN * (self._greatest(axial) + self._greatest(moment))
        wanted = wanted & self._bounded
        if (doubtful := wanted & ~(usage < _SURE)).any():
            with np.errstate(divide="ignore"):
                usage[doubtful] = (
                    1 / converge(ending, self._sections, doubtful, self._progress).growth[doubtful]
                )
            known = doubtful & np.isfinite(usage)
            self._usage[known], solved[:, known[member]] = usage[known], forces[:, known[member]]
        return wanted & (usage < _SURE)
