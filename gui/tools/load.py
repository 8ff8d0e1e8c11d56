"""Put loads on joints and members."""

import numpy as np
from msgspec.structs import replace
from PySide6.QtGui import QKeyEvent

from ...core.errors import SideswayError
from ...core.model.drafting.positions import describe_position
from ...core.model.drafting.snapping import to_multiple
from ...core.model.edits.loading.imposed import LoadRules, change_settlements
from ...core.model.edits.loading.loads import (
    case_loads,
    change_nodal_loads,
    members_to_load,
    place_member_load,
)
from ...core.model.flanges import Flanges
from ...core.model.frame import Frame
from ...core.model.loads import (
    Height,
    LineLoad,
    MemberLoad,
    PointLoad,
    Prestress,
    Temperature,
    is_following,
    of_type,
)
from ..base.document import Selection
from ..canvas.coordinate_entry import starts_a_point
from ..canvas.stage import Pointer, Stage
from ..canvas.tool import draw_tag
from ..drawing.painting.sheet import Sheet, left_of
from ..drawing.symbols.imposed_loads import face_name
from .box_tool import BoxTool
from .load_options import LoadOptions
from .load_sources import WAY_BACK

_REACH = 14.0
_NO_HEIGHT = "A load on a joint acts at the centroid. For a height, load the member: type start or end in At."
_HINTS = {
    "point load": "Click a joint or a member, or drag a box around joints. Negative Fy is downward.",
    "distributed load": "Click a member, or drag a box around many. Negative qy is downward.",
    "temperature": "Click a member, or drag a box around many. Positive is warmer.",
    "prestress": "Click a member, or drag a box around many: it takes only their ties, if it has any.",
    "lack of fit": "Click a member, or drag a box around many. Negative is too short.",
    "settlement": "Click a support, or drag a box around many. Negative y is downward.",
}


