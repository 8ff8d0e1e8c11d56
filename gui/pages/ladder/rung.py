"""One way to fail, as a button: its factor, kind, place and combination."""

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton

from ....core.analyses.lateral.result import unheld_warning
from ....core.analyses.summary.failures import KINDS
from ....core.analyses.summary.result import Failure
from ....core.errors import named
from ....core.presentation.summary.ladder import describe_failure, describe_place
from ....core.presentation.wording import format_factor
from ...widgets.basic import Line, Text, column, plain_tip, row
from ...widgets.theme import colours

_STEPS: dict[int, int] = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}


class Rung(QAbstractButton):
    stepped = Signal(int)  # an arrow key asks for the rung so many further down

    def __init__(self, *, first: bool) -> None:
        super().__init__()
        self.kind = ""
        self.failure: Failure | None = None
        self.selected = False
        self.factor = Text(scale=2.3 if first else 1.2, bold=True)
        self._factor_width = self.factor.fontMetrics().horizontalAdvance("0.000") + 1
        self.factor.setMinimumWidth(self._factor_width)
        self.title = Text(bold=first, wrap=True)
        self.place, self.proviso = Line(tone="muted"), Line(tone="warning")
        self.caveats = Text(tone="warning", wrap=True)
        self._texts = self.factor, self.title, self.place, self.proviso, self.caveats
        for text in self._texts:
            text.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        heading = row(self.factor, (self.title, 1), spacing=8)
        self.setLayout(
            column(heading, self.place, self.proviso, self.caveats, spacing=0, margins=(6, 1, 4, 3))
        )
        self.proviso.hide()
        self.caveats.hide()
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def present(
        self, failure: Failure, *, lowest: bool, only_load: bool, outdated: bool, scaling: str
    ) -> None:
        """`lowest` says that nothing lower is in sight."""
        self.kind, self.failure = failure.kind, failure
        joints, place = failure.outcome.unheld_joints, describe_place(failure)
        tone = "error" if failure.factor < 1 else "accent" if lowest else ""
        self.factor.say(format_factor(failure.factor), tone)
        self.factor.setMinimumWidth(self._factor_width if failure.factor else 1)  # a mechanism's is 0
        self.title.say(failure.title, "error" if failure.factor < 1 else "")
        # A generated combination's number is enough, where its whole name would hide the place.
        names = failure.load, "" if only_load else failure.load.partition(": ")[0]
        whole, brief = (" · ".join(filter(None, (name, place))) for name in names)
        self.place.say(whole, brief=brief)
        braced = f"{len(joints):,} joints" if joints[2:] else joints and named("joint", joints)
        self.proviso.say(f"Only if braced at {braced}" if joints else "")
        provisos = failure.outcome.provisos
        self.caveats.say("\n".join(each.title for each in provisos))
        sentence = describe_failure(failure)
        sentence = f"{sentence[0].upper()}{sentence[1:]}."
        lines = sentence, failure.outcome.note, scaling, unheld_warning(joints) if joints else ""
        lines += tuple(each.message for each in provisos)
        self.setToolTip(plain_tip("\n".join(filter(None, lines))))
        self.setAccessibleName(sentence)
        self._grey_out(outdated)

    def await_(self, kind: str) -> None:
        """Keep its room, with no figure, until this kind has been looked for again."""
        self.kind, self.failure = kind, None
        self.factor.say("…", "")
        self.title.say(KINDS[kind].title, "")
        self.place.say(" ")
        self.proviso.say(" " * bool(self.proviso.text()))
        self.setToolTip("")
        self.setAccessibleName(f"{KINDS[kind].title}: not known yet")
        self._grey_out(True)

    def select(self, selected: bool) -> None:
        if selected != self.selected:
            self.selected = selected
            self.update()

    def keyPressEvent(self, e: QKeyEvent) -> None:
        if step := _STEPS.get(e.key()):
            self.stepped.emit(step)
        else:
            super().keyPressEvent(e)

    def paintEvent(self, e: QPaintEvent) -> None:
        if not (self.selected or self.underMouse() or self.hasFocus()):
            return
        theme = colours()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            # Grey, since the usual blue would make a failure look safe.
            painter.setBrush(QColor(theme.grid if self.selected else theme.panel))
            painter.setPen(QPen(QColor(theme.muted if self.hasFocus() else theme.border)))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)

    def _grey_out(self, grey: bool) -> None:
        for text in self._texts:
            text.setEnabled(not grey)
