"""Draw members, one after another."""

from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox

from ...core.errors import ModelError
from ...core.fields import positive
from ...core.model.drafting.snapping import Snap
from ...core.model.edits.geometry import position
from ...core.model.edits.library import add_item
from ...core.model.edits.topology.joining import draw_member
from ...core.model.geometry.points import Place, Point
from ...core.model.member import BENDING_KINDS, SECTION_KINDS
from ...core.sections.section import Section
from ...core.units.quantities import Quantity
from ..canvas.stage import Pointer, Stage
from ..canvas.tool_options import Options, show_if
from ..catalogue.dialog import CatalogueDialog
from ..widgets.controls import icon_button
from ..widgets.fields import QuantityField
from .point_tool import PointTool

_DRAG = 15  # pixels from press to release that make a drag
_KINDS = ("beam", "bar", "tie", "rigid", "spring")
_KIND_TIP = (
    "Beam: bends and buckles.\nBar: axial force only.\nTie: tension only.\n"
    "Rigid: does not deform.\nSpring: an axial stiffness."
)
_CATALOGUE_TIP = "Draw with a section from the catalogue"
_ENDS = {
    "No pins": ("continuous", "continuous"),
    "Both pinned": ("pinned", "pinned"),
    "Start pinned": ("pinned", "continuous"),
    "End pinned": ("continuous", "pinned"),
}


class MemberTool(PointTool):
    name, shortcut, icon = "Member", "M", "mdi6.vector-line"
    tip = "Draw members from point to point"

    def __init__(self, stage: Stage) -> None:
        super().__init__(stage)
        self._start: Place | None = None
        self._pressed: Pointer | None = None
        self._known = self.document.committed
        self.options = options = Options()
        self._kind, self._ends = options.make_list(map(str.capitalize, _KINDS)), options.make_list(_ENDS)
        self._section, self._material = options.make_list(), options.make_list()
        self._catalogue = icon_button("mdi6.magnify", _CATALOGUE_TIP, self._open_catalogue)
        for name, box, tip in (
            ("Kind", self._kind, _KIND_TIP),
            ("Section", self._section, "Section"),
            ("Catalogue", self._catalogue, _CATALOGUE_TIP),
            ("Material", self._material, "Material"),
            ("Ends", self._ends, "Which ends carry no moment"),
        ):
            options.add_plain(name, box, tip)
        self._stiffness = QuantityField(Quantity.STIFFNESS, self._known.units, check=positive)
        options.add_number("Stiffness", self._stiffness, "spring_stiffness", 130)
        self._crossings = options.add_switch(
            "Join crossings", "Put a joint where the new member crosses one (J)"
        )
        self._kind.currentIndexChanged.connect(self._show_fields)
        self.document.changed.connect(self._frame_changed)
        self.document.replaced.connect(self._start_afresh)
        self._start_afresh()

    def _show_fields(self) -> None:
        kind = _KINDS[self._kind.currentIndex()]
        show_if(kind in SECTION_KINDS, self._section, self._catalogue, self._material)
        show_if(kind in BENDING_KINDS, self._ends, self._crossings)
        show_if(kind == "spring", self._stiffness)

    def _open_catalogue(self) -> None:
        CatalogueDialog(self.document.committed.units, self._catalogue, self._use_section).open()

    def _use_section(self, section: Section) -> None:
        frame, name = add_item(self.document.committed, section, reuse=True)
        self.document.apply("Add section", frame)
        self._section.setCurrentIndex(self._section.findText(name))
        if self.options:
            self.options.finish()

    def _properties(self) -> dict[str, Any]:
        kind = _KINDS[self._kind.currentIndex()]
        if kind == "spring":
            if not self._stiffness.commit() or self._stiffness.value() is None:
                raise ModelError("Give the spring its stiffness first, in the strip above the drawing.")
            return {"kind": kind, "k": self._stiffness.value()}
        ends = _ENDS[self._ends.currentText() if kind in BENDING_KINDS else "No pins"]
        section, material = self._section.currentText(), self._material.currentText()
        return {"kind": kind, "ends": ends, "section": section, "material": material}

    def hint(self) -> str:
        if self._start is None:
            return "Click where the member starts, or type x,y."
        return "Click its end, or type a length, @dx,dy or @length<angle. Shift keeps it square. Esc stops."

    def origin(self) -> Point | None:
        return None if self._start is None else position(self.document.committed, self._start)

    def press(self, pointer: Pointer) -> None:
        self._pressed = None if self.busy() else pointer
        self._click(pointer)

    def release(self, pointer: Pointer) -> None:
        """A drag draws one member and no chain, which suits braces."""
        pressed, self._pressed = self._pressed, None
        if pressed and np.linalg.norm(pointer.pixel - pressed.pixel) > _DRAG:
            self._click(pointer)
            self.cancel()

    def _click(self, pointer: Pointer) -> None:
        snap = self.snap(pointer)
        try:
            if snap.point != self.origin():
                self.take(snap)
        except ModelError as error:
            self.document.notice.emit(str(error))
            self._start = snap.place

    def take(self, snap: Snap) -> None:
        if self._start is None:
            self._start = snap.place
            return
        crossings = self._crossings.isChecked()
        frame = draw_member(
            self.document.committed, self._start, snap.place, crossings=crossings, **self._properties()
        )
        self._start = frame.nodes[np.abs(frame.coordinates - snap.point).max(axis=1).argmin()].id
        self.document.apply("Draw member", frame)

    def claims(self, event: QKeyEvent) -> bool:
        return event.key() == Qt.Key.Key_J and not event.modifiers() and self._crossings.isVisible()

    def key(self, event: QKeyEvent) -> bool:
        if self.claims(event):
            self._crossings.click()
            return True
        return super().key(event)

    def busy(self) -> bool:
        return self._start is not None

    def cancel(self) -> None:
        self._start = self._pressed = None

    def _start_afresh(self) -> None:
        for box in (self._section, self._material):
            box.clear()
        for box in (self._kind, self._ends):
            box.setCurrentIndex(0)
        self._crossings.setChecked(True)
        self._show_fields()
        self._frame_changed()

    def _frame_changed(self) -> None:
        before, frame = self._known, self.document.committed
        self._known = frame
        if before.units != frame.units:
            self._stiffness.set_units(frame.units)
            self._stiffness.set_value(None)
        if before.units != frame.units or (
            isinstance(self._start, str) and self._start not in frame.node_index
        ):
            self.cancel()
        section, material = self._section.currentText(), self._material.currentText()
        # A section or material just given to a selected member counts as the last used; a taper's does not.
        for name in sorted(self.document.selection.members)[:1]:
            if name in before.member_index and name in frame.member_index:
                old, new = before.members[before.member_index[name]], frame.members[frame.member_index[name]]
                if new.section and new.section != old.section and not new.section_end:
                    section = new.section
                material = new.material if new.material and new.material != old.material else material
        _offer(self._section, [item.id for item in frame.sections], section)
        _offer(self._material, [item.id for item in frame.materials], material)


def _offer(box: QComboBox, names: list[str], chosen: str) -> None:
    if names != [box.itemText(row) for row in range(box.count())]:
        box.clear()
        box.addItems(names)
    box.setCurrentIndex(names.index(chosen) if chosen in names else 0)
