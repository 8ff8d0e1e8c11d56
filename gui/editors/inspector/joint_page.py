"""The selected joints: position, support and load."""

from functools import partial
from operator import attrgetter
from typing import Any

from ....core.fields import fields_of
from ....core.model.edits.loading.loads import change_nodal_loads, nodal_totals
from ....core.model.edits.properties import change_supports, place_nodes, rename_node
from ....core.model.frame import Frame, Node, Support
from ....core.model.loads import NodalLoad
from ...base.document import Document, Selection
from ...widgets.controls import Choice, Fixity, counted, show
from ...widgets.fields import Field
from ...widgets.form import Page
from ..dialogs.eccentric_load import eccentric_button
from ..dialogs.field_rows import fixity, number_row
from .case_choice import CaseChoice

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
        self.name = Field()
        self._name_row = self.row("Name", self.name)
        self.bind(self.name, "Rename joint", self._rename, self._reselect)
        self.position = {key: number_row(self, self, field)[0] for key, field in fields_of(Node).items()}
        for key, control in self.position.items():
            self.bind(control, "Move joint", partial(self._place, key))

        self.heading("Support")
        self.support = Choice(_SUPPORTS)
        self.row("Type", self.support)
        self.bind(self.support, "Change support", self._set_type)
        self.more = self.fold("Springs and angle")
        self.restraints: dict[str, Fixity] = {}
        for key in _DIRECTIONS:
            self.restraints[key] = control = fixity(self, field := fields_of(Support)[key])
            self.more.form.row(field.label, control)
            self.bind(control, "Change support", partial(self._restrain, key))
        self.angle, _ = number_row(self, self.more.form, fields_of(Support)["angle"], "0")
        self.bind(
            self.angle, "Turn support", lambda frame, angle: self._restrain("angle", frame, angle or 0.0)
        )

        self.heading("Load")
        self._case = CaseChoice(document, self)
        self.forces = {
            key: number_row(self, self, field, "0")[0] for key, field in fields_of(NodalLoad).items()
        }
        for key, field in self.forces.items():
            self.bind(field, "Change load", partial(self._load, key))
        self.add_eccentric = eccentric_button(document, on_members=False)
        self.row("", self.add_eccentric)

    def refresh(self) -> None:
        super().refresh()
        frame, ids = self.document.frame, self.document.selection.nodes
        self._ids = ids
        nodes = [node for node in frame.nodes if node.id in ids]
        self.title.setText("Joint" if len(ids) == 1 else counted(len(ids), "joint"))
        self._name_row.setVisible(len(ids) == 1)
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
        self.angle.setEnabled(bool(supports))
        self.more.set_in_use(any(s.angle for s in supports) or not states <= dict(_SUPPORTS).keys())

        self._case.refresh()
        totals, unloaded = nodal_totals(frame, self.document.case), NodalLoad("")
        loads = [totals.get(node.id, unloaded) for node in nodes]
        for key, field in self.forces.items():
            show(field, (value or None for value in set(map(attrgetter(key), loads))))

    def _rename(self, frame: Frame, name: str) -> Frame:
        return rename_node(frame, next(iter(self._ids)), name)

    def _reselect(self, name: str) -> None:
        self.document.select(Selection(frozenset([name]), self.document.selection.members))

    def _place(self, key: str, frame: Frame, value: float) -> Frame:
        return place_nodes(frame, self._ids, **{key: value})

    def _set_type(self, frame: Frame, states: tuple[str, ...]) -> Frame:
        return change_supports(frame, self._ids, **dict(zip(_DIRECTIONS, states, strict=True)))

    def _restrain(self, key: str, frame: Frame, value: Any) -> Frame:
        return change_supports(frame, self._ids, **{key: value})

    def _load(self, key: str, frame: Frame, value: float | None) -> Frame:
        return change_nodal_loads(frame, self.document.case, self._ids, **{key: value or 0.0})
