"""The Motion page."""

from collections.abc import Sequence

from ..framework.page import Context
from ..framework.topic import Topic
from ..framework.topic_page import TopicPage


class MotionPage(TopicPage):
    name, title = "motion", "Motion"
    shows = ("flutter",)
    tip = "Natural frequencies, flutter and pulsating loads"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.chooser.activated.connect(self.left_failure)

    def open(self, kind: str | None) -> None:
        from .frequencies import NaturalFrequencies

        if kind:
            self.choose(NaturalFrequencies.title)
        if isinstance(self.topic, NaturalFrequencies):
            self.topic.go_to_critical(bool(kind))
        super().open(kind)

    def topic_groups(self) -> Sequence[Sequence[type[Topic]]]:
        from .frequencies import NaturalFrequencies
        from .pulsating import PulsatingLoad
        from .release import PerturbAndRelease

        return [(NaturalFrequencies, PulsatingLoad, PerturbAndRelease)]
