"""Bifurcation diagram."""

from ...framework.topic import Topic


class BifurcationDiagram(Topic):
    title, about = "Bifurcation diagram", ""

    def build(self) -> None:
        self.lay_out()

    def job(self) -> str:
        return "This topic is not available yet."
