"""Rolled and hollow sections as a catalogue lists them, and how one becomes a section of a frame."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from msgspec.structs import replace

from ..fields import convert_part
from ..units.systems import Units
from .section import Section
from .shapes import Box, IShape, Shape, Tube

TABLE_UNITS = Units("mm", "N")
DOUBLY_SYMMETRIC = ("I", "rhs", "chs")


@dataclass(frozen=True)
class Profile:
    """Figures in millimetres, mass in kg/m. y is the strong axis."""

    name: str
    A: float
    Iy: float
    family: str = ""
    shape: str = ""  # I, rhs, chs, channel, or empty where the table does not say
    Iz: float | None = None
    Wy: float | None = None
    Wz: float | None = None
    J: float | None = None
    Cw: float | None = None
    h: float | None = None
    b: float | None = None
    tw: float | None = None
    tf: float | None = None
    mass: float | None = None

    def has_weak_axis(self) -> bool:
        return self.Iz is not None and self.Iz != self.Iy

    def section(self, units: Units, *, weak: bool = False) -> Section:
        """Bending about the strong or the weak axis in the frame's plane.

        It keeps its shape where the table gives every property. Otherwise the shape would supply a J, a Cw
        or a W that the table does not vouch for.
        """
        weak = weak and self.has_weak_axis()
        symmetric = self.shape in DOUBLY_SYMMETRIC
        section = Section(
            f"{self.name} (weak axis)" if weak else self.name,
            A=self.A,
            I=self.Iz if weak else self.Iy,
            As=self._shear_area(weak),
            W=self.Wz if weak else self.Wy,
            Iz=self.Iy if weak else self.Iz,
            J=self.J if symmetric else None,
            Cw=self.Cw if symmetric else None,
        )
        if section.is_tabulated and (shape := self._outline(weak)) and not shape.fault():
            section = replace(section, shape=shape)
        return convert_part(section, TABLE_UNITS, units)

    def _outline(self, weak: bool) -> Shape | None:
        """The project file has no shape for a channel, nor for an I section on its weak axis."""
        h, b, tw, tf = self.h, self.b, self.tw, self.tf
        if self.shape == "I" and h and b and tw and tf and not weak:
            return IShape(h, b, tw, tf)
        if self.shape == "rhs" and h and b and tw and tf == tw:
            return Box(b, h, tw) if weak else Box(h, b, tw)
        return Tube(h, tw) if self.shape == "chs" and h and tw else None

    def _shear_area(self, weak: bool) -> float | None:
        """The walls that lie along the shear force. It acts only once shear deformation is switched on."""
        if self.shape == "chs":
            return self.A / 2
        if not (self.shape and self.h and self.b and self.tw and self.tf):
            return None
        if self.shape == "rhs":
            return self.A * (self.b if weak else self.h) / (self.b + self.h)
        return 5 / 3 * self.b * self.tf if weak else self.h * self.tw


def search(profiles: Iterable[Profile], query: str) -> list[Profile]:
    """Those whose names hold the query's words and numbers in any order, the closest match first."""
    wanted = _words(query)
    if not wanted:
        return list(profiles)
    found: list[tuple[tuple[bool, int], Profile]] = []
    for profile in profiles:
        words = _words(profile.name)
        # HE 200 B is another way to write HEB 200.
        spare = [*words, *(word[2:] for word in words if word.startswith("he"))]
        inexact = 0
        for word in wanted:
            match = word if word in spare else next((item for item in spare if item.startswith(word)), None)
            if match is None:
                break
            inexact += match != word
            spare.remove(match)
        else:
            in_order = all(mine.startswith(word) for mine, word in zip(words, wanted, strict=False))
            found.append(((not in_order, inexact), profile))
    return [profile for _, profile in sorted(found, key=lambda item: item[0])]


def _words(text: str) -> list[str]:
    text = re.sub(r"(?<=\d)\s*x(?![a-z])", " ", text.lower().replace(",", "."))
    return re.findall(r"\d+(?:\.\d+)?|[^\W\d_]+", text)
