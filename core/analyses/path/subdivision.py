"""How finely beams are cut, so that the path is within 0.1 %. The user never chooses."""

from dataclasses import dataclass

import numpy as np

from ...fem.intervals.partition import Partition, ranks
from ...fem.structure.loading import Loading
from ...fem.structure.subdivision import converged_pieces

FEWEST, _MOST = 5, 96  # elements a beam
_WAVE = 0.55  # h √(force / EI); a cubic element errs by its fourth power over 720
_SHEAR_ERROR = 2e-4
_TURN = 0.15  # radians between an element's chord and its ends
_TAPER = 0.08  # relative change of a dimension along an element
_TAUT = 16  # elements of a rod in tension, beside those that grade it towards its ends
_SHORTEST = 1e-4  # of the member: loads closer together than this share an element


@dataclass(frozen=True, eq=False)
class Demand:
    """(members,): the most that each beam is asked to do anywhere on the path."""

    push: np.ndarray  # compression or shear
    pull: np.ndarray
    curvature: np.ndarray

    def with_more(self, other: "Demand", margin: float = 1.0) -> "Demand":
        return Demand(
            np.maximum(self.push, margin * other.push),
            np.maximum(self.pull, margin * other.pull),
            np.maximum(self.curvature, margin * other.curvature),
        )


def subdivide(loading: Loading, demand: Demand, most: float = _MOST, fewest: int = FEWEST) -> Partition:
    """Elements for every member. One that is not a beam stays whole."""
    structure = loading.structure
    whole = Partition.whole(np.arange(structure.count))
    parts = loading.parts.only(structure.beam)
    apart = (np.roll(parts.width, 1) > _SHORTEST) & (parts.start < 1 - _SHORTEST)
    parts = whole.only(structure.beam).cut(parts.member[apart], parts.start[apart])
    if not len(parts):
        return whole
    pieces = converged_pieces(structure, parts)
    member, ends = pieces.spread(np.array([0.0, 1.0]))
    EI, GAs = structure.bending(member, ends).min(1), structure.shear(member, ends).min(1)
    sizes, member = structure.sections.dimensions(member, ends), pieces.member
    length = structure.length[member]
    sheared = np.minimum(demand.push[member] / GAs, 0.9)
    wave = length * np.sqrt(demand.push[member] / (EI * (1 - sheared)))
    taut = length * np.sqrt(demand.pull[member] / EI)
    per_member = np.max(
        [
            np.full(len(member), fewest),
            wave / _WAVE,
            wave * np.sqrt(sheared / (12 * _SHEAR_ERROR)),
            np.minimum(taut / _WAVE, _TAUT),
            length * (structure.foundation[member] / EI) ** 0.25 / _WAVE,
            length * demand.curvature[member] / (2 * _TURN),
        ],
        0,
    )
    tapering = np.log(sizes.max(2) / sizes.min(2)).max(0) / _TAPER
    counts = np.ceil(np.maximum(np.minimum(per_member, most) * pieces.width, tapering) - 1e-9).astype(int)
    piece, rank = ranks(counts)
    elements = whole.cut(member[piece], pieces.start[piece] + pieces.width[piece] * rank / counts[piece])

    step = pieces.width / counts
    piece, rank = ranks(
        np.clip(np.ceil(np.log2(np.maximum(step * taut / _WAVE, 1)) - 1e-9), 0, 10).astype(int)
    )
    layer = step[piece] * 0.5 ** (rank + 1)
    cuts = np.concatenate([pieces.start[piece] + layer, pieces.end[piece] - layer])
    return elements.cut(np.tile(member[piece], 2), np.round(cuts, 12))
