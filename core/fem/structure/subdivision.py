"""Automatic subdivision of members into polynomial elements."""

from collections.abc import Callable

import numpy as np

from ...errors import ModelError
from ..intervals.partition import Partition, Piecewise, ranks
from .structure import Structure

# With these, curvatures of degree DEGREE give a member's stiffness to about 1e-11.
DEGREE = 12
_WAVE = 3.5  # half a piece's length times the wave number of its deflection
_AXIAL_WAVE = 1.0  # the same for waves along a member
_TAPER = 1.5  # largest over smallest dimension in a piece
_SWING = 2.0  # largest over smallest stiffness against shear, or tension, in a piece
_SAMPLES = np.linspace(0, 1, 5)
_INSIDE = np.linspace(0.01, 0.99, 5)  # for what may jump at a cut
_MOST_PIECES, _MOST_A_MEMBER = 20_000, 4000


Inertia = Callable[[np.ndarray, np.ndarray], np.ndarray]  # mass per length times ω², at points of members


def converged_pieces(
    structure: Structure, parts: Partition, force: Piecewise | None = None, inertia: Inertia | None = None
) -> Partition:
    """`parts` halved until smooth enough for any axial force between the two states of `force`."""
    return _halved(structure, parts, lambda pieces: _too_coarse(structure, parts, pieces, force, inertia))


def axial_pieces(structure: Structure, parts: Partition, inertia: Inertia) -> Partition:
    """`parts` halved until polynomials follow the waves that run along them."""

    def too_coarse(pieces: Partition) -> np.ndarray:
        member, at = pieces.spread(_INSIDE)
        half = pieces.width * structure.length[pieces.member] / 2
        sizes = structure.sections.dimensions(*pieces.spread(_SAMPLES[[0, -1]]))
        wave = half * np.sqrt(inertia(member, at) / structure.stretching(member, at)).max(1)
        return (wave > _AXIAL_WAVE) | (sizes.max(2) > _TAPER * sizes.min(2)).any(0)

    return _halved(structure, parts, too_coarse) if len(parts) else parts


def _halved(
    structure: Structure, parts: Partition, too_coarse: Callable[[Partition], np.ndarray]
) -> Partition:
    pieces = parts
    for _ in range(40):
        coarse = too_coarse(pieces) & (pieces.width > 1e-9)
        if not coarse.any():
            break
        pieces = pieces.cut(pieces.member[coarse], (pieces.start + pieces.width / 2)[coarse])
        crowded = (pieces.counts > _MOST_A_MEMBER + 8 * parts.counts).any()
        if crowded or len(pieces) > _MOST_PIECES + 8 * len(parts):
            names = structure.member_ids(pieces.member[pieces.first[[pieces.counts.argmax()]]])
            raise ModelError(
                f"Member '{names[0]}' bends in waves too short to follow. Check its I and its foundation.",
                members=names,
            )
    return pieces


def _too_coarse(
    structure: Structure,
    parts: Partition,
    pieces: Partition,
    force: Piecewise | None,
    inertia: Inertia | None,
) -> np.ndarray:
    member, at = pieces.spread(_SAMPLES)
    if force is None:
        N = np.zeros((1, *at.shape))
    else:
        N = force.at(member, at, force.parts.locate(pieces.member, pieces.start)[:, None])
    half = (pieces.width * structure.length[pieces.member] / 2)[:, None]
    EI, GAs, foundation = (
        structure.bending(member, at),
        structure.shear(member, at),
        structure.foundation[member],
    )
    if inertia:  # it acts as a foundation of the opposite sign
        foundation = np.maximum(foundation, inertia(*pieces.spread(_INSIDE)))
    shear_reduction = np.maximum(1 + N / GAs, 1e-12)  # Engesser: compression eats the stiffness against shear
    wavy = (half * np.sqrt(abs(N) / (EI * shear_reduction))).max(2) > _WAVE
    bedded = (
        half
        * np.maximum(
            (foundation / (EI * shear_reduction)) ** 0.25, np.sqrt(foundation / (GAs * shear_reduction))
        )
    ).max((0, 2))
    # In even tension a member is straight, but for thin layers at its ends and at loads.
    part = parts.locate(pieces.member, pieces.start)
    at_edge = (pieces.start == parts.start[part]) | (pieces.end == parts.end[part])
    even_tension = (N.max(2) <= _SWING * N.min(2)) & (N[-1] >= 0).all(1)
    sizes = structure.sections.dimensions(member[:, [0, -1]], at[:, [0, -1]])
    return (
        (wavy & (at_edge | ~even_tension)).any(0)
        | (bedded > _WAVE / 1.5)
        | (sizes.max(2) > _TAPER * sizes.min(2)).any(0)
        | (GAs.max(1) > _TAPER * GAs.min(1))
        | (shear_reduction.max(2) > _SWING * shear_reduction.min(2)).any(0)
    )


def equal_pieces(structure: Structure, count: int, parts: Partition) -> Partition:
    """`count` pieces for each beam: equal, but that the cut nearest to each cut of `parts` moves onto it."""
    beams = np.flatnonzero(structure.beam)
    group, rank = ranks(np.full(len(beams), count))
    start = rank / count
    inside = parts.only(structure.beam)
    nearest = np.rint(inside.start * count).astype(int)
    movable = (nearest > 0) & (nearest < count)
    start[(np.searchsorted(beams, inside.member) * count + nearest)[movable]] = inside.start[movable]
    kinks = parts.only(structure.sheared)  # with shear, the slope itself jumps at a load
    return Partition(beams[group], start).cut(kinks.member, kinks.start)
