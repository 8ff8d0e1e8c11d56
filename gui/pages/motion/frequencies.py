"""Natural frequencies."""

from ..framework.topic import Topic


class NaturalFrequencies(Topic):
    title, about = "Natural frequencies", ""

    def build(self) -> None:
        self.lay_out()

    def job(self) -> str:
        return "This topic is not available yet."
