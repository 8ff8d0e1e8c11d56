"""A card for each type of load on a member."""

from collections.abc import Callable
from functools import partial
from typing import Any

from msgspec.structs import replace

from ....core.fields import fields_of
from ....core.model.drafting.positions import MANY_TIP, ONE_TIP, Positions
from ....core.model.edits.loading.imposed import ACROSS_DEPTH, LoadRules
from ....core.model.edits.loading.loads import (
    Slot,
    change_loads,
    place_point_loads,
    with_intensity,
    with_span,
)
from ....core.model.flanges import HEIGHT_TIP, Flanges
from ....core.model.frame import Frame, member_lengths
from ....core.model.loads import (
    FOLLOWS,
    Height,
    LineLoad,
    Load,
    NodalLoad,
    Prestress,
    Temperature,
    first_and_last,
)
from ....core.units.quantities import Quantity
from ...widgets.controls import Choice, HeightChoice, Tick, icon_button, show, text_label
from ...widgets.fields import QuantityField
from ...widgets.form import Form, Page, show_row
from ...widgets.position_fields import PositionField
from ..dialogs.field_rows import number_rows

_AXES = {"global": "Global", "local": "Local to the member", "projected": "Global, projected"}
_AXES_TIP = (
    "Global: x to the right and y up; a distributed load is per length of member.\n"
    "Local: x from the member's start to its end, y 90° counter-clockwise from it.\n"
    "Projected: qy per horizontal length, like snow, and qx per vertical length."
)


class Card(Form):
    """One load on each of the selected members that has a load of this type and rank."""

    def __init__(self, page: Page, slot: Slot) -> None:
        super().__init__()
        self.page = page
        self.name = slot[0].noun.capitalize()
        self._positions: list[int] = []
        self.rows.setContentsMargins(0, 4, 0, 2)
        self.title = text_label(role="heading")
        self.remove = icon_button("mdi6.close", "Remove this load", self._remove)
        self.row("", self.title, self.remove)
        self.fields: dict[str, QuantityField] = {}

    def refresh(self, positions: list[int], loads: list[Any], members: int) -> None:
        self._positions = positions
        self.title.setText(
            self.name + (f", on {len(loads):,} of {members:,}" if len(loads) < members else "")
        )

    def bind(self, control: Any, change: Callable[[Any, Any], Load]) -> None:
        self.page.bind(control, "Change load", lambda f, value: self._change(f, lambda q: change(q, value)))

    def set_values(self, frame: Frame, **values: float) -> Frame:
        return self._change(frame, lambda load: replace(load, **values))

    def _change(self, frame: Frame, change: Callable[[Any], Load | None]) -> Frame:
        rules = LoadRules(frame)

        def checked(old: Load) -> Load | None:
            return None if (new := change(old)) is None else rules.checked(new, old)

        return change_loads(frame, self.page.document.case, self._positions, checked)

    def _remove(self) -> None:
        self.page.drop_typing()
        self.page.edit(None, "Remove load", lambda frame: self._change(frame, lambda _: None))


class ForceCard(Card):
    """A load that has axes, and a place along its member."""

    def __init__(self, page: Page, slot: Slot) -> None:
        super().__init__(page, slot)
        self.axes = Choice([(axes, _AXES[axes]) for axes in fields_of(slot[0])["axes"].words])
        self.bind(self.axes, lambda load, axes: replace(load, axes=axes))
        self.height_choice = HeightChoice(page.document.frame.units)
        page.bind(self.height_choice, "Change load", self._set_height)
        self.follows = Tick("Follows the member")
        self.bind(self.follows, lambda load, on: replace(load, follows=on))

    def _set_height(self, frame: Frame, seen: Height) -> Frame:
        flanges = Flanges(frame)
        return self._change(frame, lambda load: replace(load, height=flanges.placed(load.member, seen)))

    def refresh(self, positions: list[int], loads: list[Any], members: int) -> None:
        super().refresh(positions, loads, members)
        show(self.axes, (load.axes for load in loads))
        show(self.follows, (load.follows for load in loads))
        flanges = Flanges(self.page.document.frame)
        self.height_choice.set_values(q.height and flanges.seen(q.member, q.height) for q in loads)

    def add_follows(self) -> None:
        self.row(" ", self.follows, tip=FOLLOWS.tip)
        self.follows.setAccessibleName(self.follows.text())

    def add_place(self, form: Form, key: str, tip: str, change: Callable[[Frame, Positions], Frame]) -> None:
        """Shown both as a fraction and as a distance. Either field takes any position."""
        units = self.page.document.frame.units
        share = self.fields[key] = PositionField(units)
        distance = self.fields[f"{key} distance"] = PositionField(units, lengths=True)
        form.row(key.capitalize(), share, distance, tip=tip)
        for field in (share, distance):
            self.page.bind(field, "Change load", change)

    def show_place(self, key: str, places: list[tuple[str, float]]) -> None:
        """Each is a member and a fraction. What they share may be a distance from the end, shown negative."""
        frame = self.page.document.frame
        lengths = member_lengths(frame)[[frame.member_index[name] for name, _ in places]].tolist()
        pairs = {(at, length) for (_, at), length in zip(places, lengths, strict=True)}
        show(self.fields[key], (at for at, _ in pairs))
        starts, ends = ({float(f"{(at - end) * length:.9g}") for at, length in pairs} for end in (0, 1))
        show(self.fields[f"{key} distance"], ends if len(ends) == 1 < len(starts) and any(ends) else starts)


