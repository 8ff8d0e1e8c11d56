"""What every shape offers, and the properties that follow from its outline alone."""

from typing import Annotated, Literal, Self

import numpy as np

from ...fields import Spec, fields_of
from ...units.quantities import Quantity
from ...values import Positive, Value
from . import region
from .region import Real, Ring

Side = Literal["+y", "-y", "+z", "-z"]

# I is the difference of two rectangles' values, which round-off would swamp.
THINNEST = 1e-9
TOO_THIN = "the walls are thinner than a billionth of the shape's size"
ROOM = 1 + 1e-9  # lets a radius fill its place exactly, in any units

Depth = Annotated[Positive, Spec("Depth h", Quantity.DIMENSION)]
Width = Annotated[Positive, Spec("Width b", Quantity.DIMENSION)]


def plain(value: Real) -> Real:
    """An array as it is, and a single number as Python's own, which a file can hold."""
    return value if getattr(value, "ndim", 0) else float(value) + 0.0


class BaseShape(Value, frozen=True):
    """A shape gives its `_rings` on axes (u, v) of its own, and says how those lie in the member.

    As it stands, this is a doubly symmetric shape drawn about its centroid, with v along local y.
    """

    def sizes(self) -> dict[str, float]:
        """Every dimension by its key, with defaults filled in. These vary linearly along a taper."""
        return {key: getattr(self, key) for key, field in fields_of(type(self)).items() if field.quantity}

    def fault(self) -> str | None:
        """Why no such shape can exist, if so."""
        return None

    def depth_key(self) -> str | None:
        """The dimension that a haunch varies, or None if the shape cannot be haunched."""
        return None

    def flipped(self) -> Self:
        """The same shape with local y reversed."""
        return self

    def area(self) -> float:
        return plain(region.moment(self._rings(), 0, 0))

    def inertia(self) -> float:
        return self._second_moment(self._axes()[1])

    def lateral_inertia(self) -> float:
        return self._second_moment(self._axes()[0])

    def torsion(self) -> float:
        raise NotImplementedError

    def warping(self) -> float:
        return 0.0

    def faces(self) -> tuple[float, float]:
        """Local y of the −y face and of the +y face, from the centroid."""
        outer, y = self._rings()[0], self._axes()[1]
        centroid = np.real(self._centroid() * np.conj(y))
        return plain(-region.reach(outer, -y) - centroid), plain(region.reach(outer, y) - centroid)

    def depth(self) -> float:
        """Overall, in the frame's plane."""
        low, high = self.faces()
        return high - low

    def elastic_modulus(self) -> float:
        """The lesser of the two faces'."""
        low, high = self.faces()
        return plain(self.inertia() / np.maximum(-low, high))

    def plastic_modulus(self) -> float:
        return plain(region.plastic_modulus(self._rings(), self._axes()[1]))

    def shear_centre(self) -> tuple[float, float]:
        """(ys, zs), from the centroid."""
        offset, (z, y) = self._shear_centre() - self._centroid(), self._axes()
        return plain(np.real(offset * np.conj(y))), plain(np.real(offset * np.conj(z)))

    def wagner(self) -> float:
        """β = (1/I) ∫ y (y² + z²) dA − 2 ys."""
        ys = self.shear_centre()[0]
        if self._is_own_flip():
            return ys
        y, moment = self._axes()[1], self._central_moment
        skew = np.real(y) * (moment(3, 0) + moment(1, 2)) + np.imag(y) * (moment(2, 1) + moment(0, 3))
        return plain(skew / self.inertia() - 2 * ys)

    def outline(self, segments: int = 6) -> list[np.ndarray]:
        """Polygons of (z, y) about the centroid, with that many segments to a quarter circle.

        The first is the outer one and runs counter-clockwise; a hole runs clockwise. Each closes from its
        last point to its first. The dimensions must be single numbers.
        """
        (z, y), polygons = self._axes(), []
        for ring in self._rings():
            points = region.polygon(ring, segments) - self._centroid()
            parts = np.stack([np.real(points), np.imag(points)])  # each by its own size, to keep a sliver
            apart = np.abs(parts - np.roll(parts, 1, 1)) > 1e-12 * np.abs(parts).max(1, keepdims=True)
            points = points[apart.any(0)]
            if len(points) > 2:
                placed = np.real(points[:, None] * np.conj([z, y]))
                polygons.append(placed if np.imag(y * np.conj(z)) > 0 else placed[::-1])
        return polygons

    def _rings(self) -> list[Ring]:
        """The outer boundary, then any hole."""
        raise NotImplementedError

    def _axes(self) -> tuple[Real, Real]:
        """Local z and y, as unit vectors u + iv."""
        return 1 + 0j, 1j

    def _centroid(self) -> Real:
        return 0j

    def _shear_centre(self) -> Real:
        return self._centroid()

    def _is_own_flip(self) -> bool:
        return True

    def _central_moment(self, p: int, q: int) -> Real:
        centroid = self._centroid()
        return region.moment(self._rings(), p, q, (centroid.real, centroid.imag))

    def _second_moment(self, axis: Real) -> Real:
        """Of the distances along that axis."""
        weights = {(2, 0): axis.real**2, (1, 1): 2 * axis.real * axis.imag, (0, 2): axis.imag**2}
        return plain(
            sum(w * self._central_moment(*powers) for powers, w in weights.items() if region.nonzero(w))
        )
