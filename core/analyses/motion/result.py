"""What a vibration analysis returns. Arrays follow the order of the frame's joints and members."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...fem.assembly.motion import MotionMesh
from ...fem.intervals.peaks import find_peaks
from ...linalg.eigen.pencil import Count
from ...model.findings import Finding
from ...model.frame import Frame
from .spectrum import NaturalModes

_COARSE = np.linspace(0, 1, 9, endpoint=False)  # of a cell: these come within 20 % of any crest


def hertz(squares: np.ndarray | float) -> np.ndarray:
    """From ω²."""
    return np.sqrt(squares) / (2 * np.pi)


@dataclass(frozen=True, eq=False)
class VibrationMode:
    """One mode shape, scaled so that its largest translation component anywhere is +1."""

    frequency: float  # Hz
    participation: tuple[float, float]  # its effective mass in x and in y, over the total mass
    lifted: tuple[str, ...]  # the joints whose supports have lifted off
    mesh: MotionMesh
    vector: np.ndarray  # on the mesh's unknowns, not yet multiplied by `scale`
    _reach: np.ndarray  # (members,): roughly how far each moves

    @staticmethod
    def all_of(found: NaturalModes) -> tuple["VibrationMode", ...]:
        equations, vectors = found.equations, found.vectors
        mesh, cells = equations.mesh, equations.mesh.cells
        participation = (vectors.T @ equations.ground) ** 2 / equations.masses.total
        lifted = mesh.structure.lifted(equations.bracing.acting)
        x, y = mesh.movement(*(each.ravel() for each in cells.spread(_COARSE)))
        return tuple(
            VibrationMode(
                float(hertz(square)),
                (float(shares[0]), float(shares[1])),
                lifted,
                mesh,
                vector,
                np.maximum.reduceat(np.maximum(abs(x @ vector), abs(y @ vector)), cells.first * len(_COARSE)),
            )
            for square, vector, shares in zip(found.squares, vectors.T.copy(), participation, strict=True)
        )

    @property
    def period(self) -> float:
        """In seconds."""
        return 1 / self.frequency

    @cached_property
    def _joints(self) -> np.ndarray:
        return self.mesh.kinematics.dofs.in_global_axes(self.mesh.to_dofs @ self.vector)

    @cached_property
    def scale(self) -> float:
        """What makes the largest translation +1."""
        cells = self.mesh.cells.only(self._reach >= 0.7 * self._reach.max())
        cells = cells.cut(cells.member, cells.start + cells.width / 2)

        def moves(cell: np.ndarray, at: np.ndarray) -> np.ndarray:
            rows = self.mesh.movement(np.repeat(cells.member[cell], at.shape[1]), at.ravel())
            return np.stack([(each @ self.vector).reshape(at.shape) for each in rows], -1)

        _, cell, at = find_peaks(lambda *where: abs(moves(*where)).max(2), cells, np.zeros(len(cells), int))
        values = np.append(moves(cell, at[:, None]), self._joints[:, :2])  # a joint may lie beyond an arm
        return 1 / values.item((abs(values) > abs(values).max() * (1 - 1e-9)).argmax())

    @cached_property
    def nodes(self) -> np.ndarray:
        """(joints, 3): ux, uy, rz."""
        return self._joints * self.scale + 0.0  # adding zero clears negative zeros

    def shape(self, points: int) -> np.ndarray:
        """(members, points, 2): ux and uy at evenly spaced points from each member's start to its end."""
        return self.mesh.shapes(self.vector[:, None], points)[..., 0] * self.scale


@dataclass(frozen=True, eq=False)
class VibrationResult:
    """The lowest natural modes of `frame`, under the held loads of `load` and `factor` times the others."""

    frame: Frame
    load: str
    scaling: str  # a sentence that says what the factor multiplies
    factor: float
    modes: tuple[VibrationMode, ...]
    count: Count | None  # below a frequency in Hz; None where following loads leave no count
    total_mass: float  # kg, with what rests on the supports
    critical_factor: float | None = None  # None if there is none, or it is not known
    findings: tuple[Finding, ...] = ()
    slack: tuple[str, ...] = ()
    tightened: tuple[str, ...] = ()  # slack ties that act all the same, as a sway takes up their slack
    lifted: tuple[str, ...] = ()  # joints

    @property
    def frequencies(self) -> np.ndarray:
        """In Hz, ascending; a repeated frequency stands as often as it occurs."""
        return np.array([mode.frequency for mode in self.modes], float)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(finding.message for finding in self.findings)
