"""The frame's sections: from the catalogue, by dimensions, or by their values."""

from functools import partial
from typing import Any

from msgspec.structs import replace
from PySide6.QtWidgets import QHBoxLayout, QMenu, QWidget

from ....core.fields import fields_of
from ....core.model.edits.library import first_shape, set_shape_type
from ....core.model.frame import Frame
from ....core.sections.section import PROPERTIES, Section, SectionProperty
from ....core.sections.shapes import Box, Circle, IShape, Rectangle, Shape, Tube
from ....core.units.quantities import format_number, shown_unit
from ....core.units.systems import Units
from ...base.document import Document
from ...catalogue.dialog import CatalogueDialog
from ...catalogue.section_preview import SectionPreview
from ...widgets.controls import Choice
from ...widgets.fields import QuantityField
from ...widgets.form import Form
from .field_rows import number_row
from .list_dialog import LibraryPage, LiveDialog

_SHAPES = ((IShape, "I section"), (Rectangle, "Rectangle"), (Box, "Box"), (Circle, "Circle"), (Tube, "Tube"))
_DIMENSIONS = {key: field for kind, _ in _SHAPES for key, field in fields_of(kind).items()}
_FIRST_DIMENSIONS = ("h", "d", "b", "t")
_MAIN_PROPERTIES = ("A", "I", "W")


class SectionPage(LibraryPage):
    def __init__(self, document: Document, current: str | None) -> None:
        super().__init__(document, "section", current)
        self.shape = Choice([("", "Its values"), *((text, text) for _, text in _SHAPES)])
        self.row("Given by", self.shape)
        self.bind(self.shape, "Change section shape", self._set_shape)
        sizes, self.preview = Form(self.label_letters), SectionPreview()
        self.dimensions, self._size_rows = {}, {}
        for key in dict.fromkeys((*_FIRST_DIMENSIONS, *_DIMENSIONS)):
            self.dimensions[key], self._size_rows[key] = number_row(self, sizes, _DIMENSIONS[key])
            self.bind(self.dimensions[key], "Change section", partial(self._resize, key))
        sizes.rows.addStretch()
        self._drawn = QWidget()
        layout = QHBoxLayout(self._drawn)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(sizes, 1)
        layout.addWidget(self.preview)
        self.rows.addWidget(self._drawn)

        self.fields: dict[SectionProperty, QuantityField] = {}
        for key in _MAIN_PROPERTIES:
            self._add_property(self, key)
        self.more = self.fold("Shear, torsion and out of plane")
        for key in PROPERTIES:
            if key not in _MAIN_PROPERTIES:
                self._add_property(self.more.form, key)
        self.overridden = self.text(role="warning")

        menu = QMenu(self.add)
        menu.addAction("From the catalogue…", self._open_catalogue)
        menu.addSeparator()
        for kind, text in _SHAPES:
            menu.addAction(text, partial(self._add_shape, kind, text))
        menu.addSeparator()
        menu.addAction("Your own values", self._add_own)
        self.add.setMenu(menu)
        self.refresh()

    def show_item(self, item: Section) -> None:
        super().show_item(item)
        shape, defines = item.shape, item.defining_shape is not None
        self.shape.set_value(dict(_SHAPES)[type(shape)] if shape and defines else "")
        self._drawn.setVisible(shape is not None)
        self.preview.show_shape(shape)
        for key, field in self.dimensions.items():
            field.set_value(getattr(shape, key, None))
            field.setEnabled(defines)  # a catalogue's values would not follow
            self._size_rows[key].setVisible(hasattr(shape, key))
        for key, field in self.fields.items():
            field.set_value(getattr(item, key))
            if getattr(item, key) is None and (value := item.value(key)) is not None:
                factor = shown_unit(field.quantity, self.document.frame.units)[1]
                field.setPlaceholderText(f"{format_number(value * factor, 5)} (from the shape)")
        written = [key for key in self.fields if defines and getattr(item, key) is not None]
        self.overridden.setText(f"Typed in, and not following the dimensions: {', '.join(written)}.")
        self.overridden.setVisible(bool(written))

    def focus_depth(self) -> None:
        field = self.dimensions["h" if self.dimensions["h"].value() else "d"]
        field.setFocus()
        field.selectAll()

    def _add_property(self, form: Form, key: SectionProperty) -> None:
        self.fields[key], _ = number_row(self, form, fields_of(Section)[key], "Not given")
        self.bind(self.fields[key], "Change section", partial(self.change, key))

    def _set_shape(self, frame: Frame, name: str) -> Frame:
        return set_shape_type(frame, self.current, next((k for k, text in _SHAPES if text == name), None))

    def _resize(self, key: str, frame: Frame, value: Any) -> Frame:
        return self.change("shape", frame, replace(self.items()[self.current].shape, **{key: value}))

    def _open_catalogue(self) -> None:
        CatalogueDialog(self.document.frame.units, self.panel, self.add_item).open()

    def _add_shape(self, kind: type[Shape], name: str) -> None:
        self.add_item(Section(name, shape=first_shape(kind, self.document.frame.units)), reuse=False)

    def _add_own(self) -> None:
        self.add_item(Section("Section"), reuse=False)


class SectionDialog(LiveDialog):
    def __init__(self, document: Document, parent: QWidget, current: str | None = None) -> None:
        page = SectionPage(document, current)
        super().__init__(document, parent, "Sections", page.panel)
        self.page = page
        self.resize(780, 560)

    @staticmethod
    def first_section(units: Units) -> Section:
        return Section("Section", shape=first_shape(IShape, units))
