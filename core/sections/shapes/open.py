"""I sections, tees, channels and angles, with parallel flanges.

Areas and their moments are exact. Shear centres and warping constants are those of thin walls.
"""

from typing import Annotated, Literal, Self

import numpy as np
from msgspec.structs import replace

from ...fields import Spec
from ...units.quantities import Quantity
from ...values import NonNegative, Positive
from . import region
from .base import ROOM, THINNEST, TOO_THIN, BaseShape, Depth, Side, Width, plain
from .junctions import corner_junction, outstand, plate, tee_junction
from .region import LEFT, RIGHT, Corner, Real, Ring, nonzero

_Web = Annotated[Positive, Spec("Web tw", Quantity.DIMENSION)]
_Flange = Annotated[Positive, Spec("Flange tf", Quantity.DIMENSION)]
_Root = Annotated[NonNegative, Spec("Root radius r", Quantity.DIMENSION, "Of the fillets; empty if welded")]
_OTHER = "Of the flange on the local −y side, if it differs"

_AXES: dict[Side, tuple[complex, complex]] = {"+y": (1, 1j), "-y": (1, -1j), "+z": (1j, 1), "-z": (-1j, 1)}
_FLIPPED: dict[Side, Side] = {"+y": "-y", "-y": "+y", "+z": "+z", "-z": "-z"}
_NO_ROOM = "the root radius r is too large to fit"


class _Open(BaseShape, frozen=True):
    """Drawn with +v towards its `_side`, and symmetric about v unless it says otherwise."""

    def _side(self) -> Side:
        raise NotImplementedError

    def _axes(self) -> tuple[Real, Real]:
        return _AXES[self._side()]

    def _centroid(self) -> Real:
        return 1j * region.moment(self._rings(), 0, 1) / self.area()

    def _is_own_flip(self) -> bool:
        return self._side()[1] == "z"


class IShape(_Open, frozen=True, tag="I"):
    """On its weak axis, `h` lies out of the frame's plane, and the flange `b2` on the −z side."""

    h: Depth
    b: Width
    tw: _Web
    tf: _Flange
    r: _Root = 0.0
    b2: Annotated[Positive | None, Spec("Other width b2", Quantity.DIMENSION, _OTHER)] = None
    tf2: Annotated[Positive | None, Spec("Other flange tf2", Quantity.DIMENSION, _OTHER)] = None
    axis: Annotated[Literal["strong", "weak"], Spec("Bends about", tip="In the frame's plane")] = "strong"

    def sizes(self) -> dict[str, float]:
        b2, tf2 = self._flanges()[1]
        return super().sizes() | {"b2": b2, "tf2": tf2}

    def fault(self) -> str | None:
        b2, tf2 = self._flanges()[1]
        if min(self.tf, tf2) < THINNEST * self.h and self.tw < THINNEST * max(self.b, b2):
            return TOO_THIN
        if self.tf + tf2 > self.h:
            if self.tf2 is None:
                return "the flange thickness tf is more than half the depth h"
            return "the flanges tf and tf2 are together thicker than the depth h"
        if self.tw > min(self.b, b2):
            return f"the web tw is thicker than the flange width {'b' if self.tw > self.b else 'b2'}"
        room = min(min(self.b, b2) - self.tw, self.h - self.tf - tf2)
        return _NO_ROOM if self.r and 2 * self.r > ROOM * room else None

    def depth_key(self) -> str | None:
        return "h" if self.axis == "strong" else None

    def flipped(self) -> Self:
        if self._is_own_flip():
            return self
        b2, tf2 = self._flanges()[1]
        return replace(self, b=b2, tf=tf2, b2=self.b2 and self.b, tf2=self.tf2 and self.tf)

    def area(self) -> float:
        if not self._is_three_plates():
            return super().area()
        return 2 * self.b * self.tf + (self.h - 2 * self.tf) * self.tw

    def inertia(self) -> float:
        if not self._is_three_plates():
            return super().inertia()
        return self._plate_inertias()[self.axis == "weak"]

    def lateral_inertia(self) -> float:
        if not self._is_three_plates():
            return super().lateral_inertia()
        return self._plate_inertias()[self.axis == "strong"]

    def torsion(self) -> float:
        """With fillets, by El Darwish and Johnston. Without, three thin plates as for a welded girder."""
        flanges, tw, r = self._flanges(), self.tw, self.r
        web = (self.h - (self.tf + flanges[1][1])) * tw**3
        thin = (sum(b * tf**3 for b, tf in flanges) + web) / 3
        if not nonzero(r):
            return thin
        rolled = sum(plate(b, tf) + tee_junction(tw, tf, r) for b, tf in flanges) + web / 3
        return plain(np.where(r > 0, rolled, thin))

    def faces(self) -> tuple[float, float]:
        if not self._has_equal_flanges():
            return super().faces()
        half = (self.h if self.axis == "strong" else self.b) / 2
        return -half, half

    def warping(self) -> float:
        """Of two flanges, each with its fillets, that bend sideways."""
        apart = self.h - (self.tf + self._flanges()[1][1]) / 2
        return plain(self._sideways(self.b, self.tf) * apart**2 / 12 * self._other_share())

    def _flanges(self) -> tuple[tuple[Real, Real], tuple[Real, Real]]:
        other = (self.b if self.b2 is None else self.b2, self.tf if self.tf2 is None else self.tf2)
        return (self.b, self.tf), other

    def _other_share(self) -> Real:
        """The second flange's part of the two flanges' stiffness sideways."""
        one, other = (self._sideways(*flange) for flange in self._flanges())
        return other / (one + other)

    def _sideways(self, b: Real, tf: Real) -> Real:
        """Twelve times the second moment, about the web, of a flange and its two fillets."""
        return tf * b**3 + 24 * region.fillet_moment(2, 0, self.tw / 2, 0.0, self.r, self.r)

    def _has_equal_flanges(self) -> bool:
        return not any(nonzero(one - other) for one, other in zip(*self._flanges(), strict=True))

    def _is_three_plates(self) -> bool:
        return not nonzero(self.r) and self._has_equal_flanges()

    def _plate_inertias(self) -> tuple[Real, Real]:
        h, b, tw, tf = self.h, self.b, self.tw, self.tf
        return (b * h**3 - (b - tw) * (h - 2 * tf) ** 3) / 12, (2 * tf * b**3 + (h - 2 * tf) * tw**3) / 12

    def _side(self) -> Side:
        return "+y" if self.axis == "strong" else "+z"

    def _is_own_flip(self) -> bool:
        return self.axis == "weak" or self._has_equal_flanges()

    def _centroid(self) -> Real:
        return 0j if self._has_equal_flanges() else super()._centroid()

    def _shear_centre(self) -> Real:
        if self._has_equal_flanges():
            return 0j
        top, bottom = (self.h - self.tf) / 2, (self._flanges()[1][1] - self.h) / 2
        return 1j * (top + (bottom - top) * self._other_share())

    def _rings(self) -> list[Ring]:
        (b2, tf2), top, web = self._flanges()[1], self.h / 2, self.tw / 2
        right = [
            Corner(b2 / 2, -top),
            Corner(b2 / 2, tf2 - top),
            Corner(web, tf2 - top, RIGHT, self.r),
            Corner(web, top - self.tf, RIGHT, self.r),
            Corner(self.b / 2, top - self.tf),
            Corner(self.b / 2, top),
        ]
        return [_mirrored(right)]


