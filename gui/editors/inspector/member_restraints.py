"""Where the selected beams are held out of the frame's plane."""

import re
from collections.abc import Collection
from fractions import Fraction
from typing import Any

from ....core.model.edits.restraints import equal_count, set_restraints, space_restraints
from ....core.model.frame import Frame
from ....core.units.parsing import parse_quantity
from ....core.units.quantities import Quantity, format_number
from ....core.units.systems import Units
from ...widgets.controls import show
from ...widgets.fields import Field
from ...widgets.form import Page


class FractionsField(Field):
    """Numbers such as "0.25; 1/3". Spaces separate them too, as do commas that are not decimal marks."""

    def _read(self, text: str) -> tuple[float, ...]:
        marks = r"[;,\s]+" if re.search("[./]", text) and ";" not in text else r",?[;\s]+"
        entries = filter(None, re.split(marks, re.sub(r"\s*/\s*", "/", text)))
        return tuple(parse_quantity(entry, Quantity.NUMBER, Units("m", "kN")) for entry in entries)

    def _write(self, value: Any) -> str:
        return "; ".join(map(_fraction_text, value))


def _fraction_text(at: float) -> str:
    decimal, ratio = format_number(at, 6), Fraction(at).limit_denominator(101)
    return str(ratio) if float(decimal) != at and abs(ratio - at) < 1e-12 else decimal


class MemberRestraints:
    def __init__(self, page: Page) -> None:
        self._document = page.document
        self.fold = page.fold("Lateral restraints")
        form = self.fold.form
        count, places = page.number(Quantity.NUMBER, blank="None"), FractionsField(blank="None")
        self.count = form.field("Number", count, "So many, equally spaced between the ends")
        self.places = form.field("At", places, "Fractions of the length from the start, as in 0.25; 1/2")
        form.text("Held against twist and movement out of plane. One at 0 or 1 marks that joint as braced.")
        label = "Change lateral restraints"
        page.bind(self.count, label, self._space)
        page.bind(self.places, label, self._set)

    def _space(self, frame: Frame, count: float | None) -> Frame:
        return space_restraints(frame, self._document.selection.members, count or 0)

    def _set(self, frame: Frame, places: tuple[float, ...]) -> Frame:
        return set_restraints(frame, self._document.selection.members, places)

    def refresh(self, found: Collection[tuple[float, ...]]) -> None:
        """`found` holds each different list of the selected beams."""
        counts = {equal_count(places) for places in found}
        show(self.places, found)
        show(self.count, (count or None for count in counts))
        if None in counts:
            self.count.setPlaceholderText("Uneven" if len(counts) == 1 else "Mixed")
        self.fold.setVisible(bool(found))
        self.fold.set_in_use(any(found))
