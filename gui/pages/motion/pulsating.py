"""Pulsating load."""

from ..framework.topic import Topic


class PulsatingLoad(Topic):
    title, about = "Pulsating load", ""

    def build(self) -> None:
        self.lay_out()

    def job(self) -> str:
        return "This topic is not available yet."
