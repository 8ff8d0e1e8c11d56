"""The selected joints: position, support and load."""

from operator import attrgetter
from typing import Any

from ....core.fields import fields_of
from ....core.model.edits.loading.imposed import change_settlements, settlement_totals
from ....core.model.edits.loading.loads import case_loads, change_nodal_loads, nodal_totals, set_case_loads
from ....core.model.edits.properties import change_supports, place_nodes, rename_node
from ....core.model.frame import Frame, Node, Support
from ....core.model.loads import FOLLOWS, NodalLoad, Settlement, of_type
from ...base.document import Document, Selection
from ...widgets.controls import Choice, Fixity, Tick, counted, show
from ...widgets.fields import Field
from ...widgets.form import Page, show_row
from ..dialogs.eccentric_load import eccentric_button
from ..dialogs.field_rows import fixity, number_row, number_rows
from .case_choice import CaseChoice
from .joint_restraints import JointRestraints

_SUPPORTS = (
    (("free", "free", "free"), "None"),
    (("fixed", "fixed", "free"), "Pinned"),
    (("fixed", "fixed", "fixed"), "Fixed"),
    (("free", "fixed", "free"), "Roller, slides along x"),
    (("fixed", "free", "free"), "Roller, slides along y"),
    (("free", "fixed", "fixed"), "Guided along x"),
    (("fixed", "free", "fixed"), "Guided along y"),
)
_DIRECTIONS = ("x", "y", "rz")


class JointPage(Page):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._ids: frozenset[str] = frozenset()
        self.title = self.heading("Joint")
        self.name = self.field("Name", Field())
        self.bind(self.name, "Rename joint", self._rename, self._reselect)
        self.position = number_rows(self, self, fields_of(Node).values(), "Move joint", self._place)

        self.heading("Support")
        self.support = self.field("Type", Choice(_SUPPORTS))
        self.bind(self.support, "Change support", self._set_type)
        lifts = fields_of(Support)["lifts"]
        self.lifts = self.field(" ", Tick(lifts.label), lifts.tip)
        self.lifts.setAccessibleName(lifts.label)
        self.bind(self.lifts, "Change support", lambda frame, on: self._restrain(frame, lifts=on))
        self.more = self.fold("Springs and angle")
        self.restraints: dict[str, Fixity] = {}
        for key in _DIRECTIONS:
            field = fields_of(Support)[key]
            self.restraints[key] = control = self.more.form.field(field.label, fixity(self, field))
            self.bind(control, "Change support", lambda f, state, key=key: self._restrain(f, **{key: state}))
        angle = fields_of(Support)["angle"]
        self.angle = number_row(self, self.more.form, angle, "Turn support", self._restrain)

        self.out_of_plane = JointRestraints(self)

        self.heading("Load")
        self._case = CaseChoice(document, self)
        tip = "A joint here has loads of both kinds. Choose the one to edit."
        self.which = self.field("Edit", Choice([(False, "Fixed direction"), (True, "Following")]), tip)
        self.which.set_value(False)
        self.which.committed.connect(lambda _: self.refresh())
        self._has_both = False
        self.forces = number_rows(self, self, fields_of(NodalLoad).values(), "Change load", self._load)
        self.follows = self.field(" ", Tick("Follows the joint"), FOLLOWS.tip)
        self.follows.setAccessibleName(self.follows.text())
        self.bind(self.follows, "Change load", lambda frame, on: self._load(frame, follows=on))
        self.add_eccentric = self.field("", eccentric_button(document, on_members=False))
        self.settling = self.fold("Settlement")
        fields = fields_of(Settlement).values()
        self.settlement = number_rows(self, self.settling.form, fields, "Change settlement", self._settle)

    def refresh(self) -> None:
        super().refresh()
        frame, ids = self.document.frame, self.document.selection.nodes
        self._ids = ids
        nodes = [node for node in frame.nodes if node.id in ids]
        self.title.setText("Joint" if len(ids) == 1 else counted(len(ids), "joint"))
        show_row(self.name, len(ids) == 1)
        self.name.set_value(nodes[0].id)
        for key, field in self.position.items():
            show(field, (getattr(node, key) for node in nodes))

        supports = [support for support in frame.supports if support.node in ids]
        states = {(support.x, support.y, support.rz) for support in supports}
        if len(supports) < len(ids):
            states.add(_SUPPORTS[0][0])
        self.support.set_value(next(iter(states)), mixed=len(states) > 1, missing="Custom")
        for index, control in enumerate(self.restraints.values()):
            control.set_values(state[index] for state in states)
        show(self.angle, (support.angle or None for support in supports))
        show(self.lifts, (support.lifts for support in supports))
        show_row(self.lifts, bool(supports))
        self.angle.setEnabled(bool(supports))
        self.more.set_in_use(any(s.angle for s in supports) or not states <= dict(_SUPPORTS).keys())

        self.out_of_plane.refresh()

        self._case.refresh()
        fixed, following = (nodal_totals(frame, self.document.case, each) for each in (False, True))
        self._has_both = any(name in fixed and name in following for name in ids)
        show_row(self.which, self._has_both)
        totals = (following if self.which.value() else fixed) if self._has_both else fixed | following
        unloaded = NodalLoad("")
        loads = [totals.get(node.id, unloaded) for node in nodes]
        for key, field in self.forces.items():
            show(field, (value or None for value in set(map(attrgetter(key), loads))))
        follows = {bool(kind) for kind, loaded in enumerate((fixed, following)) if not ids.isdisjoint(loaded)}
        show(self.follows, follows)
        show_row(self.follows, bool(follows) and not self._has_both)
        totals, level = settlement_totals(frame, self.document.case), Settlement("")
        for key, field in self.settlement.items():
            show(field, (getattr(totals.get(name, level), key) or None for name in ids))
        self.settling.setVisible(bool(supports) or not ids.isdisjoint(totals))
        self.settling.set_in_use(not ids.isdisjoint(totals))

    def _settle(self, frame: Frame, **movement: float) -> Frame:
        return change_settlements(frame, self.document.case, self._ids, **movement)

    def _rename(self, frame: Frame, name: str) -> Frame:
        return rename_node(frame, next(iter(self._ids)), name)

    def _reselect(self, name: str) -> None:
        self.document.select(Selection(frozenset([name]), self.document.selection.members))

    def _place(self, frame: Frame, **coordinates: float) -> Frame:
        return place_nodes(frame, self._ids, **coordinates)

    def _set_type(self, frame: Frame, states: tuple[str, ...]) -> Frame:
        return self._restrain(frame, **dict(zip(_DIRECTIONS, states, strict=True)))

    def _restrain(self, frame: Frame, **changes: Any) -> Frame:
        return change_supports(frame, self._ids, **changes)

    def _load(self, frame: Frame, **forces: float) -> Frame:
        case, follows = self.document.case, self.which.value()
        if not self._has_both:
            return change_nodal_loads(frame, case, self._ids, **forces)
        loads = case_loads(frame, case)
        others = [q for q in of_type(NodalLoad, loads) if q.node in self._ids and q.follows != follows]
        frame = set_case_loads(frame, case, (load for load in loads if load not in others))
        frame = change_nodal_loads(frame, case, self._ids, follows=follows, **forces)
        return set_case_loads(frame, case, [*case_loads(frame, case), *others])
