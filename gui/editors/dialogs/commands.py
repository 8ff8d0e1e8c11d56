"""The Model menu."""

from functools import partial

from PySide6.QtWidgets import QWidget

from ....core.errors import SideswayError
from ....core.model.new_model import change_units
from ....core.units.systems import UNIT_SYSTEMS, Units
from ...base.commands import Command
from ...base.document import Document
from .lightest import open_lightest
from .load_cases import CaseDialog
from .materials import MaterialDialog
from .sections import SectionDialog


def model_commands(document: Document, parent: QWidget) -> list[Command]:
    command = partial(Command, menu="Model")
    return [
        command(
            "sections",
            "&Sections…",
            lambda: SectionDialog(document, parent).open(),
            icon="mdi6.format-text",
            tip="Add sections from the catalogue, by dimensions or by their values",
        ),
        command(
            "materials",
            "&Materials…",
            lambda: MaterialDialog(document, parent).open(),
            icon="mdi6.cube-outline",
            tip="Add standard materials or your own",
        ),
        command(
            "load_cases",
            "&Load Cases and Combinations…",
            lambda: CaseDialog(document, parent).open(),
            icon="mdi6.layers-outline",
            tip="Group loads in cases, and combine the cases with factors",
        ),
        command(
            "lightest",
            "Li&ghtest Sections…",
            partial(open_lightest, document, parent),
            icon="mdi6.weight",
            tip="Find the lightest catalogue sections that pass the design check",
            enabled=lambda: bool(document.committed.members),
        ),
    ]


def unit_commands(document: Document) -> list[Command]:
    def use(units: Units) -> None:
        try:
            document.apply("Change units", change_units(document.committed, units))
        except SideswayError as error:
            document.notice.emit(f"The units were not changed. {error}")

    return [
        Command(
            f"units_{units.length}_{units.force}",
            text,
            partial(use, units),
            "Model",
            tip="Convert every number; the structure stays the same",
            checked=lambda units=units: document.frame.units == units,
        )
        for units, text in UNIT_SYSTEMS
    ]
