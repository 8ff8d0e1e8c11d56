"""Put loads on joints and members."""

from collections.abc import Iterable
from math import log10
from typing import Any

from ...core.fields import fields_of
from ...core.model.drafting.snapping import to_multiple
from ...core.model.edits.loading.loads import change_nodal_loads, members_to_load, place_member_load
from ...core.model.loads import LineLoad, MemberLoad, NodalLoad, PointLoad
from ...core.units.quantities import Quantity, format_number, format_quantity
from ...core.units.systems import Units
from ..base.document import Selection
from ..canvas.stage import Pointer, Stage
from ..canvas.tool import draw_tag
from ..canvas.tool_options import Options, show_if
from ..drawing.painting.sheet import Sheet
from ..widgets.fields import QuantityField
from .box_tool import BoxTool
from .load_sources import WAY_BACK

_REACH = 14.0
_AXES: tuple[Any, ...] = fields_of(LineLoad)["axes"].words
_AXES_TIP = (
    "Global: per length of member.\nLocal: x along the member, y across it.\n"
    "Projected: qy per horizontal and qx per vertical length."
)
_POINT, _LINE = fields_of(NodalLoad), {key: fields_of(LineLoad)[key] for key in ("qx", "qy")}
_FIRST_SIZES = {"fy": 1e5, "qy": 1e4}  # about what these fields start at, in newtons and metres


def _downward(size: float, quantity: Quantity, units: Units) -> float:
    """The round number in these units that is nearest to `size`."""
    return -(10.0 ** round(log10(size / quantity.in_si(units.force, units.length)))) if size else 0.0


class LoadTool(BoxTool):
    name, shortcut, icon = "Load", "L", "mdi6.arrow-collapse-down"
    tip = "Put loads on joints and members"

    def __init__(self, stage: Stage) -> None:
        super().__init__(stage)
        self._units = self.document.frame.units
        self.options = options = Options()
        self._types = options.add_choice(
            {
                "Point": "A force or moment on a joint or a member",
                "Distributed": "A load along a whole member",
            }
        )
        self._fields: dict[str, QuantityField] = {}
        for key, field in (_POINT | _LINE).items():
            assert field.quantity
            self._fields[key] = QuantityField(field.quantity, self._units)
            tip = "Counter-clockwise is positive" if key == "mz" else "x points right and y up"
            options.add_number(field.heading, self._fields[key], key, 100, tip)
        self._axes = options.make_list(axes.capitalize() for axes in _AXES)
        options.add("Axes", self._axes, _AXES_TIP)
        self._types.idClicked.connect(self._show_fields)
        self.document.changed.connect(self._follow_units)
        self._show_fields()
        self._set_defaults()

    def start(self) -> None:
        """A load replaces one in its own case, so that case must be in sight, not a combination's sums."""
        document = self.document
        if document.drawn_combination:
            document.draw_combination(False)
            document.notice.emit(f"Loads go into case '{document.case}', which is now drawn. {WAY_BACK}")

    def _is_distributed(self) -> bool:
        return self._types.checkedId() == 1

    def _show_fields(self) -> None:
        show_if(not self._is_distributed(), *(self._fields[key] for key in _POINT))
        show_if(self._is_distributed(), *(self._fields[key] for key in _LINE), self._axes)

    def _follow_units(self) -> None:
        if self.document.frame.units != self._units:
            self._units = self.document.frame.units
            self._set_defaults()

    def _set_defaults(self) -> None:
        for key, field in self._fields.items():
            field.set_units(self._units)
            field.set_value(_downward(_FIRST_SIZES.get(key, 0), field.quantity, self._units))

    def hint(self) -> str:
        if self._is_distributed():
            return "Click a member, or drag a box around many. Negative qy is downward. Esc ends."
        return "Click a joint or a member, or drag a box around joints. Negative Fy is downward. Esc ends."

    def _joint(self, pointer: Pointer) -> str | None:
        return None if self._is_distributed() else self.stage.joint_at(pointer, _REACH)

    def _on_member(self, pointer: Pointer) -> tuple[str, float] | None:
        """The member and a fraction of its length, in twentieths while snapping is on."""
        hit = self.stage.member_at(pointer)
        return hit and (hit[0], to_multiple(hit[1], 0.05 if self.stage.snap_to_grid else 0.001))

    def _values(self) -> dict[str, Any] | None:
        fields = {key: self._fields[key] for key in (_LINE if self._is_distributed() else _POINT)}
        if all(field.commit() for field in fields.values()):
            return {key: field.value() for key, field in fields.items()}
        self.document.notice.emit("No load was placed: its value is not understood.")
        return None

    def _line_load(self, member: str) -> LineLoad:
        qx, qy = (self._fields[key].value() for key in _LINE)
        return LineLoad(member, qx, qy, axes=_AXES[self._axes.currentIndex()])

    def click(self, pointer: Pointer) -> None:
        if joint := self._joint(pointer):
            self.apply_to(Selection(nodes=frozenset({joint})))
        elif (hit := self._on_member(pointer)) is None:
            self.document.notice.emit(
                "Click a member." if self._is_distributed() else "Click a joint or a member."
            )
        elif self._is_distributed():
            self.apply_to(Selection(members=frozenset({hit[0]})))
        elif values := self._values():
            self._place("Set point load", values, [PointLoad(*hit, **values)])

    def targets(self, boxed: Selection) -> Selection:
        if not self._is_distributed():
            return super().targets(boxed)
        members = members_to_load(self.document.committed, boxed.members, self._line_load(""))
        return Selection(members=frozenset(members))

    def apply_to(self, targets: Selection) -> None:
        document, frame = self.document, self.document.committed
        if (values := self._values()) is None:
            return
        if targets.nodes:
            self.start()
            joints = sorted(targets.nodes, key=frame.node_index.__getitem__)
            document.apply("Set load", change_nodal_loads(frame, document.case, joints, **values))
        else:
            members = sorted(targets.members, key=frame.member_index.__getitem__)
            self._place("Set distributed load", values, map(self._line_load, members))

    def _place(self, label: str, values: dict[str, Any], loads: Iterable[MemberLoad]) -> None:
        document = self.document
        if any(values.values()):
            self.start()
            document.apply(label, place_member_load(document.committed, document.case, *loads))
        else:
            document.notice.emit("No load was placed: all its values are zero.")

    def draw_click(self, sheet: Sheet, pointer: Pointer) -> None:
        if joint := self._joint(pointer):
            self.draw_hover(sheet, Selection(nodes=frozenset({joint})))
        elif hit := self._on_member(pointer):
            member, share = hit
            self.draw_hover(sheet, Selection(members=frozenset({member})))
            if not self._is_distributed():
                figure = self.stage.scene.figure
                row = figure.frame.member_index[member]
                pixel = sheet.camera.to_screen((1 - share, share) @ figure.chords[row])
                sheet.dots(pixel[None], 4, sheet.colours.background, sheet.colours.load)
                length = format_quantity(share * figure.lengths[row], Quantity.LENGTH, self._units)
                draw_tag(sheet, pixel, f"{length} from the start ({format_number(share)} L)")
