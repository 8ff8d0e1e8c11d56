"""Members shaded by a value, and a table whose rows are selected with their objects."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from .....core.presentation.columns import Column
from ....base.document import Document, Selection
from ....drawing.figure import Figure
from ....drawing.overlay import MemberColours
from ....drawing.painting.labels import Label, Notes
from ....drawing.painting.sheet import Sheet
from ....widgets.table_page import TablePage

MOST_LABELS = 24


@dataclass(frozen=True, eq=False)
class Shading(MemberColours):
    key: Sequence[tuple[str, str]] = ()  # lines, each with a colour of the theme
    label: Callable[[int], str] = field(default=lambda member: "")
    card: Callable[[int], list[str]] = field(default=lambda member: [])

    fades_loads = True

    def draw(self, sheet: Sheet, figure: Figure, notes: Notes) -> None:
        super().draw(sheet, figure, notes)
        notes.key += [(text, getattr(sheet.colours, role)) for text, role in self.key]
        sizes, chords = abs(np.nan_to_num(self.values)), sheet.camera.to_screen(figure.chords)
        notes.avoid(chords)
        for member in np.argsort(-sizes, kind="stable")[:MOST_LABELS].tolist():
            start, run = chords[member, 0], chords[member, 1] - chords[member, 0]
            if sizes[member] > 0.1 * sizes.max() and (length := np.hypot(*run)) > 20:
                ways = np.outer((1, -1), (run[1], -run[0])) / length
                spots = [(start + at * run + 3 * way, way) for at in (0.5, 0.3, 0.7) for way in ways]
                notes.labels.append(Label(self.label(member), sheet.colours.text, spots))

    def probe(self, member: int, at: float) -> list[str]:
        return self.card(member)


class ObjectTable(TablePage):
    """Each row stands for a member or a joint, and is selected with it."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._objects: Sequence[tuple[str | None, str | None]] = ()
        self._picking = False
        self.table.picked.connect(self._pick)
        document.selection_changed.connect(self._mark)

    def fill(
        self, title: str, columns: Sequence[Column], objects: Sequence[tuple[str | None, str | None]]
    ) -> None:
        """`objects` has a member's id or else a joint's for each row."""
        self._objects = objects
        self.table.fill(columns)
        self.describe(title)
        self._mark()

    def clear(self) -> None:
        self.fill("", (), ())

    def _pick(self, items: list[int]) -> None:
        chosen = [self._objects[item] for item in items]
        nodes = frozenset(node for member, node in chosen if node and not member)
        self._picking = True
        self._document.select(Selection(nodes, frozenset(member for member, _ in chosen if member)))
        self._picking = False

    def _mark(self) -> None:
        if not self._picking:
            selection = self._document.selection
            self.table.mark(
                item
                for item, (member, node) in enumerate(self._objects)
                if (member in selection.members if member else node in selection.nodes)
            )
