"""The Load tool's strip: the type of load, and only the fields of that type."""

from functools import partial
from math import log10
from typing import Any, NamedTuple

from ...core.fields import fields_of
from ...core.model.drafting.positions import MANY_TIP
from ...core.model.edits.loading.imposed import ACROSS_DEPTH
from ...core.model.flanges import HEIGHT_TIP
from ...core.model.loads import Height, LineLoad, NodalLoad, Prestress, Settlement, Temperature
from ...core.units.quantities import Quantity, shown_unit
from ...core.units.systems import Units
from ...core.values import Value
from ..canvas.tool_options import Options, show_if
from ..widgets.fields import QuantityField
from ..widgets.position_fields import PositionField

_AXES: tuple[Any, ...] = fields_of(LineLoad)["axes"].words
_AXES_TIP = (
    "Global: per length of member.\nLocal: x along the member, y across it.\n"
    "Projected: qy per horizontal and qx per vertical length.\n"
    "Following: local, and it turns with the member, as fluid pressure does."
)


class _Entry(NamedTuple):
    key: str
    caption: str
    quantity: Quantity
    tip: str
    first: float = 0.0  # about what it starts at, in newtons, metres and kelvins


def _entry(kind: type[Value], key: str, caption: str = "", first: float = 0.0) -> _Entry:
    field = fields_of(kind)[key]
    assert field.quantity
    return _Entry(key, caption or field.heading, field.quantity, field.tip, first)


_KINDS = {
    "point load": (_entry(NodalLoad, "fx"), _entry(NodalLoad, "fy", first=-1e5), _entry(NodalLoad, "mz")),
    "distributed load": (_entry(LineLoad, "qx"), _entry(LineLoad, "qy", first=-1e4)),
    "temperature": (
        _entry(Temperature, "change", "ΔT", 10),
        _Entry("difference", "Across depth", Quantity.TEMPERATURE, ACROSS_DEPTH),
        _entry(Temperature, "gradient", "or"),
    ),
    "prestress": (_entry(Prestress, "force", "Tension", 1e4),),
    "lack of fit": (_entry(Prestress, "elongation", "Too long by", -1e-3),),
    "settlement": (
        _entry(Settlement, "x", "x"),
        _entry(Settlement, "y", "y", -0.01),
        _entry(Settlement, "rz", "rz"),
    ),
}
_HEIGHTS: dict[str, Height] = {"Shear centre": 0.0, "Top, outer": "+y", "Bottom, inner": "-y"}
_WIDTHS = {"qx": 100, "qy": 100, "fx": 70, "fy": 80, "mz": 82}  # so that the strip fits a small screen
_COMMON = 2  # so many have a button each, and the rest share a list


def _round_value(entry: _Entry, units: Units) -> float:
    """The power of ten, in the unit shown, that is nearest to the entry's first value."""
    if not entry.first:
        return 0.0
    shown = shown_unit(entry.quantity, units)[1]
    size = abs(entry.first) / entry.quantity.in_si(units.force, units.length) * shown
    return (1 if entry.first > 0 else -1) * 10.0 ** round(log10(size)) / shown


class LoadOptions(Options):
    def __init__(self, units: Units) -> None:
        super().__init__()
        self._units = units
        self._types = self.add_choice(
            {
                "Point": "A force or moment on a joint or a member",
                "Distributed": "A load along a whole member",
                "Other": "Temperature, prestress, lack of fit or settlement",
            }
        )
        self._others = self.make_list(kind.capitalize() for kind in list(_KINDS)[_COMMON:])
        self.add_plain("Other load", self._others, "")
        self._fields: dict[str, QuantityField] = {}
        for entries in _KINDS.values():
            for entry in entries:
                field = self._fields[entry.key] = QuantityField(entry.quantity, units)
                self.add_number(entry.caption, field, entry.key, _WIDTHS.get(entry.key, 76), entry.tip)
        self._axes = self.make_list(axes.capitalize() for axes in (*_AXES, "following"))
        self.add("Axes", self._axes, _AXES_TIP)
        self.at = PositionField(units, blank="The click")
        self.add_number("At", self.at, "at", 76, f"On a member. {MANY_TIP}")
        self._heights = self.make_list([*_HEIGHTS, "At a distance"])
        self.add_plain("Height", self._heights, HEIGHT_TIP)
        self.new_line()
        self._distance = QuantityField(Quantity.DIMENSION, units)
        self.add_number("From the shear centre, up or outward", self._distance, "height", 88, HEIGHT_TIP)
        self._heights.activated.connect(self._show_fields)
        for key, other in (("difference", "gradient"), ("gradient", "difference")):
            self._fields[key].committed.connect(partial(self._make_way, other))
        self._types.idClicked.connect(self._show_fields)
        self._others.activated.connect(self._show_fields)
        self._show_fields()
        self._set_defaults()

    def kind(self) -> str:
        number = self._types.checkedId()
        return list(_KINDS)[number + self._others.currentIndex() * (number == _COMMON)]

    def axes(self) -> Any:
        return "local" if self.follows() else _AXES[self._axes.currentIndex()]

    def follows(self) -> bool:
        """Of a distributed load."""
        return self._axes.currentIndex() == len(_AXES)

    def load_height(self) -> Height:
        """As seen: "+y" is the top or outer flange."""
        return _HEIGHTS.get(self._heights.currentText(), float(self._distance.value()))

    def is_typed(self) -> bool:
        """Whether point loads go to typed positions, and not where the click is."""
        return self.kind() == "point load" and bool(self.at.text().strip())

    def start_typing(self, text: str) -> None:
        """A number typed on the drawing replaces the load's main value, such as Fy."""
        field = self._fields[next(entry.key for entry in _KINDS[self.kind()] if entry.first)]
        field.setFocus()
        field.setText(text)

    def commit(self) -> bool:
        fields = [self._fields[entry.key] for entry in _KINDS[self.kind()]]
        fields += [self._distance] * self._distance.isVisibleTo(self)
        return all(field.commit() for field in fields) and (self.kind() != "point load" or self.at.commit())

    def values(self) -> dict[str, float]:
        return {entry.key: self._fields[entry.key].value() for entry in _KINDS[self.kind()]}

    def set_units(self, units: Units) -> None:
        if units != self._units:
            self._units = units
            self._set_defaults()

    def _make_way(self, other: str, value: float) -> None:
        """A difference across the depth and a gradient say the same thing."""
        if value:
            self._fields[other].set_value(0.0)

    def _show_fields(self) -> None:
        chosen = self.kind()
        for kind, entries in sorted(_KINDS.items(), key=lambda item: item[0] == chosen):
            show_if(kind == chosen, *(self._fields[entry.key] for entry in entries))
        show_if(chosen == "distributed load", self._axes)
        show_if(chosen == "point load", self.at)
        forces = self._types.checkedId() < _COMMON
        self._heights.setVisible(forces)
        show_if(forces and self._heights.currentText() not in _HEIGHTS, self._distance)
        self._others.setVisible(self._types.checkedId() == _COMMON)

    def _set_defaults(self) -> None:
        self.at.set_units(self._units)
        self._distance.set_units(self._units)
        self._distance.set_value(0.0)
        for entries in _KINDS.values():
            for entry in entries:
                self._fields[entry.key].set_units(self._units)
                self._fields[entry.key].set_value(_round_value(entry, self._units))
