"""A combination's imperfection."""

from collections.abc import Callable
from functools import partial
from typing import Any

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from ....core.analyses.static.default_imperfection import DefaultImperfection, default_imperfection
from ....core.errors import Cancelled, SideswayError
from ....core.model.combinations import find_combination
from ....core.model.edits.loading.cases import set_imperfection
from ....core.model.frame import MAX_MODES, Frame
from ....core.model.loads import Imperfection
from ....core.units.quantities import Quantity, format_number, format_quantity
from ...base.document import Document
from ...widgets.controls import Choice
from ...widgets.fields import Note, QuantityField
from ...widgets.form import Form, Page, show_row
from ...widgets.waiting import wait_for

_KINDS = (
    (None, "None"),
    *(
        (sign / run, f"Sway 1/{run} to the {side}")
        for run in (200, 500)
        for sign, side in ((1, "right"), (-1, "left"))
    ),
    ("sway", "Other sway"),
    ("mode", "Mode shape"),
)


def use_mode_as_imperfection(document: Document, mode_number: int, parent: QWidget) -> bool:
    """One undo step; modes count from 1. The status bar gives the amplitude, or why it was refused."""
    try:
        found = _default_for_mode(document, document.load, mode_number, parent)
        frame, name = set_imperfection(document.committed, document.load, found.imperfection)
    except SideswayError as error:
        document.notice.emit(f"The imperfection was not set. {error}")
        return False
    document.apply("Use mode as imperfection", frame)
    document.choose_load(name)
    size = format_quantity(found.imperfection.amplitude or 0.0, Quantity.DISPLACEMENT, frame.units)
    document.notice.emit(
        f"Mode {mode_number} is now the imperfection of '{name}', with an amplitude of {size} ({found.rule})."
    )
    return True


def _default_for_mode(
    document: Document, load: str | None, number: int, parent: QWidget
) -> DefaultImperfection:
    job = partial(default_imperfection, document.committed, load, number)
    try:
        return wait_for(parent, f"Finding mode {number}…", job)
    except Cancelled:
        raise SideswayError("The search for the mode was cancelled.") from None


class _SlopeField(QuantityField):
    def _write(self, value: Any) -> str:
        run = round(1 / abs(value), 6) if value else 0.5
        return f"{'-' * (value < 0)}1/{run:.0f}" if run and run.is_integer() else format_number(value, 6)


def _mode_number(value: float) -> str | None:
    return None if value in range(1, MAX_MODES + 1) else f"Enter a whole number from 1 to {MAX_MODES}."


class ImperfectionForm(Form):
    """For the combination that `load` names. If that is a bare case, a combination is made and analysed."""

    def __init__(self, page: Page, load: Callable[[], str | None]) -> None:
        super().__init__(page.label_letters)
        self._page, self._load = page, load
        self.kind = self.field("", Choice(_KINDS))
        self.kind.setAccessibleName("Imperfection")
        slope = _SlopeField(Quantity.NUMBER, page.document.frame.units)
        self.sway = self.field("Sway", slope, "A slope such as 1/300; positive sways to the right")
        self.mode = self.field("Mode", page.number(Quantity.NUMBER, _mode_number))
        tip = "Its greatest offset; a negative one reverses the shape"
        self.amplitude = self.field("Amplitude", page.number(Quantity.DISPLACEMENT), tip)
        self.meaning = self.text()
        self.kind.committed.connect(self._choose)
        self.sway.committed.connect(lambda sway: self._set(self.sway.note, lambda: Imperfection(sway=sway)))
        self.mode.committed.connect(lambda number: self._change(self.mode.note, mode=int(number)))
        self.amplitude.committed.connect(lambda size: self._change(self.amplitude.note, amplitude=size))

    def _current(self) -> Imperfection:
        return find_combination(self._page.document.frame, self._load()).imperfection or Imperfection()

    def refresh(self) -> None:
        if (name := self._load()) is None:
            return
        imperfection = self._current()
        offered = imperfection.sway in dict(_KINDS)
        self.kind.set_value("mode" if imperfection.mode else imperfection.sway if offered else "sway")
        for key in ("sway", "mode", "amplitude"):
            getattr(self, key).set_value(getattr(imperfection, key))
        show_row(self.sway, imperfection.sway is not None)
        show_row(self.mode, bool(imperfection.mode))
        show_row(self.amplitude, bool(imperfection.mode))
        bare = all(item.id != name for item in self._page.document.frame.combinations)
        owner = f"Choosing one makes a combination of '{name}'." if bare else f"It belongs to '{name}'."
        self.meaning.setText(f"{owner} It acts in second order only.")

    def _choose(self, kind: float | str | None) -> None:
        old, note = self._current(), self.kind.note
        if kind == "mode":
            document, load = self._page.document, self._load()
            self._set(
                note, lambda: old if old.mode else _default_for_mode(document, load, 1, self).imperfection
            )
        elif isinstance(kind, str):
            self._set(note, lambda: Imperfection(sway=old.sway or 1 / 200))
            self.sway.setFocus()
            self.sway.selectAll()
        else:
            self._set(note, lambda: None if kind is None else Imperfection(sway=kind))

    def _change(self, note: Note, **changes: float) -> None:
        self._set(note, lambda: replace(self._current(), **changes))

    def _set(self, note: Note, imperfection: Callable[[], Imperfection | None]) -> None:
        name = before = self._load()

        def change(frame: Frame) -> Frame:
            nonlocal name
            frame, name = set_imperfection(frame, before, imperfection())
            return frame

        def follow() -> None:
            if name and name != before:
                self._page.document.choose_load(name)

        self._page.edit(note, "Change imperfection", change, follow)
