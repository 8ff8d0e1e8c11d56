"""A piece of a member that is being split."""

from typing import NamedTuple

# Fractions this close are one place: round-off must not leave a sliver of a member or of a load.
SAME_PLACE = 1e-12


class Piece(NamedTuple):
    """`start` and `end` are fractions of the whole member's length."""

    id: str
    start: float
    end: float

    def local(self, fraction: float) -> float:
        """A fraction of the whole member as a fraction of this piece."""
        return min(max((fraction - self.start) / (self.end - self.start), 0.0), 1.0)
