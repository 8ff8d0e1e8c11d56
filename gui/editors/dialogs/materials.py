"""The frame's materials."""

from collections.abc import Callable
from functools import partial

from msgspec.structs import replace
from PySide6.QtWidgets import QMenu, QWidget

from ....core.io.model_tables.columns import not_negative, positive
from ....core.model.conversion import QUANTITIES
from ....core.model.edits.library import same_figures
from ....core.model.frame import Material
from ....core.sections.material_presets import PRESETS, find_preset
from ...base.document import Document
from .list_dialog import LibraryPage, LiveDialog

_ROWS = {
    "E": ("Modulus E", "Modulus of elasticity"),
    "G": ("Shear modulus G", "Needed for shear deformation and for twisting"),
    "unit_weight": ("Unit weight", "Needed for self weight"),
    "fy": ("Yield strength fy", "Used to warn when a member yields before the frame buckles"),
}


def preset_menu(document: Document, parent: QWidget, take: Callable[[Material], object]) -> QMenu:
    menu = QMenu(parent)
    groups = {group: menu.addMenu(group) for group in dict.fromkeys(preset.group for preset in PRESETS)}
    for preset in PRESETS:
        groups[preset.group].setToolTipsVisible(True)
        action = groups[preset.group].addAction(preset.figures.id)
        action.setToolTip(preset.source)
        action.triggered.connect(lambda _=False, preset=preset: take(preset.material(document.frame.units)))
    return menu


class MaterialPage(LibraryPage):
    def __init__(self, document: Document, current: str | None) -> None:
        super().__init__(document, "material", current)
        self.fields = {}
        for key, (label, tip) in _ROWS.items():
            check = not_negative if key == "unit_weight" else positive
            field = self.number(QUANTITIES[Material][key], check, blank="" if key == "E" else "Not given")
            self.fields[key] = field
            self.row(label, field, tip=tip)
            self.bind(field, "Change material", partial(self.change, key))
        self.source = self.text()
        menu = preset_menu(document, self.add, self.add_item)
        menu.addSeparator()
        menu.addAction("Your own values", self._add_own)
        self.add.setMenu(menu)
        self.refresh()

    def show_item(self, item: Material) -> None:
        super().show_item(item)
        for key, field in self.fields.items():
            field.set_value(getattr(item, key))
        preset = find_preset(item.id)
        unchanged = preset and same_figures(item, preset.material(self.document.frame.units))
        self.source.setText(preset.source if preset and unchanged else "")

    def _add_own(self) -> None:
        steel = PRESETS[0].material(self.document.frame.units)
        self.add_item(replace(steel, id="Material", G=None, unit_weight=None, fy=None), reuse=False)


class MaterialDialog(LiveDialog):
    def __init__(self, document: Document, parent: QWidget, current: str | None = None) -> None:
        page = MaterialPage(document, current)
        super().__init__(document, parent, "Materials", page.panel)
        self.page = page
        self.resize(720, 380)
