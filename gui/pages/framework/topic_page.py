"""A page that shows one topic at a time, computed only while it is in front."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtWidgets import QComboBox, QStackedWidget

from ....core.model.findings import Finding
from ....core.presentation.wording import describe_error, next_step
from ...widgets.basic import Text, column, holder
from .controller import FOLLOW_UP_MS, Controller, Job
from .page import Context, DrawerTable, ResultPage
from .topic import Topic


class TopicController(Controller[Any]):
    obeys_live_solve = False
    delay_ms = FOLLOW_UP_MS
    topic: Topic | None = None
    instruction = ""  # what the user must do before there is a job

    def request(self) -> object:
        return self.topic, self.document.selection if self.topic and self.topic.follows_selection else None

    def job(self) -> Job[Any] | None:
        step = next_step(self.frame, self.load, refused=True)
        if self.topic and not self.topic.needs_loads and self.frame.members and self.frame.supports:
            step = None
        job = step.detail if step else self.topic.job() if self.topic else ""
        self.instruction = job if isinstance(job, str) else ""
        return None if isinstance(job, str) else job


class TopicPage(ResultPage):
    """A subclass gives its `topic_groups`."""

    marks_refusal = False
    controller: TopicController

    def __init__(self, context: Context) -> None:
        super().__init__(context, TopicController(context.scheduler))
        self.topics: list[Topic] = []  # made when the page is first opened, to keep start-up quick
        self.chooser = QComboBox()
        self.chooser.setAccessibleName("Topic")
        self.about, self.status = Text(tone="muted", wrap=True), Text(wrap=True)
        self.details = QStackedWidget()
        self._no_detail = Text("This topic is all in the panel and on the frame.", "muted")
        self.details.addWidget(self._no_detail)
        tip = "The plots or tables of the topic on the Motion or Explain page"
        self.tables = [DrawerTable("details", self.details, "Details", "mdi6.chart-line", tip, "Ctrl+8")]
        self._column = column()
        self.lay_out([self.chooser, self.about, self.status], [holder(self._column)])
        self.controller.invalidated.connect(self.changed)
        context.document.selection_changed.connect(self._follow_selection)

    def topic_groups(self) -> Sequence[Sequence[type[Topic]]]:
        """In the order of the page's list, which has a line between groups."""
        raise NotImplementedError

    @property
    def topic(self) -> Topic:
        return self.topics[self.chooser.currentData()]

    def choose(self, title: str) -> None:
        self._make_topics()
        self.chooser.setCurrentIndex(self.chooser.findText(title))

    def set_in_front(self, in_front: bool) -> None:
        self._make_topics()
        self.controller.in_front = in_front
        self._turn()

    def _make_topics(self) -> None:
        if self.topics:
            return
        for group in self.topic_groups():
            if self.topics:
                self.chooser.insertSeparator(self.chooser.count())
            for kind in group:
                topic = kind(self.context.document, self.context.canvas)
                self.chooser.addItem(topic.title, len(self.topics))
                self.topics.append(topic)
                self._column.addWidget(topic)
                if topic.detail:
                    self.details.addWidget(topic.detail)
                topic.request_changed.connect(self.solve)
                topic.state_changed.connect(self.changed)
                topic.left_failure.connect(self.left_failure)
        self.chooser.setMaxVisibleItems(self.chooser.count())
        self.chooser.currentIndexChanged.connect(self._turn)

    def _turn(self) -> None:
        self.controller.topic, self.controller.instruction = self.topic, ""
        self.controller.clear()
        for topic in self.topics:
            topic.clear()
            topic.setVisible(topic is self.topic)
        self.player = self.topic.player
        self.about.say(self.topic.about)
        self.details.setCurrentWidget(self.topic.detail or self._no_detail)
        if self.controller.in_front and self.topic.detail:
            self.wants_table.emit()
        self.solve()

    def solve(self) -> None:
        if self.controller.may_start():
            self.controller.solve()

    def _follow_selection(self) -> None:
        if self.controller.in_front and self.topic.follows_selection:
            self.controller.update()

    def show_result(self) -> None:
        controller = self.controller
        self.context.canvas.clear_results()
        if controller.current and controller.value is not None:
            self.topic.show_result(controller.value)
        else:
            self.topic.clear()
        if controller.current and controller.error:
            statement = describe_error(controller.error)
            self.status.say(statement.detail, statement.tone)
        elif controller.document.previewing:
            self.status.say("Let go to see the result.", "")
        elif controller.instruction:
            self.status.say(controller.instruction, "")
        elif controller.cancelled:
            self.status.say("Cancelled. F5 starts again.", "muted")
        else:
            self.status.say("Working…" if controller.outdated else "", "muted")

    def caption(self) -> str:
        return self.topic.caption()

    def findings(self) -> Sequence[Finding]:
        return self.context.summary.without_repeats(self.topic.findings) if self.controller.current else ()
