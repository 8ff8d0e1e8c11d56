"""What the user chooses for a report, and what is known of the model's file."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..drawing.section_view import PLAIN_VIEW, SectionView
from .parts import PARTS

if TYPE_CHECKING:
    from ...core.model.frame import Frame

PAPERS = ("A4", "Letter")


def usual_parts(frame: "Frame") -> frozenset[str]:
    from ...core.model.motion import concerns_motion  # asking for help must load no model

    moves = concerns_motion(frame)
    return frozenset(name for name, p in PARTS.items() if not p.on_request and (moves or not p.of_motion))


@dataclass(frozen=True)
class Options:
    project: str = ""
    job: str = ""
    author: str = ""
    checker: str = ""
    date: str = ""
    logo: str = ""  # the path of an image
    paper: str = PAPERS[0]
    parts: frozenset[str] | None = None  # None for the `usual_parts`
    load: str | None = None  # the one to detail, in place of those that govern
    all_loads: bool = False  # detail every combination, or every case if there are no combinations
    modes: int = 4
    view: SectionView = PLAIN_VIEW  # of the drawing of the frame
    all_working: bool = False  # of every member, not only the worst of each section

    def parts_for(self, frame: "Frame") -> frozenset[str]:
        return usual_parts(frame) if self.parts is None else self.parts


@dataclass(frozen=True)
class Source:
    name: str
    digest: str | None = None  # SHA-256 of the file; None if there is no file
    modified: bool = False  # the model differs from that file
