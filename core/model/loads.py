"""Loads, load cases and combinations.

Each load says what it acts `on`, and how it follows an edit. Code elsewhere tests `on` and calls those
methods, or matches every class and ends in `assert_never`. The base classes give no default for what a
load must decide itself, so the type check lists all that a new load has to supply.
"""

from bisect import bisect_left
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from math import atan2, cos, hypot, sin
from typing import Annotated, ClassVar, Literal, Self, TypeVar, assert_never

from msgspec import Meta
from msgspec.structs import replace

from ..fields import Spec
from ..units.quantities import Quantity as Q
from ..values import Fraction, Id, Number, Value
from .geometry.pieces import SAME_PLACE, Piece
from .geometry.points import Point, decimal_sum, interpolate
from .geometry.transforms import Transform, rotation

# msgspec misreads a bounded float in a union with a fixed-length tuple, so validate.py checks the range.
Intensity = float | tuple[float, float]

_Fx = Annotated[Number, Spec("Fx", Q.FORCE, "Positive to the right")]
_Fy = Annotated[Number, Spec("Fy", Q.FORCE, "Positive upward: a weight is negative")]
_Mz = Annotated[Number, Spec("Moment", Q.MOMENT, "Positive counter-clockwise", "Mz")]
_QX = Spec("qx", Q.LINE_LOAD, "Positive to the right, or along the member")
_QY = Spec("qy", Q.LINE_LOAD, "Positive upward, or along local y: a weight is negative")
_GRADIENT = Spec("Gradient", Q.TEMPERATURE_GRADIENT, "Positive if the local +y face is the warmer")
# From the shear centre along local y, or a face of the section.
Height = Literal["+y", "-y"] | Number
_Height = Annotated[
    Height, Spec("Height", Q.DIMENSION, "Where it acts across the section. It counts out of the plane only")
]
FOLLOWS = Spec("Follows", tip="It turns with its joint or member, as fluid pressure does. A weight does not")
_AT = Spec("At", Q.NUMBER, "Where a point load acts, as a fraction of the length")


class OnJoint(Value, frozen=True):
    on: ClassVar[Literal["joint"]] = "joint"
    node: Id

    def acts_on(self, nodes: Container[str], members: Container[str]) -> bool:
        return self.node in nodes

    def renamed(self, nodes: Mapping[str, str], members: Mapping[str, str]) -> Self:
        """Following its joint or member from an old id to a new one."""
        return replace(self, node=nodes[self.node]) if self.node in nodes else self


class OnMember(Value, frozen=True):
    on: ClassVar[Literal["member"]] = "member"
    member: Id

    def acts_on(self, nodes: Container[str], members: Container[str]) -> bool:
        return self.member in members

    def renamed(self, nodes: Mapping[str, str], members: Mapping[str, str]) -> Self:
        return replace(self, member=members[self.member]) if self.member in members else self


class NodalLoad(OnJoint, frozen=True, tag="nodal"):
    noun: ClassVar[str] = "nodal load"
    fx: _Fx = 0.0
    fy: _Fy = 0.0
    mz: _Mz = 0.0
    follows: bool = False

    def transformed(self, transform: Transform) -> Self:
        return replace(self, **_turned_forces(self, transform)) if transform.turns_loads else self


class PointLoad(OnMember, frozen=True, tag="point"):
    noun: ClassVar[str] = "point load"
    at: Annotated[Fraction, _AT]
    fx: _Fx = 0.0
    fy: _Fy = 0.0
    mz: _Mz = 0.0
    axes: Annotated[Literal["global", "local"], Spec("Axes")] = "global"
    height: _Height = 0.0
    follows: bool = False

    @property
    def place(self) -> object:
        """The Load tool replaces a load of the same type and place, instead of adding to it."""
        return self.member, self.at, self.axes

    def split(self, pieces: Sequence[Piece]) -> Iterator[Self]:
        """The loads on its member's pieces that together act as it did."""
        piece = pieces[bisect_left(pieces, self.at - SAME_PLACE, key=lambda piece: piece.end)]
        yield replace(self, member=piece.id, at=piece.local(self.at))

    def reversed(self) -> Self:
        """The same action on the structure, once its member's start and end are swapped."""
        sign = -1.0 if self.axes == "local" else 1.0
        return replace(
            self,
            at=decimal_sum(1, -self.at),
            fx=sign * self.fx + 0.0,
            fy=sign * self.fy + 0.0,
            height=opposite(self.height),
        )

    def transformed(self, transform: Transform, chord: Point) -> Self:
        """Carried along with its member, which ran along the vector `chord`."""
        return replace(self._turned(transform), height=carried(self.height, transform))

    def _turned(self, transform: Transform) -> Self:
        if self.axes == "local":
            return replace(
                self, fy=transform.handedness * self.fy + 0.0, mz=transform.handedness * self.mz + 0.0
            )
        return replace(self, **_turned_forces(self, transform)) if transform.turns_loads else self

    def collapsed(self, node: str, chord: Point) -> NodalLoad | None:
        """What is left of it when its member shrinks to this joint. None if it is lost."""
        angle = atan2(chord[1], chord[0]) if self.axes == "local" else 0.0
        c, s = cos(angle), sin(angle)
        return NodalLoad(node, c * self.fx - s * self.fy, s * self.fx + c * self.fy, self.mz, self.follows)


