"""A combination's imperfection."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from ....core.analyses.static.default_imperfection import DefaultImperfection, default_imperfection
from ....core.errors import Cancelled, SideswayError
from ....core.model.actions.imperfections import AISC_BOW, AISC_SWAY, en_bows, en_sway
from ....core.model.combinations import find_combination
from ....core.model.edits.loading.cases import set_imperfection
from ....core.model.frame import MAX_MODES, Frame
from ....core.model.loads import Imperfection
from ....core.presentation.combinations import format_slope
from ....core.units.quantities import Quantity, format_quantity
from ...base.document import Document
from ...widgets.basic import plain_tip
from ...widgets.controls import Choice, Tick
from ...widgets.fields import Note, QuantityField
from ...widgets.form import Form, Page, show_row
from ...widgets.waiting import wait_for

_KINDS = (
    (None, "None"),
    ("EN", "Sway of EN 1993-1-1, either way"),
    ("AISC", "Sway of AISC 360, either way"),
    *(
        (sign / run, f"Sway 1/{run} to the {side}")
        for run in (200, 500)
        for sign, side in ((1, "right"), (-1, "left"))
    ),
    ("sway", "Other sway"),
    ("mode", "Mode shape"),
)
_BOWS = (
    (None, "No member bow"),
    *((1 / run, f"Bow L/{run}: EN 1993-1-1 curve {uses}") for run, uses in en_bows().items()),
    (1 / AISC_BOW, f"Bow L/{AISC_BOW}: AISC 360"),
    ("bow", "Other bow"),
)
_PERFECT = Imperfection()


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
        return format_slope(value)


def _mode_number(value: float) -> str | None:
    return None if value in range(1, MAX_MODES + 1) else f"Enter a whole number from 1 to {MAX_MODES}."


class ImperfectionForm(Form):
    """For the combinations that `loads` names; it shows the first. A bare case is given a combination."""

    def __init__(self, page: Page, loads: Callable[[], Sequence[str]], *, brief: bool = False) -> None:
        """A `brief` form gives a code's working only as the tip of the sway."""
        super().__init__(page.label_letters)
        self._page, self._loads, self._brief = page, loads, brief
        units = page.document.frame.units
        self.kind = self.field("", Choice(_KINDS))
        self.kind.setAccessibleName("Imperfection")
        tip = "A slope such as 1/300; positive sways to the right"
        self.sway = self.field("Sway", _SlopeField(Quantity.NUMBER, units), tip)
        self.mode = self.field("Mode", page.number(Quantity.NUMBER, _mode_number))
        tip = "Its greatest offset; a negative one reverses the shape"
        self.amplitude = self.field("Amplitude", page.number(Quantity.DISPLACEMENT), tip)
        self.working = self.text()
        self.bows = self.field("", Choice(_BOWS))
        self.bows.setAccessibleName("Member bow")
        tip = "Of every beam, as a fraction of its length; positive towards its local +y"
        self.bow = self.field("Bow", _SlopeField(Quantity.NUMBER, units), tip)
        self.either_way = self.field("", Tick("Either way"), "The analysis takes the worse direction")
        self.meaning = self.text()
        self.kind.committed.connect(self._choose)
        self.bows.committed.connect(self._choose_bow)
        self.mode.committed.connect(lambda number: self._change(self.mode, mode=int(number)))
        for key in ("sway", "amplitude", "bow", "either_way"):
            getattr(self, key).committed.connect(partial(self._change_one, key))

    def _of(self, load: str) -> Imperfection:
        return find_combination(self._page.document.frame, load).imperfection or _PERFECT

    def refresh(self) -> None:
        if not (names := self._loads()):
            return
        frame, shown = self._page.document.frame, self._of(names[0])
        mixed = any(self._of(name) != shown for name in names)
        kind, working = _kind_of(frame, shown)
        self.kind.set_value(kind, mixed=mixed)
        self.bows.set_value(shown.bow if shown.bow in dict(_BOWS) else "bow", mixed=mixed)
        for key in ("sway", "mode", "amplitude", "bow"):
            getattr(self, key).set_value(getattr(shown, key))
            show_row(getattr(self, key), getattr(shown, key) is not None and not mixed)
        self.either_way.setChecked(shown.either_way)
        show_row(self.either_way, shown != _PERFECT and not mixed)
        self.working.setText(working)
        self.working.setVisible(bool(working) and not (mixed or self._brief))
        self.sway.setToolTip(plain_tip(working))
        if len(names) > 1:
            owner = f"For {len(names)} selected combinations."
        elif any(item.id == names[0] for item in frame.combinations):
            owner = f"It belongs to '{names[0]}'."
        else:
            owner = f"Choosing one makes a combination of '{names[0]}'."
        self.meaning.setText(f"{owner} It acts in second order only.")

    def _choose(self, kind: float | str | None) -> None:
        document = self._page.document
        coded = en_sway(document.committed) if kind == "EN" else AISC_SWAY if kind == "AISC" else None

        def change(load: str, old: Imperfection) -> Imperfection:
            if kind == "mode":
                new = old if old.mode else _default_for_mode(document, load, 1, self).imperfection
                return replace(new, bow=old.bow, either_way=old.either_way)
            if coded:
                return Imperfection(coded.slope, bow=old.bow, either_way=True)
            if isinstance(kind, str):
                return replace(old, sway=old.sway or 1 / 200, mode=None, amplitude=None)
            return Imperfection(kind, bow=old.bow, either_way=old.either_way and kind is None)

        self._set(self.kind.note, change)
        if kind == "sway":
            self.sway.setFocus()
            self.sway.selectAll()

    def _choose_bow(self, bow: float | str | None) -> None:
        def change(_load: str, old: Imperfection) -> Imperfection:
            size = (old.bow or 1 / 200) if isinstance(bow, str) else bow
            return replace(old, bow=size, either_way=old.either_way or old == _PERFECT)

        self._set(self.bows.note, change)
        if bow == "bow":
            self.bow.setFocus()
            self.bow.selectAll()

    def _change_one(self, key: str, value: object) -> None:
        self._change(getattr(self, key), **{key: value})

    def _change(self, control: Any, **changes: object) -> None:
        self._set(control.note, lambda _, old: replace(old, **changes))

    def _set(self, note: Note, change: Callable[[str, Imperfection], Imperfection]) -> None:
        made = []

        def edit(frame: Frame) -> Frame:
            for load in self._loads():
                new = change(load, self._of(load))
                frame, name = set_imperfection(
                    frame, load, None if replace(new, either_way=False) == _PERFECT else new
                )
                made.extend({name} - {load})
            return frame

        def follow() -> None:
            if made:
                self._page.document.choose_load(made[0])

        self._page.edit(note, "Change imperfection", edit, follow)


def _kind_of(frame: Frame, imperfection: Imperfection) -> tuple[float | str | None, str]:
    """Its place in the list, and the working if it is a code's."""
    if imperfection.sway is None:
        return "mode" if imperfection.mode else None, ""
    if not imperfection.either_way:
        return imperfection.sway if imperfection.sway in dict(_KINDS) else "sway", ""
    for kind, sway in (("AISC", AISC_SWAY), ("EN", en_sway(frame))):
        if abs(imperfection.sway) == sway.slope:
            return kind, sway.working
    return "sway", ""
