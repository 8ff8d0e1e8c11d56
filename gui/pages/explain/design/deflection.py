"""Where a deflection comes from, by virtual work; and where the strain energy lies."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from .....core.analyses.explain.design.contributions import (
    Contributions,
    deflection_contributions,
    energy_contributions,
)
from .....core.analyses.static.analysis import static
from .....core.presentation.columns import Column
from .....core.progress import Progress
from .....core.units.quantities import Quantity, format_number, format_quantity, shown_unit
from ....base.document import Selection
from ....base.worker import Job
from ....drawing.figure import Figure
from ....drawing.overlay import MemberColours, Overlay
from ....drawing.painting.labels import Label, Notes, around
from ....drawing.painting.sheet import Sheet
from ....widgets.basic import Text
from ....widgets.controls import Choice
from ....widgets.table_page import TablePage
from ...framework.topic import Topic, form

_ELASTIC = ("Bending", "Shear", "Axial", "Springs")
_PARTS = (*_ELASTIC, "Imposed strain", "Settlement")
_MOST_LABELS = 12


class Deflection(Topic):
    title = "Where a deflection comes from"
    about = "First order, by virtual work. Select a joint; otherwise it is the one that moves most."
    follows_selection = True

    def build(self) -> None:
        self._node: str | None = None
        self._origins: Contributions | None = None
        self.split = Choice(
            [
                (None, "Largest movement"),
                ("x", "Movement in x"),
                ("y", "Movement in y"),
                ("rz", "Rotation"),
                ("energy", "Strain energy"),
            ]
        )
        self.split.set_value(None)
        self.sums, self.remark = QWidget(), Text(tone="muted", wrap=True)
        grid = QGridLayout(self.sums)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(0, 1)
        self.lines = [
            [Text(bold=line >= len(_PARTS), wrap=not place) for place in range(3)]
            for line in range(len(_PARTS) + 2)
        ]
        for line, texts in enumerate(self.lines):
            for place, text in enumerate(texts):
                grid.addWidget(
                    text, line, place, Qt.AlignmentFlag.AlignRight if place else Qt.AlignmentFlag(0)
                )
        self.lay_out(form({"Split": self.split}), self.sums, self.remark)
        self.detail = self.page = TablePage()
        self.split.committed.connect(self.request_changed)
        self.page.table.picked.connect(self._select)

    def job(self) -> Job | str:
        frame, selection, load = self.document.frame, self.document.selection, self.document.load
        split = self.split.value()
        if len(selection.nodes) == 1:
            (self._node,) = selection.nodes
        elif selection.nodes or not selection.members or self._node not in frame.node_index:
            self._node = None  # a look at a member keeps the joint
        node, known = self._node, self._origins and self._origins.result

        def work(progress: Progress) -> Contributions:
            current = known and known.frame is frame and known.load == load
            result = known if known and current else static(frame, load=load, progress=progress)
            found = (
                energy_contributions(result)
                if split == "energy"
                else deflection_contributions(result, node, split)
            )
            _ = result.findings  # found here, off the GUI thread
            return found

        return work

    def clear(self) -> None:
        super().clear()
        self._origins = None
        self.sums.hide()

    def show_result(self, origins: Contributions) -> None:
        self._origins, self.findings = origins, origins.result.findings
        self.sums.show()
        self.remark.say(_remark(origins))
        frame, parts = origins.result.frame, _parts(origins)
        sums = [*zip(_PARTS, parts.sum(1), strict=True), ("Sum", origins.shares.total)]
        for texts, (name, value) in zip(self.lines, [*sums, (_subject(origins), origins.whole)], strict=True):
            value = value if abs(value) > 1e-10 * abs(parts).sum() else 0.0
            share = f"{100 * value / origins.whole:z.1f} %" if origins.whole and name in _PARTS else ""
            for text, words in zip(texts, (name, _written(origins, value), share), strict=True):
                text.setText(words)
                text.setVisible(name not in _PARTS or name in _shown(origins))
        self._fill(origins, parts)
        self.canvas.set_slack(origins.result.slack)
        values = origins.shares.members * (np.sign(origins.whole) or 1)
        self.canvas.show_overlays(MemberColours(values), _Figures(origins))
        self.page.table.mark(
            np.flatnonzero(
                [frame.members[row].id in self.document.selection.members for row in self._members()]
            )
        )

    def _members(self) -> list[int]:
        """The member in each row of the table, the greatest part first. Supports follow them."""
        return np.argsort(-abs(self._origins.shares.members), kind="stable").tolist() if self._origins else []

    def _fill(self, origins: Contributions, parts: np.ndarray) -> None:
        frame, members = origins.result.frame, self._members()
        unit, scale = shown_unit(_quantity(origins), frame.units)
        joints = np.flatnonzero(parts[:, len(members) :].any(0))
        names = [frame.members[row].id for row in members] + [
            f"Support at {frame.nodes[j].id}" for j in joints
        ]
        parts = parts[:, [*members, *(len(members) + joints)]]
        totals = parts.sum(0)
        self.page.table.fill(
            [
                Column("Member", names),
                *(Column(f"{name} ({unit})", parts[_PARTS.index(name)] * scale) for name in _shown(origins)),
                Column(f"Total ({unit})", totals * scale),
                Column("Share (%)", 100 * totals / (origins.whole or np.nan), show="{:z.1f}".format),
            ]
        )
        total = _written(origins, origins.whole)
        self.page.describe(f"{_subject(origins)}: {total}. First order, under '{origins.result.load}'.")

    def _select(self, items: list[int]) -> None:
        if self._origins:
            members, rows = self._origins.result.frame.members, self._members()
            if names := frozenset(members[rows[item]].id for item in items if item < len(rows)):
                self.document.select(Selection(members=names))


def _parts(origins: Contributions) -> np.ndarray:
    """(parts, members and then joints)."""
    shares, none = origins.shares, 0 * origins.shares.supports
    in_members = shares.bending, shares.shear, shares.axial, shares.springs, shares.imposed, 0 * shares.axial
    return np.hstack([in_members, [none, none, none, shares.supports, none, shares.settlements]])


def _shown(origins: Contributions) -> list[str]:
    """Where anything is imposed, only the parts that count, so that the table fits."""
    counting = [name for name, part in zip(_PARTS, _parts(origins), strict=True) if part.any()]
    return list(_ELASTIC) if set(counting) <= set(_ELASTIC) else counting


def _quantity(origins: Contributions) -> Quantity:
    if origins.watch is None:
        return Quantity.MOMENT
    return Quantity.ROTATION if origins.watch.direction == "rz" else Quantity.DISPLACEMENT


def _written(origins: Contributions, value: float) -> str:
    return format_quantity(value, _quantity(origins), origins.result.frame.units)


def _subject(origins: Contributions) -> str:
    if (watch := origins.watch) is None:
        return "External work"
    return (
        f"'{watch.node}' turns" if watch.direction == "rz" else f"'{watch.node}' moves in {watch.direction}"
    )


def _remark(origins: Contributions) -> str:
    lines = []
    if origins.watch and not origins.whole:
        lines.append("The joint does not move that way under these loads.")
    causes = "temperature and prestress, where the frame restrains them", "the settling supports"
    for cause, work in zip(causes, origins.imposed_work, strict=True):
        if work:
            lines.append(f"The external work includes {_written(origins, work)} by {cause}.")
    if origins.shares.imposed.any():
        lines.append(
            "Imposed strain is that of temperature and prestress, were the members free. The forces that "
            "they cause count under the other parts."
        )
    if not origins.result.frame.shear_deformation:
        lines.append("Shear deformation is off in this model.")
    if critical := origins.result.critical_factor:
        lines.append(f"Second-order effects are left out; the critical factor is {format_number(critical)}.")
    return " ".join(lines)


@dataclass(frozen=True, eq=False)
class _Figures(Overlay):
    """The greatest parts in figures, the joint in question, and the key to the colours."""

    origins: Contributions

    fades_loads = True

    def draw(self, sheet: Sheet, figure: Figure, notes: Notes) -> None:
        origins, colours = self.origins, sheet.colours
        frame, values = origins.result.frame, origins.shares.members
        against = values * (np.sign(origins.whole) or 1) < 0
        if watch := origins.watch:
            pixel = sheet.camera.to_screen(frame.coordinates[frame.node_index[watch.node]])
            sheet.dots(pixel[None], 9, colours.accent_wash, colours.text)
            text = f"{_subject(origins)}: {_written(origins, origins.whole)}"
            notes.labels.append(Label(text, colours.text, around(pixel, 9)))
        notes.key.append(("Adds to the movement" if watch else "Strain energy", colours.shape))
        if against.any():
            notes.key.append(("Takes from it", colours.error))
        middles = sheet.camera.to_screen(figure.chords).mean(1)
        for row in np.argsort(-abs(values))[: min(_MOST_LABELS, sheet.most_labels)]:
            if abs(values[row]) > 1e-3 * abs(values).max():
                colour = colours.error if against[row] else colours.shape
                notes.labels.append(
                    Label(_written(origins, float(values[row])), colour, around(middles[row], 5))
                )

    def probe(self, member: int, at: float) -> list[str]:
        parts = zip(_PARTS, _parts(self.origins)[:, member], strict=True)
        lines = [f"{name} {_written(self.origins, value)}" for name, value in parts if value]
        return [self.origins.result.frame.members[member].id, *(lines or ["No part in it"])]
