"""Cuts each member until its factor has converged."""

from typing import NamedTuple

import numpy as np

from ...fem.intervals.partition import Partition
from ...fem.intervals.peaks import find_peaks
from ...progress import Progress
from .energy import lowest
from .rigidities import LateralProperties
from .tie_stages import TieStage

MOST_ELEMENTS = 2000
_TOLERANCE = 1e-8
_SAME_PLACE = 1e-10  # of the length
_ROUNDS = 20
_INSIDE = 1e-13  # keeps a sample on its own side of a jump


class Converged(NamedTuple):
    """(members,) each."""

    growth: np.ndarray  # as in eigen.Lowest; NaN where it was not sought or did not converge
    twist: np.ndarray


def converge(
    stage: TieStage, sections: LateralProperties, wanted: np.ndarray, progress: Progress
) -> Converged:
    count = len(wanted)
    everyone, bays = np.arange(count), _bays(stage, wanted)
    layer = _warping_length(sections, everyone, np.full(count, 0.5))
    warps = layer > _SAME_PLACE
    mesh = _first_mesh(stage, sections, bays, wanted)
    limit, weakest = _twisting_limit(stage, sections, wanted & (layer < 0.05) & sections.twists)
    growth, twist = np.full(count, np.nan), np.zeros(count)
    done, graded = np.zeros(count, bool), np.isnan(weakest)
    for _ in range(_ROUNDS):
        mesh = mesh.only(~done & (np.bincount(mesh.member, minlength=count) <= MOST_ELEMENTS))
        if not len(mesh):
            break
        members, found = mesh.member[mesh.first], lowest(stage, sections, mesh, bays, warps, progress)
        # Near the limit the mode gathers at the weakest point, where a coarse mesh would not see it.
        grade = (found.growth > 0.9 * limit[members]) & ~graded[members]
        capped = ~warps[members] & (found.growth >= limit[members] * (1 - 1e-10))
        now = np.where(capped, limit[members], found.growth)
        steady = np.isclose(now, growth[members], rtol=0.1 * _TOLERANCE, atol=0)
        resolved = np.add.reduceat(found.error, mesh.first) < _TOLERANCE
        done[members] = (resolved | steady | capped) & ~grade
        growth[members], twist[members] = now, np.where(capped, 1.0, found.twist)
        worst = np.repeat(np.maximum.reduceat(found.error, mesh.first), mesh.counts)
        rough = found.error > np.maximum(_TOLERANCE / np.repeat(mesh.counts, mesh.counts), 1e-3 * worst)
        rough &= np.repeat(~capped, mesh.counts)
        mesh = _cut(mesh, mesh.member[rough], (mesh.start + mesh.width / 2)[rough])
        chosen = members[grade]
        graded[chosen] = True
        steps = 0.2 ** np.arange(1, 11)
        steps = np.where(steps > layer[chosen, None] / 5, steps, 0)
        mesh = _cut(mesh, chosen[:, None], weakest[chosen, None] + np.hstack([0 * steps, steps, -steps]))
    return Converged(np.where(done, growth, np.nan), twist)


def _cut(mesh: Partition, member: np.ndarray, at: np.ndarray) -> Partition:
    """Leaves out cuts beyond the ends, and those that differ from another only by round-off."""
    member, at = (array.ravel() for array in np.broadcast_arrays(member, at))
    inside = np.flatnonzero((at > 0) & (at < 1))
    order = inside[np.lexsort((at[inside], member[inside]))]
    member, at = member[order], at[order]
    cell = mesh.locate(member, at)
    apart = (np.diff(member, prepend=-1) > 0) | (np.diff(at, prepend=0) > _SAME_PLACE)
    apart &= np.minimum(at - mesh.start[cell], mesh.end[cell] - at) > _SAME_PLACE
    return mesh.cut(member[apart], at[apart])


def _bays(stage: TieStage, wanted: np.ndarray) -> Partition:
    members, chosen = stage.structure.frame.members, np.flatnonzero(wanted)
    places = [(index, at) for index in chosen.tolist() for at in members[index].lateral_restraints]
    member, at = np.array(places, float).reshape(-1, 2).T
    return _cut(Partition.whole(chosen), member.astype(int), at)


def _warping_length(sections: LateralProperties, member: np.ndarray, at: np.ndarray) -> np.ndarray:
    """√(E Cw / G J) over the length: how far the effect of a restraint on the rate of twist reaches."""
    section = sections.at(member, at)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.sqrt(section.warping / section.torsion) / sections.structure.length[member]


def _first_mesh(
    stage: TieStage, sections: LateralProperties, bays: Partition, wanted: np.ndarray
) -> Partition:
    """Cut at restraints, loads and warping layers, and where tension stops holding the member straight."""
    parts = stage.parts.only(wanted)
    mesh = _cut(bays, parts.member, parts.start)
    for place, side in ((bays.start, 1), (bays.end, -1)):
        reach = _warping_length(sections, bays.member, place)[:, None] * np.array([4, 16])
        thin = (reach < bays.width[:, None] / 4) & ((place > 0) & (place < 1))[:, None]
        mesh = _cut(mesh, bays.member[:, None], place[:, None] + side * np.where(thin, reach, 0))
    member, at = parts.spread(np.linspace(0, 1, 33))
    at = np.clip(at, parts.start[:, None] + _INSIDE, parts.end[:, None] - _INSIDE).clip(0, 1)
    axial, moment = stage.axial(member, at)[1], stage.moment(member, at)[1]
    excess = abs(moment) - axial * np.sqrt(
        np.where(sections.twists[member], sections.at(member, at).polar, 1)
    )
    short = np.bincount(parts.member, (excess > 0).mean(1) * parts.width)[parts.member] < 0.3
    row, column = np.nonzero(((excess[:, :-1] > 0) != (excess[:, 1:] > 0)) & short[:, None])
    share = excess[row, column] / (excess[row, column] - excess[row, column + 1])
    return _cut(mesh, parts.member[row], at[row, column] + share * (at[row, column + 1] - at[row, column]))


def _twisting_limit(
    stage: TieStage, sections: LateralProperties, chosen: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """(members,): the growth at which G J + N r₀² first vanishes somewhere, and where; NaN if everywhere.

    Without warping stiffness the member twists there, however short the stretch.
    """
    limit, weakest = np.full(len(chosen), np.inf), np.zeros(len(chosen))
    parts = stage.parts.only(chosen)
    if not len(parts):
        return limit, weakest

    def weakness(interval: np.ndarray, at: np.ndarray) -> np.ndarray:
        member = np.broadcast_to(parts.member[interval, None], at.shape)
        at = np.clip(at, parts.start[interval, None] + _INSIDE, parts.end[interval, None] - _INSIDE).clip(
            0, 1
        )
        section, axial = sections.at(member, at), stage.axial(member, at)
        left = section.torsion + axial[0] * section.polar
        push = np.where(-axial[1] > 1e-11 * abs(axial[1]).max(1, keepdims=True), -axial[1], 0)
        return np.divide(push * section.polar, left, out=np.full(at.shape, 1e300), where=left > 0)

    greatest, _, weakest[chosen] = find_peaks(weakness, parts, np.cumsum(parts.start == 0) - 1)
    samples = weakness(np.arange(len(parts)), parts.spread(np.linspace(0, 1, 5))[1])
    least = np.minimum.reduceat(samples.min(1), parts.first)
    weakest[np.flatnonzero(chosen)[least >= greatest * (1 - 1e-10)]] = np.nan
    with np.errstate(divide="ignore"):
        limit[chosen] = np.where(greatest < 1e300, 1 / abs(greatest), 0.0)
    return limit, weakest
