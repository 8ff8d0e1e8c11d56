"""The model check, and every warning about the model or its result."""

from collections.abc import Sequence

from PySide6.QtWidgets import QFrame, QSizePolicy, QWidget

from ...core.errors import ModelError, SideswayError
from ...core.model.checks import check_model
from ...core.model.findings import Finding, Severity, ranked
from ...core.model.frame import Frame
from ..base.document import Selection
from ..widgets.basic import column
from ..widgets.finding_list import FindingList
from .framework.controller import FollowUp, Job
from .framework.page import Context, ResultPage


class ModelCheck(FollowUp[list[Finding]]):
    title = ""
    uses_load = needs_result = False

    def job(self) -> Job[list[Finding]]:
        frame = self.frame
        return lambda progress: check_model(frame, progress=progress)


class Findings(QFrame):
    """Takes no room while there is nothing to say."""

    def __init__(self, context: Context, page: ResultPage) -> None:
        super().__init__()
        self.setObjectName("findings")
        self._document, self._canvas, self._page = context.document, context.canvas, page
        self.check = ModelCheck(context.buckling)
        self.listed: list[Finding] = []
        self._of_summary: Sequence[Finding] = ()
        self._textbook: Frame | None = None
        self.list = FindingList()
        self.list.chosen.connect(self._show)
        self.list.fix_asked.connect(self._fix)
        self.setLayout(column(self.list, margins=(2, 2, 2, 2)))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.hide()
        self.check.changed.connect(self.refresh)
        page.changed.connect(self._follow_result)
        context.buckling.invalidated.connect(self._stop_pointing)

    def follow(self, page: ResultPage) -> None:
        """List this page's warnings with those of the model check."""
        self._page.changed.disconnect(self._follow_result)
        self._page = page
        page.changed.connect(self._follow_result)
        self._stop_pointing()
        self.refresh()

    def set_summary(self, findings: Sequence[Finding]) -> None:
        """List these too, whichever page is followed. The caller withdraws them when they are outdated."""
        self._of_summary = findings
        self.refresh()

    def take_as_textbook(self) -> None:
        """Until the open example is saved as the user's own, what is not checked in it is only a note."""
        self._textbook = self._document.example
        self.refresh()

    def _follow_result(self) -> None:
        self.refresh()
        controller, error = self._page.controller, self._page.controller.error
        marks = self._page.marks_refusal and controller.in_front and controller.current
        if marks and isinstance(error, ModelError) and not controller.next_step:
            self._canvas.point_at(error.nodes, error.members)

    def refresh(self) -> None:
        check = self.check
        findings = [] if check.outdated else list(check.value or [])
        if check.error and not check.outdated:
            findings.append(Finding(f"The model check failed: {check.error}"))
        findings += (
            each
            for each in self._page.findings()
            if not any(_covers(wider, each) for wider in self._of_summary)
        )
        textbook = self._textbook is not None and self._textbook is self._document.example
        self.listed = ranked([*findings, *(_as_note(self._of_summary) if textbook else self._of_summary)])
        self.list.set_findings(self.listed)
        self.setVisible(bool(self.listed))
        calm = all(each.severity is Severity.NOTE for each in self.listed)  # no colour of warning
        if self.listed and calm != bool(self.property("calm")):
            self.setProperty("calm", calm)
            for widget in (self, self.list, *self.list.findChildren(QWidget, "finding_rows")):
                widget.style().polish(widget)

    def _stop_pointing(self) -> None:
        self._canvas.point_at((), ())

    def _show(self, finding: Finding) -> None:
        if not (finding.nodes or finding.members):
            self._stop_pointing()
            return
        self._document.select(Selection(frozenset(finding.nodes), frozenset(finding.members)))
        selection = self._document.selection  # without the ids that are gone
        self._canvas.point_at(tuple(selection.nodes), tuple(selection.members))

    def _fix(self, finding: Finding) -> None:
        source = self.check if finding in (self.check.value or []) else self._page.controller
        if (fix := finding.fix) and source.current:  # a fix is made for the frame that it was found in
            try:
                self._document.apply(fix.label, fix.apply(self._document.committed))
                self._document.notice.emit(f"Fixed: {fix.label}. Undo takes it back.")
            except SideswayError as error:
                self._document.notice.emit(str(error))


def _as_note(findings: Sequence[Finding]) -> list[Finding]:
    unchecked = [each for each in findings if each.title.startswith("Not checked")]
    message = "\n".join(["A real frame would need these checks too.", *(each.message for each in unchecked)])
    note = Finding(message, severity=Severity.NOTE, headline="An idealised problem, not a design")
    return [each for each in findings if each not in unchecked] + [note] * bool(unchecked)


def _covers(wider: Finding, finding: Finding) -> bool:
    """The summary repeats some of a page's warnings, naming their combinations or the objects of them all."""
    objects = {*finding.nodes, *finding.members}
    alike = wider.title == finding.title and bool(objects) and objects <= {*wider.nodes, *wider.members}
    return wider.message.endswith(finding.message) or (alike and not finding.fix)
