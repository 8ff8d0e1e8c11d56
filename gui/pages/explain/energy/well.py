"""Energy well."""

from ...framework.topic import Topic


class EnergyWell(Topic):
    title, about = "Energy well", ""

    def build(self) -> None:
        self.lay_out()

    def job(self) -> str:
        return "This topic is not available yet."