class Tee(_Open, frozen=True, tag="tee"):
    """`h` runs along the stem, and `flange` is the local side on which the flange lies."""

    h: Depth
    b: Width
    tw: _Web
    tf: _Flange
    r: _Root = 0.0
    flange: Annotated[Side, Spec("Flange on")] = "+y"

    def fault(self) -> str | None:
        if self.tf < THINNEST * self.h or self.tw < THINNEST * self.b:
            return TOO_THIN
        if self.tf >= self.h:
            return "the flange thickness tf is not less than the depth h"
        if self.tw >= self.b:
            return "the web tw is not thinner than the flange width b"
        return _NO_ROOM if self.r > ROOM * min((self.b - self.tw) / 2, self.h - self.tf) else None

    def depth_key(self) -> str | None:
        return "h" if self.flange[1] == "y" else None

    def flipped(self) -> Self:
        return replace(self, flange=_FLIPPED[self.flange])

    def torsion(self) -> float:
        plates = plate(self.b, self.tf) + outstand(self.h - self.tf, self.tw)
        return plain(plates + tee_junction(self.tw, self.tf, self.r))

    def warping(self) -> float:
        """Through the thickness of the plates, as their centre lines meet in one point (Bleich, 1952)."""
        return (self.b * self.tf) ** 3 / 144 + ((self.h - self.tf / 2) * self.tw) ** 3 / 36

    def _side(self) -> Side:
        return self.flange

    def _shear_centre(self) -> Real:
        """The flange and the stem share a sideways shear by their stiffnesses."""
        length = self.h - self.tf / 2
        flange, stem = self.tf * self.b**3, length * self.tw**3
        return -1j * (self.tf / 2 + length / 2 * stem / (flange + stem))

    def _rings(self) -> list[Ring]:
        right = [
            Corner(self.tw / 2, -self.h),
            Corner(self.tw / 2, -self.tf, RIGHT, self.r),
            Corner(self.b / 2, -self.tf),
            Corner(self.b / 2, 0.0),
        ]
        return [_mirrored(right)]