class LineLoad(OnMember, frozen=True, tag="line"):
    """A distributed load, uniform or varying linearly over its span."""

    noun: ClassVar[str] = "distributed load"
    qx: Annotated[Intensity, _QX] = 0.0
    qy: Annotated[Intensity, _QY] = 0.0
    span: Annotated[tuple[Fraction, Fraction], Spec("Span", Q.NUMBER)] = (0.0, 1.0)
    axes: Annotated[Literal["global", "local", "projected"], Spec("Axes")] = "global"
    height: _Height = 0.0
    follows: bool = False

    @property
    def place(self) -> object:
        return self.member, self.span, self.axes

    def split(self, pieces: Sequence[Piece]) -> Iterator[Self]:
        low, width = self.span[0], self.span[1] - self.span[0]
        for piece in pieces:
            start, end = max(low, piece.start), min(self.span[1], piece.end)
            if end - start > SAME_PLACE * width:
                qx, qy = (_clipped(q, (start - low) / width, (end - low) / width) for q in (self.qx, self.qy))
                yield replace(
                    self, member=piece.id, qx=qx, qy=qy, span=(piece.local(start), piece.local(end))
                )

    def reversed(self) -> Self:
        sign = -1.0 if self.axes == "local" else 1.0
        qx, qy = (_scaled(intensity(*first_and_last(q)[::-1]), sign) for q in (self.qx, self.qy))
        return replace(
            self,
            qx=qx,
            qy=qy,
            span=(decimal_sum(1, -self.span[1]), decimal_sum(1, -self.span[0])),
            height=opposite(self.height),
        )

    def transformed(self, transform: Transform, chord: Point) -> Self:
        return replace(self._turned(transform, chord), height=carried(self.height, transform))

    def _turned(self, transform: Transform, chord: Point) -> Self:
        if self.axes == "local":
            return replace(self, qy=_scaled(self.qy, transform.handedness))
        if not transform.turns_loads:
            return self
        qx, qy, axes = self.qx, self.qy, self.axes
        if axes == "projected" and 0 not in transform.matrix:  # the projections do not turn with the member
            run, rise = (abs(part) / (hypot(*chord) or 1.0) for part in chord)
            qx, qy, axes = _scaled(qx, rise), _scaled(qy, run), "global"
        first, last = map(transform.vector, first_and_last(qx), first_and_last(qy))
        return replace(self, qx=intensity(first[0], last[0]), qy=intensity(first[1], last[1]), axes=axes)

    def collapsed(self, node: str, chord: Point) -> NodalLoad | None:
        return None


class Temperature(OnMember, frozen=True, tag="temperature"):
    noun: ClassVar[str] = "temperature load"
    change: Annotated[Number, Spec("Change", Q.TEMPERATURE, "At the centroid; positive if warmer")] = 0.0
    gradient: Annotated[Number, _GRADIENT] = 0.0

    @property
    def place(self) -> object:
        return self.member

    def split(self, pieces: Sequence[Piece]) -> Iterator[Self]:
        return (replace(self, member=piece.id) for piece in pieces)

    def reversed(self) -> Self:
        return replace(self, gradient=0.0 - self.gradient)

    def transformed(self, transform: Transform, chord: Point) -> Self:
        return replace(self, gradient=transform.handedness * self.gradient + 0.0)

    def collapsed(self, node: str, chord: Point) -> NodalLoad | None:
        return None


class Prestress(OnMember, frozen=True, tag="prestress"):
    """Either `force`, or a lack of fit, `elongation`."""

    noun: ClassVar[str] = "prestress"
    force: Annotated[Number | None, Spec("Force", Q.FORCE, "The tension with both ends held")] = None
    elongation: Annotated[
        Number | None,
        Spec("Elongation", Q.DISPLACEMENT, "How much too long it was made; negative if too short"),
    ] = None

    @property
    def place(self) -> object:
        return self.member, self.force is None

    def split(self, pieces: Sequence[Piece]) -> Iterator[Self]:
        for piece in pieces:
            share = self.elongation and self.elongation * (piece.end - piece.start)
            yield replace(self, member=piece.id, elongation=share)

    def reversed(self) -> Self:
        return self

    def transformed(self, transform: Transform, chord: Point) -> Self:
        return self

    def collapsed(self, node: str, chord: Point) -> NodalLoad | None:
        return None


