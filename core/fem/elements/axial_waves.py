"""Movement along a member beyond its uniform stretch, which its own inertia causes.

The functions are hierarchical, as those of `PolynomialBeams` are: a hat for each cut, which reaches only to
the cuts made before it, then bubbles inside each piece. All vanish at the member's ends.
"""

import numpy as np
from numpy.polynomial.legendre import legvander

from ...linalg.sparse import Matrix, from_entries
from ..intervals.partition import Partition, ranks
from ..structure.structure import Structure

AXIAL_DEGREE = 7  # of the strain in a piece


class AxialWaves:
    """`owner` is the member of each of its `size` unknowns."""

    def __init__(self, structure: Structure, pieces: Partition, degree: int = AXIAL_DEGREE) -> None:
        self.pieces, self.degree, self._length = pieces, degree, structure.length
        self.covers = np.bincount(pieces.member, minlength=structure.count) > 0
        group, self._rank = ranks(pieces.counts)
        self._count = pieces.counts[group]
        own = (self._rank > 0) + degree
        self._first = np.cumsum(own) - own
        self.owner = np.repeat(pieces.member, own)
        self.size = len(self.owner)

    def operator(self, member: np.ndarray, at: np.ndarray, *, strain: bool = False) -> Matrix:
        """(points, size): the displacement along the member, or the strain; none on members not covered."""
        pieces, shape, point = self.pieces, (len(at), self.size), np.flatnonzero(self.covers[member])
        member, at = member[point], at[point]
        piece = pieces.locate(member, at)
        P = legvander(2 * (at - pieces.start[piece]) / pieces.width[piece] - 1, self.degree + 1)
        n, h = np.arange(1, self.degree + 1), (pieces.width[piece] * self._length[member])[:, None]
        columns = (self._first + (self._rank > 0))[piece, None] + n - 1
        entries = [
            (point[:, None], columns, P[:, 1:-1] if strain else h * (P[:, 2:] - P[:, :-2]) / (4 * n + 2))
        ]
        low = piece - self._rank[piece]
        high = low + self._count[piece]
        while (inside := high - low > 1).any():
            point, piece, at, low, high = (array[inside] for array in (point, piece, at, low, high))
            cut = (low + high) // 2
            before = piece < cut
            far = np.where(before, pieces.start[low], pieces.end[high - 1])
            rise = 1 if strain else (at - far) * self._length[pieces.member[piece]]
            entries.append((point, self._first[cut], rise / (pieces.start[cut] - far)))
            low, high = np.where(before, low, cut), np.where(before, cut, high)
        return from_entries(entries, shape)