class Channel(_Open, frozen=True, tag="channel"):
    """`h` runs along the web, and `web` is the local side on which the web lies."""

    h: Depth
    b: Width
    tw: _Web
    tf: _Flange
    r: _Root = 0.0
    web: Annotated[Side, Spec("Web on")] = "-z"

    def fault(self) -> str | None:
        if self.tf < THINNEST * self.h or self.tw < THINNEST * self.b:
            return TOO_THIN
        if 2 * self.tf >= self.h:
            return "the flange thickness tf is not less than half the depth h"
        if self.tw >= self.b:
            return "the web tw is not thinner than the flange width b"
        return _NO_ROOM if self.r > ROOM * min(self.b - self.tw, self.h / 2 - self.tf) else None

    def depth_key(self) -> str | None:
        return "h" if self.web[1] == "z" else None

    def flipped(self) -> Self:
        return replace(self, web=_FLIPPED[self.web])

    def torsion(self) -> float:
        flange = plate(self.b, self.tf) + corner_junction(self.tw, self.tf, self.r)
        return plain(2 * flange + (self.h - 2 * self.tf) * self.tw**3 / 3)

    def warping(self) -> float:
        h, b = self.h - self.tf, self.b - self.tw / 2
        flange, web = b * self.tf, h * self.tw
        return flange * (b * h) ** 2 / 12 * (3 * flange + 2 * web) / (6 * flange + web)

    def _side(self) -> Side:
        return self.web

    def _shear_centre(self) -> Real:
        h, b = self.h - self.tf, self.b - self.tw / 2
        return 1j * (3 * b**2 * self.tf / (6 * b * self.tf + h * self.tw) - self.tw / 2)

    def _rings(self) -> list[Ring]:
        inside = self.h / 2 - self.tf
        right = [
            Corner(inside, -self.tw, RIGHT, self.r),
            Corner(inside, -self.b),
            Corner(self.h / 2, -self.b),
            Corner(self.h / 2, 0.0),
        ]
        return [_mirrored(right)]


class Angle(_Open, frozen=True, tag="angle"):
    """Local y and z are its principal axes, and `heel` is the local side to which its heel points.

    With the heel on ±y it bends about its weak axis, and leg `h` lies towards +z. With the heel on ±z it
    bends about its strong axis, and leg `h` lies towards +y. Either leg may be the longer.
    """

    h: Annotated[Positive, Spec("Leg h", Quantity.DIMENSION)]
    b: Annotated[Positive, Spec("Leg b", Quantity.DIMENSION)]
    t: Annotated[Positive, Spec("Thickness t", Quantity.DIMENSION)]
    r: _Root = 0.0
    r2: Annotated[NonNegative, Spec("Toe radius r2", Quantity.DIMENSION)] = 0.0
    heel: Annotated[Side, Spec("Heel on")] = "+y"

    def fault(self) -> str | None:
        if self.t < THINNEST * max(self.h, self.b):
            return TOO_THIN
        if self.t >= min(self.h, self.b):
            return "the thickness t is not less than the legs h and b"
        if self.r2 > ROOM * self.t:
            return "the toe radius r2 is more than the thickness t"
        fits = self.r + self.r2 <= ROOM * (min(self.h, self.b) - self.t)
        return None if fits else "the radii r and r2 are too large to fit"

    def flipped(self) -> Self:
        if self.heel[1] == "y":
            return replace(self, heel=_FLIPPED[self.heel])
        return replace(self, h=self.b, b=self.h)

    def torsion(self) -> float:
        plates = plate(np.maximum(self.h, self.b), self.t) + outstand(
            np.minimum(self.h, self.b) - self.t, self.t
        )
        return plain(plates + corner_junction(self.t, self.t, self.r))

    def warping(self) -> float:
        """Through the thickness of the legs, as their centre lines meet in one point (Bleich, 1952)."""
        return self.t**3 * ((self.h - self.t / 2) ** 3 + (self.b - self.t / 2) ** 3) / 36

    def shear_centre(self) -> tuple[float, float]:
        ys, zs = super().shear_centre()
        if not nonzero(self.h - self.b):  # on the axis of symmetry, whatever round-off says
            return (ys, 0.0) if self.heel[1] == "y" else (0.0, zs)
        return ys, zs

    def _side(self) -> Side:
        return self.heel

    def _is_own_flip(self) -> bool:
        return self.heel[1] == "z" and not nonzero(self.h - self.b)

    def _axes(self) -> tuple[Real, Real]:
        """Leg `h` is drawn along u and leg `b` along v, from the heel."""
        moment = self._central_moment
        turn = np.arctan2(2 * moment(1, 1), moment(2, 0) - moment(0, 2)) / 2
        to_leg_h = np.cos(turn) + 1j * np.sin(turn)  # a complex np.exp aborts under Wine
        z, y = _AXES[self.heel]
        return to_leg_h * z.conjugate(), to_leg_h * y.conjugate()

    def _centroid(self) -> Real:
        return region.moment(self._rings(), 1, 0) / self.area() + super()._centroid()

    def _shear_centre(self) -> Real:
        return self.t / 2 * (1 + 1j)

    def _rings(self) -> list[Ring]:
        h, b, t = self.h, self.b, self.t
        inside = [Corner(h, t, LEFT, self.r2), Corner(t, t, RIGHT, self.r), Corner(t, b, LEFT, self.r2)]
        return [[Corner(0.0, 0.0), Corner(h, 0.0), *inside, Corner(0.0, b)]]


def _mirrored(right: list[Corner]) -> Ring:
    """The whole of a figure that is symmetric about v, from its right half, listed upwards."""
    left = [Corner(-corner.u, corner.v, corner.turn, corner.radius) for corner in right]
    return [left[0], *right, *left[:0:-1]]
