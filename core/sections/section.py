"""A cross-section: its properties, its shape, or both."""

from typing import Annotated, Literal, get_args

from ..fields import Spec
from ..units.quantities import Quantity as Q
from ..values import Id, NonNegative, Positive, Value
from .shapes import Shape

SectionProperty = Literal["A", "I", "As", "W", "Iz", "J", "Cw"]
PROPERTIES: tuple[SectionProperty, ...] = get_args(SectionProperty)
SHAPE_PROPERTIES: tuple[SectionProperty, ...] = ("A", "I", "W", "Iz", "J", "Cw")  # that a shape can supply

_IN_PLANE = "For bending in the frame's plane"
_SYMMETRIC = "Leave it empty unless the section is doubly symmetric"
_SHEAR = "Shear deformation acts only where this is given"
_MODULUS = "Elastic section modulus, for bending in the frame's plane"
_LATERAL = "Second moment of area for bending out of the frame's plane"


class Section(Value, frozen=True):
    id: Id
    A: Annotated[Positive | None, Spec("Area A", Q.AREA)] = None
    I: Annotated[Positive | None, Spec("Second moment I", Q.INERTIA, _IN_PLANE)] = None
    As: Annotated[Positive | None, Spec("Shear area As", Q.AREA, _SHEAR)] = None
    W: Annotated[Positive | None, Spec("Modulus W", Q.SECTION_MODULUS, _MODULUS)] = None
    Iz: Annotated[Positive | None, Spec("Out of plane Iz", Q.INERTIA, _LATERAL)] = None
    J: Annotated[NonNegative | None, Spec("Torsion J", Q.INERTIA, _SYMMETRIC)] = None
    Cw: Annotated[NonNegative | None, Spec("Warping Cw", Q.WARPING, _SYMMETRIC)] = None
    shape: Shape | None = None

    def value(self, name: SectionProperty) -> float | None:
        """The property as written, else from the shape. `As` counts only where it is written.

        A shape whose dimensions are arrays gives an array, as at the points of a tapered member.
        """
        written, shape = getattr(self, name), self.shape
        if written is not None or shape is None or name == "As":
            return written
        return {
            "A": shape.area,
            "I": shape.inertia,
            "W": lambda: 2 * shape.inertia() / shape.depth(),
            "Iz": shape.lateral_inertia,
            "J": shape.torsion,
            "Cw": shape.warping,
        }[name]()

    @property
    def is_tabulated(self) -> bool:
        """Whether every property is written, as from a catalogue, so that a shape only records geometry."""
        return all(getattr(self, name) is not None for name in SHAPE_PROPERTIES)

    @property
    def defining_shape(self) -> Shape | None:
        """The shape, if any property follows from it."""
        return None if self.is_tabulated else self.shape
