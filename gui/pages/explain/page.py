"""The Explain page: one topic at a time, computed only while it is in front."""

from collections.abc import Sequence

from PySide6.QtWidgets import QComboBox, QStackedWidget, QVBoxLayout, QWidget

from ....core.model.findings import Finding
from ....core.presentation.wording import describe_error, next_step
from ...base.document import Document
from ...canvas import Canvas
from ...widgets.basic import Text
from ..live import Live
from ..page import DrawerTable, ResultPage
from .topic import Topic


class ExplainPage(ResultPage):
    title = "Explain"

    def __init__(self, document: Document, canvas: Canvas) -> None:
        super().__init__()
        self._document, self._canvas = document, canvas
        self._in_front = False
        self.live = Live(self, secondary=True)
        self.topics: list[Topic] = []  # made when the page is first opened, to keep start-up quick
        self.chooser = QComboBox()
        self.chooser.setAccessibleName("Topic")
        self.about, self.status = Text(tone="muted", wrap=True), Text(wrap=True)
        self.details = QStackedWidget()
        self._no_detail = Text("This topic is all in the panel and on the frame.", "muted")
        self.details.addWidget(self._no_detail)
        self.tables = [
            DrawerTable("details", self.details, "Details", "mdi6.chart-line", "Of this topic", "Ctrl+8")
        ]
        holder = QWidget()
        self._column = QVBoxLayout(holder)
        self._column.setContentsMargins(0, 0, 0, 0)
        self.lay_out([self.chooser, self.about, self.status], [holder])
        self.live.changed.connect(self._show)
        document.changed.connect(self.solve)
        document.load_changed.connect(self.solve)
        document.selection_changed.connect(self._follow_selection)

    @property
    def topic(self) -> Topic:
        return self.topics[self.chooser.currentIndex()]

    def set_in_front(self, in_front: bool) -> None:
        if in_front and not self.topics:
            self._make_topics()
        self._in_front = in_front
        self._turn()

    def _make_topics(self) -> None:
        from .topics import TOPICS

        self.chooser.setMaxVisibleItems(len(TOPICS))
        for kind in TOPICS:
            topic = kind(self._document, self._canvas)
            self.topics.append(topic)
            self.chooser.addItem(topic.title)
            self._column.addWidget(topic)
            if topic.detail:
                self.details.addWidget(topic.detail)
            topic.asked.connect(self.solve)
        self.chooser.currentIndexChanged.connect(self._turn)

    def _turn(self) -> None:
        self.live.clear()
        self._clear_canvas()
        for topic in self.topics:
            topic.show_answer(None)
            topic.setVisible(topic is self.topic)
        self.about.say(self.topic.about)
        self.details.setCurrentWidget(self.topic.detail or self._no_detail)
        if self._in_front and self.topic.detail:
            self.wants_table.emit()
        self.solve()

    def solve(self) -> None:
        if not self._in_front:
            return
        document = self._document
        step = next_step(document.frame, document.load, refused=True)
        job = (
            "Let go to see the answer." if document.previewing else step.detail if step else self.topic.job()
        )
        if isinstance(job, str):
            self.live.clear()
            self.status.say(job, "")
        else:
            self.live.submit(job)
            self._show()

    def _follow_selection(self) -> None:
        if self._in_front and self.topic.follows_selection:
            self.solve()

    def _clear_canvas(self) -> None:
        self._canvas.show_overlays()
        self._canvas.show_shape(None)
        self._canvas.set_slack(())

    def _show(self) -> None:
        if not self._in_front:
            return
        live = self.live
        self._clear_canvas()
        self.topic.show_answer(live.value if live.current else None)
        if live.current and live.error:
            statement = describe_error(live.error)
            self.status.say(statement.detail, statement.tone)
        else:
            self.status.say(
                "Cancelled. F5 starts again." if live.cancelled else "Working…" * live.outdated, "muted"
            )
        self.changed.emit()

    def findings(self) -> Sequence[Finding]:
        live = self.live
        return self.topic.findings(live.value) if live.current and live.value is not None else ()
