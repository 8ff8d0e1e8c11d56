"""Distributed and point loads on the selected members, a card for each."""

from collections.abc import Callable
from functools import partial
from typing import Any, assert_never, get_args

from msgspec.structs import replace
from PySide6.QtWidgets import QVBoxLayout

from ....core.errors import ModelError
from ....core.fields import fields_of, fraction, not_negative
from ....core.model.edits.loading.loads import (
    Slot,
    add_loads,
    case_loads,
    change_loads,
    member_load_slots,
    with_intensity,
    with_span,
)
from ....core.model.frame import Frame
from ....core.model.loads import LineLoad, Load, MemberLoad, NodalLoad, PointLoad, first_and_last
from ....core.units.quantities import Quantity, format_quantity
from ...widgets.basic import push_button
from ...widgets.controls import Choice, icon_button, show, text_label
from ...widgets.fields import QuantityField
from ...widgets.form import Form, Page, tab_in_layout_order
from ..dialogs.eccentric_load import eccentric_button
from ..dialogs.field_rows import number_rows
from .case_choice import CaseChoice

_AXES = {"global": "Global", "local": "Local to the member", "projected": "Global, projected"}
_AXES_TIP = (
    "Global: x to the right and y up; a distributed load is per length of member.\n"
    "Local: x from the member's start to its end, y 90° counter-clockwise from it.\n"
    "Projected: qy per horizontal length, like snow, and qx per vertical length."
)
_MOST_CARDS = 50


class Card(Form):
    """One load on each of the selected members that has a load of this type and rank."""

    def __init__(self, page: Page, slot: Slot) -> None:
        super().__init__()
        self.page = page
        self._name = slot[0].noun.capitalize()
        self._positions: list[int] = []
        self._length: float | None = None
        self.rows.setContentsMargins(0, 4, 0, 2)
        self.title = text_label(role="heading")
        self.remove = icon_button("mdi6.close", "Remove this load", self._remove)
        self.row("", self.title, self.remove)
        self.fields: dict[str, QuantityField] = {}
        self.axes = Choice([(axes, _AXES[axes]) for axes in fields_of(slot[0])["axes"].words])
        self.bind(self.axes, lambda load, axes: replace(load, axes=axes))

    def refresh(self, positions: list[int], loads: list[Any], members: int, length: float | None) -> None:
        self._positions, self._length = positions, length
        self.title.setText(
            self._name + (f", on {len(loads):,} of {members:,}" if len(loads) < members else "")
        )
        show(self.axes, (load.axes for load in loads))

    def bind(self, control: Any, change: Callable[[Any, Any], Load]) -> None:
        self.page.bind(control, "Change load", lambda f, value: self._change(f, lambda q: change(q, value)))

    def add_place(self, form: Form, label: str, key: str, change: Callable[[Any, float], Load]) -> None:
        """A place along the member, both as a fraction and as a distance."""
        share = self.fields[key] = self.page.number(Quantity.NUMBER, fraction)
        distance = self.fields[f"{key} distance"] = self.page.number(Quantity.LENGTH, not_negative)
        form.row(
            label, share, distance, tip="From the member's start: a fraction of its length, or a distance"
        )
        self.bind(share, change)
        self.bind(distance, lambda load, value: change(load, self._fraction(value)))

    def show_place(self, key: str, shares: set[float]) -> None:
        show(self.fields[key], shares)
        distance = self.fields[f"{key} distance"]
        show(distance, (share * (self._length or 0) for share in shares))
        distance.setVisible(bool(self._length))

    def _fraction(self, distance: float) -> float:
        length = self._length or 0.0
        # The length as it is shown, rounded, still means the end.
        if distance > length * (1 + 1e-5):
            shown = format_quantity(length, Quantity.LENGTH, self.page.document.frame.units, 6)
            raise ModelError(f"The member is only {shown} long.")
        return min(distance / length, 1.0)

    def _change(self, frame: Frame, change: Callable[[Any], Load | None]) -> Frame:
        return change_loads(frame, self.page.document.case, self._positions, change)

    def _remove(self) -> None:
        self.page.drop_typing()
        self.page.edit(None, "Remove load", lambda frame: self._change(frame, lambda _: None))


