"""The Motion page."""

from collections.abc import Sequence

from ..framework.topic import Topic
from ..framework.topic_page import TopicPage


class MotionPage(TopicPage):
    name, title = "motion", "Motion"
    tip = "Natural frequencies, flutter and pulsating loads"
    details_table = "motion_plots", "Plots", "Ctrl+Shift+8"

    def topic_groups(self) -> Sequence[Sequence[type[Topic]]]:
        from .frequencies import NaturalFrequencies
        from .pulsating import PulsatingLoad
        from .release import PerturbAndRelease

        return [(NaturalFrequencies, PulsatingLoad, PerturbAndRelease)]
