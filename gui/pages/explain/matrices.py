"""The assembled matrices, and the coefficients at the selected joints."""

from dataclasses import dataclass

from ....core.analyses.explain.assembly import (
    MOST_FREEDOMS,
    MOST_JOINTS,
    Coefficients,
    assembled,
    coefficients,
)
from ....core.analyses.explain.condensation import Loaded, Matrices
from ....core.errors import listed, named
from ....core.progress import Progress
from ...base.document import Document
from ...base.worker import Job
from ...canvas import Canvas
from ...widgets.basic import Text
from .sheets import (
    MATRICES,
    FactorField,
    Sheet,
    Sheets,
    at_factor,
    in_units,
    labelled,
    matrix_sheet,
    matrix_sheets,
)
from .topic import Topic


@dataclass(frozen=True)
class Answer:
    loaded: Loaded
    assembly: tuple[Matrices, tuple[str, ...]] | None
    at_joints: Coefficients | None


class FrameMatrices(Topic):
    title = "The frame's matrices"
    about = "The assembled stiffness, and the coefficients at the selected joints."
    follows_selection = True

    def __init__(self, document: Document, canvas: Canvas) -> None:
        super().__init__(document, canvas)
        self.factor = FactorField(document)
        self.detail = self.sheets = Sheets((*MATRICES, "Stiffness at joints", "Flexibility at joints"))
        self.summary, self.notes = Text(wrap=True), Text(tone="muted", wrap=True)
        for widget in (
            labelled("Load factor", self.factor),
            labelled("Table", self.sheets.chooser),
            self.summary,
            self.notes,
        ):
            self.column.addWidget(widget)
        self.factor.committed.connect(self.asked)

    def job(self) -> Job | str:
        frame, load, factor = self.document.frame, self.document.load, self.factor.value()
        nodes = sorted(self.document.selection.nodes, key=frame.node_index.__getitem__)

        def work(progress: Progress) -> Answer:
            loaded = Loaded(frame, load, factor, progress)
            at_joints = coefficients(loaded, nodes) if 0 < len(nodes) <= MOST_JOINTS else None
            return Answer(loaded, assembled(loaded), at_joints)

        return work

    def show_answer(self, answer: Answer | None) -> None:
        if answer is None:
            self.summary.say("")
            self.notes.say("")
            self.sheets.offer(())
            return
        loaded, notes = answer.loaded, []
        if answer.assembly is None:
            summary = (
                f"The frame has {len(loaded.joints.free):,} freedoms, too many to list its matrices; the "
                f"limit is {MOST_FREEDOMS}. The coefficients at joints work at any size."
            )
            sheets = [Sheet(summary)] * len(MATRICES)
        else:
            matrices, removed = answer.assembly
            count = len(matrices.labels)
            summary = f"{at_factor(loaded)}. The frame has {count} freedom{'s' * (count != 1)}."
            sheets, notes = matrix_sheets(loaded, matrices, "the frame"), _notes(loaded, matrices, removed)
        if slack := loaded.structure.member_ids(loaded.slack):
            notes.append(f"{named('Tie', slack, 'is', 'are')} slack and left out.")
        self.summary.say(summary)
        self.notes.say("\n\n".join(notes))
        self.sheets.offer([*sheets, *_coefficient_sheets(loaded, answer.at_joints)])


def _notes(loaded: Loaded, matrices: Matrices, removed: tuple[str, ...]) -> list[str]:
    notes = [
        "Elastic plus geometric is the exact matrix to first order in the axial forces. The exact one is "
        "singular at a critical factor, unless no joint moves in that mode."
    ]
    if loaded.structure.rigid.any():
        notes.append(
            "Rigid members add no elastic stiffness, but their axial force counts."
            + f" They remove the freedoms {listed(removed)}, which follow from those listed." * bool(removed)
        )
    if any(label.endswith("′") for label in matrices.labels):
        notes.append("x′ and y′ are along a turned support's own axes.")
    if len(loaded.joints.free) and loaded.joints.free[-1] >= 3 * len(loaded.frame.nodes):
        notes.append(
            "A pinned or sprung end has a freedom of its own: its rotation (rz), or for a stiff spring its "
            "rotation from the joint (twist)."
        )
    return notes


def _coefficient_sheets(loaded: Loaded, found: Coefficients | None) -> list[Sheet]:
    if found is None:
        return [Sheet(f"Select the joints, at most {MOST_JOINTS}.")] * 2
    if not found.labels:
        return [Sheet("The selected joints cannot move. Select others.")] * 2
    theory = f"First order, {in_units(loaded)}."
    stiffness = (
        f"Force for a unit movement, with the others listed held and the rest of the frame free. {theory}"
    )
    if tied := tuple(label for label in found.labels if label not in found.independent):
        stiffness += f" Left out, as rigidly tied to these: {listed(tied)}."
    return [
        matrix_sheet(stiffness, found.independent, found.stiffness),
        matrix_sheet(f"Movement under a unit force or moment. {theory}", found.labels, found.flexibility),
    ]
