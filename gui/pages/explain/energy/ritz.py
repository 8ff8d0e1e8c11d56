"""Rayleigh-Ritz."""

from ...framework.topic import Topic


class RayleighRitz(Topic):
    title, about = "Rayleigh-Ritz", ""

    def build(self) -> None:
        self.lay_out()

    def job(self) -> str:
        return "This topic is not available yet."
