"""The frame's sections: from the catalogue, by dimensions, or by their values."""

from functools import partial

from msgspec.structs import replace
from PySide6.QtWidgets import QMenu, QWidget

from ....core.fields import fields_of
from ....core.model.edits.library import first_shape, set_shape_type
from ....core.model.frame import Frame
from ....core.sections.section import PROPERTIES, Section
from ....core.sections.shapes import Box, Circle, IShape, Rectangle, Shape, Tube
from ....core.units.quantities import format_number, shown_unit
from ...base.document import Document
from ...catalogue.dialog import CatalogueDialog
from ...catalogue.section_preview import SectionPreview
from ...widgets.basic import holder, row
from ...widgets.controls import Choice
from ...widgets.form import Form, show_row
from .field_rows import number_rows
from .list_dialog import LibraryPage, LiveDialog

_SHAPES = ((IShape, "I section"), (Rectangle, "Rectangle"), (Box, "Box"), (Circle, "Circle"), (Tube, "Tube"))
_DIMENSIONS = {key: field for kind, _ in _SHAPES for key, field in fields_of(kind).items()}
_DIMENSIONS = {key: _DIMENSIONS[key] for key in ("h", "d", "b", "t")} | _DIMENSIONS  # these come first
_MAIN_PROPERTIES = ("A", "I", "W")


class SectionPage(LibraryPage):
    def __init__(self, document: Document, current: str | None) -> None:
        super().__init__(document, "section", current)
        self.shape = self.field("Given by", Choice([("", "Its values"), *((t, t) for _, t in _SHAPES)]))
        self.bind(self.shape, "Change section shape", self._set_shape)
        sizes, self.preview = Form(self.label_letters), SectionPreview()
        self.dimensions = number_rows(self, sizes, _DIMENSIONS.values(), "Change section", self._resize)
        sizes.rows.addStretch()
        self._drawn = self.append(holder(row((sizes, 1), self.preview, spacing=-1)))

        main = [fields_of(Section)[key] for key in _MAIN_PROPERTIES]
        others = [fields_of(Section)[key] for key in PROPERTIES if key not in _MAIN_PROPERTIES]
        self.fields = number_rows(self, self, main, "Change section", self.change)
        self.more = self.fold("Shear, torsion and out of plane")
        self.fields |= number_rows(self, self.more.form, others, "Change section", self.change)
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
            show_row(field, hasattr(shape, key))
        for key in PROPERTIES:
            field = self.fields[key]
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

    def _set_shape(self, frame: Frame, name: str) -> Frame:
        return set_shape_type(frame, self.current, next((k for k, text in _SHAPES if text == name), None))

    def _resize(self, frame: Frame, **sizes: float) -> Frame:
        return self.change(frame, shape=replace(self.items()[self.current].shape, **sizes))

    def _open_catalogue(self) -> None:
        CatalogueDialog(self.document.frame.units, self.panel, self.add_item).open()

    def _add_shape(self, kind: type[Shape], name: str) -> None:
        self.add_item(Section(name, shape=first_shape(kind, self.document.frame.units)), reuse=False)

    def _add_own(self) -> None:
        self.add_item(Section("Section"), reuse=False)


class SectionDialog(LiveDialog):
    def __init__(self, document: Document, parent: QWidget, current: str | None = None) -> None:
        self.page = SectionPage(document, current)
        super().__init__(document, parent, "Sections", self.page.panel)
        self.resize(780, 560)