class LoadTool(BoxTool):
    name, shortcut, icon = "Load", "L", "mdi6.arrow-collapse-down"
    tip = "Put loads on joints and members"

    def __init__(self, stage: Stage) -> None:
        super().__init__(stage)
        self.options = self._strip = LoadOptions(self.document.frame.units)
        self.document.changed.connect(self._follow_units)

    def start(self) -> None:
        """A load replaces one in its own case, so that case must be in sight, not a combination's sums."""
        document = self.document
        if document.drawn_combination:
            document.draw_combination(False)
            document.notice.emit(f"Loads go into case '{document.case}', which is now drawn. {WAY_BACK}")

    def _follow_units(self) -> None:
        self._strip.set_units(self.document.frame.units)

    def hint(self) -> str:
        if self._strip.is_typed():
            return "Click a member, or drag a box around many. Lengths count from each one's start. Esc ends."
        return f"{_HINTS[self._strip.kind()]} Esc ends."

    def _takes_joints(self) -> bool:
        return self._strip.kind() in ("point load", "settlement") and not self._strip.is_typed()

    def claims(self, event: QKeyEvent) -> bool:
        return starts_a_point(event) and event.text() not in "@#"

    def key(self, event: QKeyEvent) -> bool:
        if not self.claims(event):
            return super().key(event)
        self._strip.start_typing(event.text())
        return True

    def _joint(self, pointer: Pointer) -> str | None:
        if not self._takes_joints():
            return None
        joint = self.stage.joint_at(pointer, _REACH)
        if joint is None and self._strip.kind() == "settlement":  # a click on the support's symbol
            return min(self.stage.under(pointer)[0].nodes, default=None)
        return joint

    def _on_member(self, pointer: Pointer) -> tuple[str, float] | None:
        """The member and a fraction of its length, in twentieths while snapping is on."""
        hit = None if self._strip.kind() == "settlement" else self.stage.member_at(pointer)
        return hit and (hit[0], to_multiple(hit[1], 0.05 if self.stage.snap_to_grid else 0.001))

    def click(self, pointer: Pointer) -> None:
        if joint := self._joint(pointer):
            self.apply_to(Selection(nodes=frozenset({joint})))
        elif hit := self._on_member(pointer):
            self._apply(Selection(members=frozenset({hit[0]})), hit[1])
        elif self._strip.kind() == "settlement":
            self.document.notice.emit("Click a support.")
        else:
            self.document.notice.emit(
                "Click a joint or a member." if self._takes_joints() else "Click a member."
            )

    def targets(self, boxed: Selection) -> Selection:
        """Those that the load can be meant for."""
        frame, kind = self.document.committed, self._strip.kind()
        if kind == "settlement":
            return Selection(nodes=boxed.nodes.intersection(support.node for support in frame.supports))
        if self._takes_joints():
            return super().targets(boxed)
        values = self._strip.values()
        if kind in ("point load", "distributed load"):
            way = LineLoad("", values["fx"], values["fy"]) if kind == "point load" else self._line_load("")
            return Selection(members=frozenset(members_to_load(frame, boxed.members, way)))
        members = [frame.members[frame.member_index[name]] for name in boxed.members]
        if kind == "temperature":
            members = [member for member in members if member.has("material")]
        elif kind == "prestress":
            members = [member for member in members if member.kind == "tie"] or members
        return Selection(members=frozenset(member.id for member in members))

    def apply_to(self, targets: Selection) -> None:
        self._apply(targets, 0.5)

    def _apply(self, targets: Selection, at: float) -> None:
        """`at` is where a member was clicked."""
        document, frame, kind = self.document, self.document.committed, self._strip.kind()
        if not self._strip.commit():
            document.notice.emit("No load was placed: its value is not understood.")
            return
        values = self._strip.values()
        if targets.members and not any(values.values()):
            document.notice.emit("No load was placed: all its values are zero.")
            return
        try:
            if targets.nodes:
                change = change_settlements if kind == "settlement" else change_nodal_loads
                changed = change(frame, document.case, targets.nodes, **values)
            else:
                members = sorted(targets.members, key=frame.member_index.__getitem__)
                changed = place_member_load(frame, document.case, *self._loads(frame, members, at))
        except SideswayError as error:
            document.notice.emit(f"No load was placed. {error}")
            return
        self.start()
        document.apply("Set load" if targets.nodes and kind == "point load" else f"Set {kind}", changed)
        if targets.nodes and kind == "point load" and self._strip.load_height():
            document.notice.emit(_NO_HEIGHT)
        elif not self._strip.load_height():
            self._tell_of_lost_height(frame, changed)
        was, now = (sum(map(is_following, case_loads(each, document.case))) for each in (frame, changed))
        if now < was and targets.members:
            document.notice.emit("This load keeps its direction. The one it replaced followed its member.")

    def _tell_of_lost_height(self, before: Frame, after: Frame) -> None:
        """A load that moves to the shear centre may raise the factor, which must not pass unseen."""
        case = self.document.case
        kept = set(case_loads(after, case))
        loads = case_loads(before, case)
        for old in (*of_type(PointLoad, loads), *of_type(LineLoad, loads)):
            if old.height and old not in kept:
                was = Flanges(before).describe(old.member, old.height)
                self.document.notice.emit(f"This load acts at the shear centre. The one it replaced: {was}.")
                return

    def _line_load(self, member: str) -> LineLoad:
        values = self._strip.values()
        return LineLoad(
            member, values["qx"], values["qy"], axes=self._strip.axes(), follows=self._strip.follows()
        )

    def _shares(self, frame: Frame, member: str, clicked: float) -> tuple[float, ...]:
        return self._strip.at.positions().some_on(frame, member) if self._strip.is_typed() else (clicked,)

    def _loads(self, frame: Frame, members: list[str], clicked: float) -> list[MemberLoad]:
        kind, values, rules = self._strip.kind(), self._strip.values(), LoadRules(frame)
        if kind in ("point load", "distributed load"):
            flanges, seen = Flanges(frame), self._strip.load_height()
            heights: dict[str, Height] = {name: flanges.placed(name, seen) for name in members}
            if kind == "distributed load":
                return [replace(self._line_load(name), height=heights[name]) for name in members]
            places = ((name, at) for name in members for at in self._shares(frame, name, clicked))
            forces = values["fx"], values["fy"], values["mz"]
            return [PointLoad(name, at, *forces, height=heights[name]) for name, at in places]
        if kind != "temperature":
            return [rules.checked(Prestress(name, **values)) for name in members]
        loads = [Temperature(name, values["change"], values["gradient"]) for name in members]
        if difference := values["difference"]:
            loads = [rules.with_difference(load, difference) for load in loads]
        return [rules.checked(load) for load in loads]

    def draw_click(self, sheet: Sheet, pointer: Pointer) -> None:
        if joint := self._joint(pointer):
            self.draw_hover(sheet, Selection(nodes=frozenset({joint})))
        elif hit := self._on_member(pointer):
            self.draw_hover(sheet, Selection(members=frozenset({hit[0]})))
            if self._strip.kind() == "point load":
                self._draw_places(sheet, *hit)
            elif self._strip.kind() == "temperature":
                self._draw_warmer_face(sheet, pointer, hit[0])

    def _draw_places(self, sheet: Sheet, member: str, clicked: float) -> None:
        figure = self.stage.scene.figure
        try:
            shares = np.array(self._shares(figure.frame, member, clicked))
        except SideswayError:
            return  # a click says why
        row = figure.frame.member_index[member]
        pixels = sheet.camera.to_screen(np.column_stack([1 - shares, shares]) @ figure.chords[row])
        sheet.dots(pixels, 4, sheet.colours.background, sheet.colours.load)
        text = describe_position(shares[0], figure.lengths[row], figure.frame.units)
        draw_tag(sheet, pixels[0], text if len(shares) == 1 else f"{len(shares)} loads, the first {text}")

    def _draw_warmer_face(self, sheet: Sheet, pointer: Pointer, member: str) -> None:
        """Nobody remembers which way a member was drawn, and so where its local +y is."""
        figure, values = self.stage.scene.figure, self._strip.values()
        if sense := np.sign(values["difference"] or values["gradient"]):
            row = figure.frame.member_index[member]
            warm = sense * left_of(figure.along[row])
            sheet.lines(sheet.camera.to_screen(figure.chords[[row]]) + 7 * warm, sheet.colours.load, 2.5)
            draw_tag(sheet, pointer.pixel, f"{face_name(warm)} face warmer")