class DistributedCard(Card):
    def __init__(self, page: Page, slot: Slot) -> None:
        super().__init__(page, slot)
        for key in ("qy", "qx"):
            self._add_intensity(self, key, 0, fields_of(LineLoad)[key].tip)
        self.row("Axes", self.axes, tip=_AXES_TIP)
        self.more = self.fold("Varying or partial")
        for key in ("qy", "qx"):
            self._add_intensity(self.more.form, key, 1, f"The load varies linearly from {key} to this value")
        self.add_place(self.more.form, "From", "from", lambda load, share: with_span(load, 0, share))
        self.add_place(self.more.form, "To", "to", lambda load, share: with_span(load, 1, share))

    def _add_intensity(self, form: Form, key: str, side: int, tip: str) -> None:
        label = f"{key} at end" if side else key
        field = self.fields[label] = self.page.number(Quantity.LINE_LOAD, blank="Same" if side else "0")
        form.row(label, field, tip=tip)
        self.bind(field, lambda load, value: with_intensity(load, key, side, value))

    def refresh(self, positions: list[int], loads: list[Any], members: int, length: float | None) -> None:
        super().refresh(positions, loads, members, length)
        spans = {load.span for load in loads}
        in_use = spans != {(0, 1)}
        for key in ("qx", "qy"):
            pairs = set(map(first_and_last, {getattr(load, key) for load in loads}))
            show(self.fields[key], (first or None for first, _ in pairs))
            show(self.fields[f"{key} at end"], (None if first == last else last for first, last in pairs))
            in_use = in_use or any(first != last for first, last in pairs)
        for side, key in enumerate(("from", "to")):
            self.show_place(key, {span[side] for span in spans})
        self.more.set_in_use(in_use)


class PointCard(Card):
    def __init__(self, page: Page, slot: Slot) -> None:
        super().__init__(page, slot)
        self.add_place(self, "At", "at", lambda load, share: replace(load, at=share))
        self.fields |= number_rows(page, self, fields_of(NodalLoad).values(), "Change load", self._set_forces)
        self.row("Axes", self.axes, tip=_AXES_TIP.rpartition("\n")[0])

    def refresh(self, positions: list[int], loads: list[Any], members: int, length: float | None) -> None:
        super().refresh(positions, loads, members, length)
        self.show_place("at", {load.at for load in loads})
        for key in fields_of(NodalLoad):
            show(self.fields[key], (getattr(load, key) or None for load in loads))

    def _set_forces(self, frame: Frame, **forces: float) -> Frame:
        return self._change(frame, lambda load: replace(load, **forces))


def _card_for(load: MemberLoad) -> type[Card]:
    match load:
        case LineLoad():
            return DistributedCard
        case PointLoad():
            return PointCard
        case _:
            assert_never(load)


class MemberLoads(Form):
    def __init__(self, page: Page) -> None:
        super().__init__()
        self._page = page
        self._ids: frozenset[str] = frozenset()
        self._case = CaseChoice(page.document, self)
        self.cards: dict[Slot, Card] = {}
        self._stacks = {kind: QVBoxLayout() for kind in get_args(MemberLoad)}
        for stack in self._stacks.values():
            self.rows.addLayout(stack)
        self._too_many = self.text(f"Only the newest {_MOST_CARDS} loads of each type are shown.")
        self.add_line = push_button("Add distributed load", lambda: self._add(LineLoad, "qy"))
        self.add_point = push_button("Add point load", lambda: self._add(partial(PointLoad, at=0.5), "fy"))
        self.row("", self.add_line, self.add_point)
        self.add_eccentric = self.field("", eccentric_button(page.document, on_members=True))

    def refresh(self, ids: frozenset[str], length: float | None) -> None:
        self._ids, document = ids, self._page.document
        self._case.refresh()
        loads = case_loads(document.frame, document.case)
        slots = member_load_slots(document.frame, document.case, ids)
        self._too_many.setVisible(any(rank >= _MOST_CARDS for _, rank in slots))
        for slot, positions in slots.items():
            if slot[1] < _MOST_CARDS:
                alike = [load for i in positions if (load := loads[i]).on == "member"]
                if slot not in self.cards:
                    self.cards[slot] = _card_for(alike[0])(self._page, slot)
                    self._stacks[slot[0]].addWidget(self.cards[slot])
                    tab_in_layout_order(self._page)
                self.cards[slot].refresh(positions, alike, len(ids), length)
        for slot, card in self.cards.items():
            if slot not in slots:
                for field in card.fields.values():
                    field.revert()
            card.setVisible(slot in slots)

    def _add(self, make: Callable[[str], MemberLoad], key: str) -> None:
        """The new load is nil, and its field has the focus: no size is invented for it."""
        document = self._page.document
        self._page.drop_typing()
        loads = [make(name) for name in sorted(self._ids, key=document.frame.member_index.__getitem__)]
        self._page.edit(None, "Add load", lambda frame: add_loads(frame, document.case, loads))
        self.cards[type(loads[0]), 0].fields[key].setFocus()
