"""The Explain page."""

from collections.abc import Sequence

from ..framework.topic import Topic
from ..framework.topic_page import TopicPage


class ExplainPage(TopicPage):
    name, title = "explain", "Explain"
    tip = "Why the frame buckles, and what to change"

    def topic_groups(self) -> Sequence[Sequence[type[Topic]]]:
        from .topics import TOPIC_GROUPS

        return TOPIC_GROUPS
