"""Warnings, by their headlines. A click opens one to its whole message."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractButton, QFrame, QPushButton, QScrollArea, QSizePolicy, QWidget

from ...core.model.findings import Finding, Severity
from .basic import Text, column, holder, icon, plain_caption, plain_tip, row
from .theme import colours

MAX_LISTED = 30
_LINES_IN_SIGHT = 7
_TALLEST_DETAIL = 150
_MARKS = {  # an icon, its colour, and what a screen reader calls it
    Severity.UNSAFE: ("mdi6.alert-octagon", "error", "May be unsafe"),
    Severity.CAUTION: ("mdi6.alert", "warning", "Caution"),
    Severity.NOTE: ("mdi6.information-outline", "muted", "Note"),
}
_INDENT = 22


class Line(QAbstractButton):
    """A mark and a title, which wraps to a second line before it is cut short."""

    stepped = Signal(int)
    wrapped = Signal()  # its height has changed

    def __init__(self) -> None:
        super().__init__()
        self.finding = Finding("")
        self.shown = [""]
        self.setCheckable(True)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def set_finding(self, finding: Finding) -> None:
        self.finding = finding
        self.setText(plain_caption(finding.title))
        self.setToolTip(plain_tip(finding.message))
        self.setAccessibleDescription(f"{_MARKS[finding.severity][2]}. {finding.message}")
        self._wrap()

    def _wrap(self) -> None:
        metrics, room, words = self.fontMetrics(), self.width() - _INDENT - 2, self.finding.title.split()
        count = len(words)
        while count > 1 and metrics.horizontalAdvance(" ".join(words[:count])) > room:
            count -= 1
        parts = (" ".join(part) for part in (words[:count], words[count:]) if part)
        before = len(self.shown)
        self.shown = [metrics.elidedText(part, Qt.TextElideMode.ElideRight, room) for part in parts] or [""]
        if len(self.shown) != before:
            self.updateGeometry()
            self.wrapped.emit()
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._wrap()

    def sizeHint(self) -> QSize:
        return QSize(100, len(self.shown) * self.fontMetrics().height() + 5)

    def keyPressEvent(self, e: QKeyEvent) -> None:
        if e.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self.stepped.emit(1 if e.key() == Qt.Key.Key_Down else -1)
        elif e.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(e)

    def paintEvent(self, e: QPaintEvent) -> None:
        shades, (mark, role, _) = colours(), _MARKS[self.finding.severity]
        with QPainter(self) as painter:
            if self.underMouse() or self.hasFocus():
                painter.setPen(QColor(shades.accent if self.hasFocus() else shades.border))
                painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            icon(mark, getattr(shades, role)).paint(painter, QRect(3, (self.height() - 16) // 2, 16, 16))
            room = self.rect().adjusted(_INDENT, 0, -2, 0)
            painter.setPen(QColor(shades.muted if self.finding.severity is Severity.NOTE else shades.text))
            painter.drawText(room, Qt.AlignmentFlag.AlignVCenter, "\n".join(self.shown))


class _Entry(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.line, self.fix, self.detail = Line(), QPushButton("Fix"), Text(wrap=True)
        self.fix.setFixedSize(self.fontMetrics().horizontalAdvance("Fix") + 14, self.line.sizeHint().height())
        self.fix.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.detail.setContentsMargins(_INDENT, 0, 4, 4)
        self.setLayout(column(row((self.line, 1), self.fix, spacing=2), self.detail, spacing=0))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """The list grows upwards, so a second click lands on the detail."""
        if event.button() == Qt.MouseButton.LeftButton and self.line.isChecked():
            self.line.click()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        event.accept()

    def set_finding(self, finding: Finding, opened: bool) -> None:
        fix = finding.fix
        if finding != self.line.finding:
            self.line.set_finding(finding)
            self.detail.setText(finding.message + (f"\nFix: {fix.label}." if fix else ""))
            self.fix.setToolTip(plain_tip(f"{fix.label}. Undo takes it back." if fix else ""))
            self.fix.setAccessibleName(fix.label if fix else "")
        self.fix.setVisible(fix is not None)
        self.line.setChecked(opened)
        self.detail.setVisible(opened)


class FindingList(QScrollArea):
    """As tall as its lines and the one that is open. It scrolls only when there are many."""

    chosen = Signal(object)  # a Finding
    fix_asked = Signal(object)

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._findings: Sequence[Finding] = ()
        self._opened: int | None = None
        self._entries: list[_Entry] = []  # kept and filled anew, so that a drag builds no widgets
        self._more = Text(tone="muted")
        self._column = column(self._more, spacing=0)
        self._rows = holder(self._column)
        self._rows.setObjectName("finding_rows")
        self.setWidget(self._rows)

    @property
    def lines(self) -> list[Line]:
        return [entry.line for entry in self._entries[: len(self._findings)]]

    def set_findings(self, findings: Sequence[Finding]) -> None:
        """The open one stays open while it is listed, even if a number in it changes."""
        if self._opened is not None:
            subjects, subject = [_subject(each) for each in findings], _subject(self._findings[self._opened])
            self._opened = subjects.index(subject) if subject in subjects[:MAX_LISTED] else None
        self._findings = findings
        while len(self._entries) < min(len(findings), MAX_LISTED):
            self._add_entry()
        left = len(findings) - MAX_LISTED
        self._more.say(f"And {left} more, none more serious than these." if left > 0 else "")
        self._fill()

    def _add_entry(self) -> None:
        index, entry = len(self._entries), _Entry()
        entry.line.clicked.connect(partial(self._click, index))
        entry.line.stepped.connect(partial(self._step, index))
        entry.line.wrapped.connect(self.updateGeometry)
        entry.fix.clicked.connect(partial(self._ask_fix, index))
        self._column.insertWidget(index, entry)
        self._entries.append(entry)

    def _fill(self) -> None:
        for index, entry in enumerate(self._entries):
            if listed := index < len(self._findings):
                entry.set_finding(self._findings[index], index == self._opened)
            entry.setVisible(listed)
        if self.sizeHint().height() != self.height():  # or the whole window is repainted
            self.updateGeometry()

    def _click(self, index: int, _checked: bool = False) -> None:
        self._opened = None if index == self._opened else index
        self._fill()
        self.chosen.emit(self._findings[index])

    def _ask_fix(self, index: int, _checked: bool = False) -> None:
        self.fix_asked.emit(self._findings[index])

    def _step(self, index: int, step: int) -> None:
        if 0 <= index + step < len(lines := self.lines):
            lines[index + step].setFocus()
            self.ensureWidgetVisible(lines[index + step], 0, 0)

    def sizeHint(self) -> QSize:
        lines, width = self.lines[:_LINES_IN_SIGHT], self.width()
        height = sum(line.sizeHint().height() for line in lines)
        if self._opened is not None:
            # A scroll bar that shows for a moment narrows the text, and would then be needed for good.
            narrowed = width - self.verticalScrollBar().sizeHint().width()
            height += min(self._entries[self._opened].detail.heightForWidth(narrowed), _TALLEST_DETAIL)
        return QSize(width, height)

    def minimumSizeHint(self) -> QSize:
        return QSize(0, 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.updateGeometry()


def _subject(finding: Finding) -> object:
    """What stays of a warning as its numbers follow a drag."""
    return finding.nodes, finding.members, "".join(filter(str.isalpha, finding.title))