class DistributedCard(ForceCard):
    def __init__(self, page: Page, slot: Slot) -> None:
        super().__init__(page, slot)
        for key in ("qy", "qx"):
            self._add_intensity(self, key, 0, fields_of(LineLoad)[key].tip)
        self.row("Axes", self.axes, tip=_AXES_TIP)
        self.row("Height", self.height_choice, tip=HEIGHT_TIP)
        self.add_follows()
        self.more = self.fold("Varying or partial")
        for key in ("qy", "qx"):
            self._add_intensity(self.more.form, key, 1, f"The load varies linearly from {key} to this value")
        for side, key in enumerate(("from", "to")):
            self.add_place(self.more.form, key, ONE_TIP, partial(self._set_span, side))

    def _set_span(self, side: int, frame: Frame, place: Positions) -> Frame:
        return self._change(frame, lambda load: with_span(load, side, place.one_on(frame, load.member)))

    def _add_intensity(self, form: Form, key: str, side: int, tip: str) -> None:
        label = f"{key} at end" if side else key
        field = self.fields[label] = self.page.number(Quantity.LINE_LOAD, blank="Same" if side else "0")
        form.row(label, field, tip=tip)
        self.bind(field, lambda load, value: with_intensity(load, key, side, value))

    def refresh(self, positions: list[int], loads: list[Any], members: int) -> None:
        super().refresh(positions, loads, members)
        spans = {load.span for load in loads}
        in_use = spans != {(0, 1)}
        for key in ("qx", "qy"):
            pairs = set(map(first_and_last, {getattr(load, key) for load in loads}))
            show(self.fields[key], (first or None for first, _ in pairs))
            show(self.fields[f"{key} at end"], (None if first == last else last for first, last in pairs))
            in_use = in_use or any(first != last for first, last in pairs)
        for side, key in enumerate(("from", "to")):
            self.show_place(key, [(load.member, load.span[side]) for load in loads])
        self.more.set_in_use(in_use)


class PointCard(ForceCard):
    def __init__(self, page: Page, slot: Slot) -> None:
        super().__init__(page, slot)
        self.add_place(self, "at", MANY_TIP, self._place)
        self.fields |= number_rows(page, self, fields_of(NodalLoad).values(), "Change load", self.set_values)
        self.row("Axes", self.axes, tip=_AXES_TIP.rpartition("\n")[0])
        self.row("Height", self.height_choice, tip=HEIGHT_TIP)
        self.add_follows()

    def refresh(self, positions: list[int], loads: list[Any], members: int) -> None:
        super().refresh(positions, loads, members)
        self.show_place("at", [(load.member, load.at) for load in loads])
        for key in fields_of(NodalLoad):
            show(self.fields[key], (getattr(load, key) or None for load in loads))

    def _place(self, frame: Frame, places: Positions) -> Frame:
        return place_point_loads(frame, self.page.document.case, self._positions, places)


class TemperatureCard(Card):
    def __init__(self, page: Page, slot: Slot) -> None:
        super().__init__(page, slot)
        change, gradient = fields_of(Temperature).values()
        self.fields |= number_rows(page, self, [change], "Change load", self.set_values)
        self.fields["difference"] = field = page.number(Quantity.TEMPERATURE, blank="0")
        self.row("Across depth", field, tip=ACROSS_DEPTH)
        page.bind(field, "Change load", self._set_difference)
        self.fields |= number_rows(page, self, [gradient], "Change load", self.set_values)

    def refresh(self, positions: list[int], loads: list[Any], members: int) -> None:
        super().refresh(positions, loads, members)
        rules = LoadRules(self.page.document.frame)
        for key in fields_of(Temperature):
            show(self.fields[key], (getattr(load, key) or None for load in loads))
        show(self.fields["difference"], (rules.across_depth(load) or None for load in loads))
        show_row(self.fields["difference"], all(rules.depth(load.member) for load in loads))

    def _set_difference(self, frame: Frame, difference: float | None) -> Frame:
        rules = LoadRules(frame)
        return self._change(frame, lambda load: rules.with_difference(load, difference or 0.0))


class PrestressCard(Card):
    """A value in one field empties the other."""

    def __init__(self, page: Page, slot: Slot) -> None:
        super().__init__(page, slot)
        for (key, spec), label in zip(fields_of(Prestress).items(), ("Tension", "Too long by"), strict=True):
            assert spec.quantity
            self.fields[key] = self.field(label, page.number(spec.quantity, blank="None"), spec.tip)
            self.bind(self.fields[key], lambda load, value, key=key: self._with(load, key, value))

    @staticmethod
    def _with(load: Prestress, key: str, value: float | None) -> Prestress:
        if not value and getattr(load, key) is None:
            return load
        return Prestress(load.member, **{key: value or 0.0})

    def refresh(self, positions: list[int], loads: list[Any], members: int) -> None:
        self.name = "Lack of fit" if all(load.force is None for load in loads) else "Prestress"
        super().refresh(positions, loads, members)
        for key in fields_of(Prestress):
            show(self.fields[key], (getattr(load, key) or None for load in loads))
