"""The properties of the whole model, shown while nothing is selected."""

from typing import get_args

from msgspec.structs import replace

from ....core.model.edits.loading.loads import case_loads, set_self_weight
from ....core.model.edits.restraints import BRACING, bracing_of, set_bracing
from ....core.model.frame import Frame
from ....core.model.loads import SelfWeight
from ....core.model.new_model import change_units
from ....core.units.systems import UNIT_SYSTEMS, ForceUnit, LengthUnit, Units
from ...base.document import Document
from ...widgets.basic import push_button
from ...widgets.controls import Choice, Tick, counted
from ...widgets.fields import TitleField
from ...widgets.form import Page
from ..dialogs.imperfection import ImperfectionForm
from ..dialogs.materials import MaterialDialog
from ..dialogs.sections import SectionDialog
from .case_choice import CaseChoice


class ModelPage(Page):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.heading("Model")
        self.title = self.field("", TitleField(blank="Title"))
        self.title.setAccessibleName("Title")
        self.bind(self.title, "Change title", lambda frame, title: replace(frame, title=title))
        self.units = Choice(UNIT_SYSTEMS)
        self.row("Units", self.units, tip="Every number is converted; the structure stays the same")
        self.bind(self.units, "Change units", change_units)
        self.sections = push_button("Sections…", lambda: SectionDialog(document, self).open())
        self.materials = push_button("Materials…", lambda: MaterialDialog(document, self).open())
        self.row("", self.sections, self.materials)

        self.bracing = Choice([(key, name) for key, (name, _) in BRACING.items()])
        self.row("Bracing", self.bracing, tip="What holds the frame out of its plane")
        self.bind(self.bracing, "Change bracing", set_bracing)
        self._bracing_means = self.text()

        self.more = self.fold("Other units, shear deformation")
        self.length = self.more.form.field("Length", Choice([(name, name) for name in get_args(LengthUnit)]))
        self.force = self.more.form.field("Force", Choice([(name, name) for name in get_args(ForceUnit)]))
        self.bind(self.length, "Change units", lambda f, name: change_units(f, Units(name, f.units.force)))
        self.bind(self.force, "Change units", lambda f, name: change_units(f, Units(f.units.length, name)))
        self.shear = Tick("Include shear deformation")
        self.more.form.row("", self.shear, tip="Acts on beams whose section has a shear area As")
        self.bind(self.shear, "Change shear deformation", lambda f, on: replace(f, shear_deformation=on))
        self.shear_gap = self.more.form.text(role="warning")

        self.heading("Loads")
        self._case = CaseChoice(document, self)
        self.self_weight = Tick("Self weight in this case")
        self.row("", self.self_weight, tip="Unit weight × area of every member, downward")
        self.bind(self.self_weight, "Change self weight", lambda f, on: set_self_weight(f, document.case, on))
        self.imperfection_fold = self.fold("Imperfection")
        self.imperfection = self.imperfection_fold.form.append(
            ImperfectionForm(self, lambda: [document.load] if document.load else [], brief=True)
        )
        self.rows.addSpacing(8)
        self._hint = self.text()

    def refresh(self) -> None:
        super().refresh()
        frame = self.document.frame
        self.title.set_value(frame.title)
        self.units.set_value(frame.units, missing=f"{frame.units.length}, {frame.units.force}")
        self.bracing.set_value(bracing_of(frame))
        self._bracing_means.setText(BRACING[bracing_of(frame)][1])
        self.length.set_value(frame.units.length)
        self.force.set_value(frame.units.force)
        self.shear.setChecked(frame.shear_deformation)
        unaffected = _beams_without_shear_area(frame) if frame.shear_deformation else 0
        self.shear_gap.setText(f"It does not act on {counted(unaffected, 'beam')} whose section has no As.")
        self.shear_gap.setVisible(unaffected > 0)
        self.more.set_in_use(frame.shear_deformation)
        self._case.refresh()
        self.self_weight.setChecked(SelfWeight() in case_loads(frame, self.document.case))
        load = self.document.load
        self.imperfection.refresh()
        self.imperfection_fold.setVisible(load is not None)
        self.imperfection_fold.set_in_use(
            any(item.imperfection for item in frame.combinations if item.id == load)
        )
        size = f"{counted(len(frame.members), 'member')}, {counted(len(frame.nodes), 'joint')}."
        self._hint.setText(
            f"{size} Select some to edit them here." if frame.nodes else "Nothing is drawn yet."
        )


def _beams_without_shear_area(frame: Frame) -> int:
    having = {section.id for section in frame.sections if section.As}
    return sum(member.kind == "beam" and member.section not in having for member in frame.members)