class Settlement(OnJoint, frozen=True, tag="settlement"):
    """In the support's axes. It moves a fixed direction, or the far end of a spring."""

    noun: ClassVar[str] = "settlement"
    x: Annotated[Number, Spec("Along x", Q.DISPLACEMENT, "In the support's own axes")] = 0.0
    y: Annotated[Number, Spec("Along y", Q.DISPLACEMENT, "Positive upward: sinking is negative")] = 0.0
    rz: Annotated[Number, Spec("Rotation", Q.ROTATION, "Positive counter-clockwise")] = 0.0

    def transformed(self, transform: Transform) -> Self:
        """For a support whose y axis is carried along."""
        sign = transform.handedness if transform.turns_loads else 1.0
        return replace(self, x=sign * self.x + 0.0, rz=sign * self.rz + 0.0)

    def in_axes(self, angle: float) -> Self:
        """The same movement, for a support whose axes are turned by `angle` degrees from the present ones."""
        x, y = rotation((0, 0), -round(angle, 9)).vector(self.x, self.y)
        return replace(self, x=x, y=y)


class SelfWeight(Value, frozen=True, tag="self_weight"):
    on: ClassVar[Literal["frame"]] = "frame"
    noun: ClassVar[str] = "self weight load"

    def acts_on(self, nodes: Container[str], members: Container[str]) -> bool:
        return False

    def renamed(self, nodes: Mapping[str, str], members: Mapping[str, str]) -> Self:
        return self


MemberLoad = LineLoad | PointLoad | Temperature | Prestress
Load = NodalLoad | PointLoad | LineLoad | SelfWeight | Temperature | Prestress | Settlement
L = TypeVar("L", bound=Load)


Action = Literal[
    "permanent",
    "permanent_separate",
    "imposed",
    "assembly",
    "storage",
    "light_vehicles",
    "heavy_vehicles",
    "roof",
    "snow",
    "snow_high",
    "wind",
    "temperature",
    "prestress",
    "settlement",
    "other",
]
Code = Literal["EN 1990 6.10", "EN 1990 6.10a/b", "ASCE 7-22", "ASCE 7-16"]
LimitState = Literal["ultimate", "serviceability"]


class LoadCase(Value, frozen=True):
    """`action` and `group` serve to generate combinations. Cases of one group exclude each other."""

    id: Id
    loads: tuple[Load, ...]
    action: Action | None = None
    group: Id | None = None


class Imperfection(Value, frozen=True):
    """`sway`, or `mode` with `amplitude`; and with either or alone, a `bow` of every beam towards local +y.

    With `either_way` the signs do not count: the analysis takes the worse.
    """

    sway: Annotated[Number | None, Spec("Sway", Q.NUMBER)] = None
    mode: Annotated[int, Meta(ge=1)] | None = None
    amplitude: Annotated[Number | None, Spec("Amplitude", Q.DISPLACEMENT)] = None
    bow: Annotated[Number | None, Spec("Bow", Q.NUMBER, "As a fraction of each member's length")] = None
    either_way: bool = False


class Combination(Value, frozen=True):
    id: Id
    factors: Annotated[dict[Id, Number], Spec("Factors", Q.NUMBER)]
    held: tuple[Id, ...] = ()
    imperfection: Imperfection | None = None
    limit_state: LimitState = "ultimate"
    generated: Code | None = None  # generating again replaces it


def of_type(kind: type[L], loads: Iterable[Load]) -> Iterator[L]:
    """For code that is about one type of load alone."""
    return (load for load in loads if isinstance(load, kind))


def is_following(load: Load) -> bool:
    match load:
        case NodalLoad() | PointLoad() | LineLoad():
            return load.follows
        case SelfWeight() | Temperature() | Prestress() | Settlement():
            return False
        case _:
            assert_never(load)


def opposite(height: Height) -> Height:
    """The same place once local y is reversed."""
    if isinstance(height, str):
        return "-y" if height == "+y" else "+y"
    return -height if height else height


def carried(height: Height, transform: Transform) -> Height:
    return height if transform.handedness > 0 else opposite(height)


def first_and_last(intensity: Intensity) -> tuple[float, float]:
    """A distributed load's values at the two ends of its span."""
    return (intensity[0], intensity[1]) if isinstance(intensity, tuple | list) else (intensity, intensity)


def intensity(first: float, last: float) -> Intensity:
    return first if first == last else (first, last)


def _scaled(value: Intensity, factor: float) -> Intensity:
    return intensity(*(factor * end + 0.0 for end in first_and_last(value)))


def _clipped(value: Intensity, start: float, end: float) -> Intensity:
    """Between two fractions of its span."""
    first, last = first_and_last(value)
    return first if first == last else (interpolate(first, last, start), interpolate(first, last, end))


def _turned_forces(load: NodalLoad | PointLoad, transform: Transform) -> dict[str, float]:
    fx, fy = transform.vector(load.fx, load.fy)
    return {"fx": fx, "fy": fy, "mz": transform.handedness * load.mz + 0.0}
