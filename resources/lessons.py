"""Examples that open on a topic of the Motion or Explain page, with what to try there."""

from dataclasses import dataclass
from pathlib import Path

from . import EXAMPLES


@dataclass(frozen=True)
class Lesson:
    title: str
    example: str
    page: str
    topic: str
    advice: str
    nodes: tuple[str, ...] = ()  # selected as it opens
    members: tuple[str, ...] = ()

    @property
    def path(self) -> Path:
        return EXAMPLES / f"{self.example}.sway"


LESSONS: dict[str, tuple[Lesson, ...]] = {}
