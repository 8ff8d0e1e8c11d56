"""The model check, and every warning about the model or its result."""

from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QPushButton, QScrollArea, QSizePolicy

from ...core.errors import ModelError, SideswayError
from ...core.model.checks import check_model
from ...core.model.findings import Finding
from ..base.document import Selection
from ..widgets.basic import Text, column, holder, plain_caption, plain_tip, push_button, row
from .framework.controller import FollowUp, Job
from .framework.page import Context, ResultPage

MAX_LISTED = 30
MAX_HEIGHT = 170
_BUTTONS_WIDTH = 230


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
        self._messages: list[Text] = []
        self.heading = Text(tone="warning", bold=True)
        self._scroll = _FittedScroll()
        self.setLayout(column(self.heading, self._scroll, spacing=4, margins=(10, 6, 2, 4)))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.hide()
        self.check.changed.connect(self._refresh)
        page.changed.connect(self._follow_result)
        context.buckling.invalidated.connect(self._stop_pointing)

    def follow(self, page: ResultPage) -> None:
        """List this page's warnings after those of the model check."""
        self._page.changed.disconnect(self._follow_result)
        self._page = page
        page.changed.connect(self._follow_result)
        self._stop_pointing()
        self._refresh()

    def _follow_result(self) -> None:
        self._refresh()
        controller, error = self._page.controller, self._page.controller.error
        marks = self._page.marks_refusal and controller.in_front and controller.current
        if marks and isinstance(error, ModelError) and not controller.next_step:
            self._canvas.point_at(error.nodes, error.members)

    def _refresh(self) -> None:
        check = self.check
        findings = [] if check.outdated else list(check.value or [])
        if check.error and not check.outdated:
            findings.append(Finding(f"The model check failed: {check.error}"))
        findings += self._page.findings()
        before, self.listed = self.listed, list({finding.message: finding for finding in findings}.values())
        if _buttons(before) != _buttons(self.listed):
            self._rebuild()
        elif any(old.message != new.message for old, new in zip(before, self.listed, strict=True)):
            for label, finding in zip(self._messages, self.listed, strict=False):
                label.setText(finding.message)
            if self._scroll.sizeHint().height() != self._scroll.height():  # or the whole window is repainted
                self._scroll.updateGeometry()

    def _stop_pointing(self) -> None:
        self._canvas.point_at((), ())

    def _rebuild(self) -> None:
        count = len(self.listed)
        title = "1 warning" if count == 1 else f"{count} warnings"
        self.heading.setText(f"{title}, the first {MAX_LISTED} shown" if count > MAX_LISTED else title)
        rows = holder(layout := column(spacing=4, margins=(0, 0, 6, 4)))
        rows.setObjectName("finding_rows")
        self._messages = [Text(finding.message, wrap=True) for finding in self.listed[:MAX_LISTED]]
        for index, finding in enumerate(self.listed[:MAX_LISTED]):
            layout.addSpacing(6 if index else 0)
            layout.addWidget(self._messages[index])
            buttons = []
            if finding.nodes or finding.members:
                buttons.append(_button("Show", "Point it out on the canvas", partial(self._show, index)))
            if fix := finding.fix:
                buttons.append(
                    _button(fix.label, f"{fix.label}. Undo takes it back.", partial(self._fix, index))
                )
            if sum(button.maximumWidth() for button in buttons) < _BUTTONS_WIDTH:
                layout.addLayout(row(*buttons, None))
            else:
                for button in buttons:
                    layout.addWidget(button)
        if old := self._scroll.takeWidget():
            old.setParent(self)
            old.deleteLater()  # not at once: one of its buttons may be the caller
        self._scroll.setWidget(rows)
        self._scroll.updateGeometry()
        self.setVisible(count > 0)

    def _show(self, index: int) -> None:
        finding = self.listed[index]
        self._document.select(Selection(frozenset(finding.nodes), frozenset(finding.members)))
        selection = self._document.selection  # without the ids that are gone
        self._canvas.point_at(tuple(selection.nodes), tuple(selection.members))

    def _fix(self, index: int) -> None:
        finding = self.listed[index]
        source = self.check if finding in (self.check.value or []) else self._page.controller
        if (fix := finding.fix) and source.current:  # a fix is made for the frame that it was found in
            try:
                self._document.apply(fix.label, fix.apply(self._document.committed))
            except SideswayError as error:
                self._document.notice.emit(str(error))


def _buttons(findings: list[Finding]) -> list[tuple[bool, str | None]]:
    return [(bool(each.nodes or each.members), each.fix and each.fix.label) for each in findings]


def _button(text: str, tip: str, run: partial[None]) -> QPushButton:
    button = push_button("", run)
    button.setText(
        plain_caption(button.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, _BUTTONS_WIDTH))
    )
    button.setToolTip(plain_tip(tip))
    button.setFixedWidth(button.fontMetrics().horizontalAdvance(button.text()) + 18)
    return button


class _FittedScroll(QScrollArea):
    """As tall as its content, up to MAX_HEIGHT."""

    def __init__(self) -> None:
        super().__init__()
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def sizeHint(self) -> QSize:
        content, width = self.widget(), self.width()
        return QSize(width, min(content.heightForWidth(width), MAX_HEIGHT) if content else 0)

    def minimumSizeHint(self) -> QSize:
        return QSize(0, 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.updateGeometry()
