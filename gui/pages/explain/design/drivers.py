"""Why it buckles: the part that each member and spring plays in a mode."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from PySide6.QtWidgets import QSpinBox

from .....core.analyses.buckling.analysis import buckle
from .....core.analyses.buckling.following import MAY_FLUTTER
from .....core.analyses.explain.design.participation import Participation, Spring, denoised, participation
from .....core.errors import listed
from .....core.model.frame import MAX_MODES, extent_of
from .....core.presentation.columns import Column
from .....core.presentation.wording import format_factor
from .....core.progress import Progress
from ....base.worker import Job
from ....drawing.overlay import Displaced
from ....widgets.basic import Text
from ....widgets.controls import Choice
from ...framework.topic import Topic, form
from .shading import ObjectTable, Shading

_SENSITIVITY = "The per cent that the factor gains for 1 % more {}, as the axial forces redistribute."
_MEASURES = {
    "net": (
        "Drives or resists",
        "A member drives if its compression does more work than it stores as strain energy. "
        "Those that resist store the rest.",
    ),
    "energy": ("Share of the energy", "Where the mode shape stores its strain energy."),
    "inertia": ("Sensitivity to I", _SENSITIVITY.format("I")),
    "area": ("Sensitivity to area", _SENSITIVITY.format("area (or k, for a spring member)")),
}


@dataclass(frozen=True, eq=False)
class _ModeRoles:
    roles: Participation
    shape: np.ndarray
    joints: np.ndarray


class Drivers(Topic):
    title = "Why it buckles"
    about = "Which members push the frame over, and which hold it back."

    def build(self) -> None:
        self._outcome: _ModeRoles | None = None
        self.mode = QSpinBox(minimum=1, maximum=MAX_MODES)
        self.mode.setKeyboardTracking(False)
        self.measure = Choice([(key, title) for key, (title, _) in _MEASURES.items()])
        self.headline, self.summary = Text(bold=True, wrap=True), Text(wrap=True)
        self.repeated, self.meaning = Text(tone="warning", wrap=True), Text(tone="muted", wrap=True)
        self.detail = self.figures = ObjectTable(self.document)
        fields = form({"Mode": self.mode, "Colour by": self.measure})
        self.lay_out(fields, self.headline, self.summary, self.repeated, self.meaning)
        self.mode.valueChanged.connect(self.request_changed)
        self.measure.committed.connect(self._paint)
        self.document.replaced.connect(self._start_again)

    def _start_again(self) -> None:
        self.mode.setValue(1)

    def job(self) -> Job:
        frame, load, number = self.document.frame, self.document.load, self.mode.value()

        def work(progress: Progress) -> _ModeRoles | str:
            result = buckle(frame, number, load=load, progress=progress)
            if not result.modes:
                return "The frame does not buckle under these loads." + (
                    "" if result.conservative else f" {MAY_FLUTTER.message}"
                )
            if len(result.modes) < number:
                return f"There is no mode {number}: the frame has only {len(result.modes)}."
            return _ModeRoles(
                participation(result, number - 1, progress),
                result.modes[-1].shape(4 * min(number, 8) + 13),
                result.modes[-1].nodes,
            )

        return work

    def clear(self) -> None:
        super().clear()
        self._outcome = None

    def show_result(self, outcome: _ModeRoles | str) -> None:
        if isinstance(outcome, str):
            self.headline.say(outcome)
            return
        self._outcome, found = outcome, outcome.roles
        self.findings = found.result.findings
        result, repeats = found.result, found.sensitivity.repeated
        heading = f"Mode {found.index + 1}, factor {format_factor(result.modes[found.index].factor)}"
        self.headline.say(heading)
        self.summary.say(_summary(found))
        self.repeated.say(
            f"This factor occurs {repeats} times. The shape and its energies are those of one copy. The "
            "sensitivities hold when like members change together: stiffening one alone gains nothing."
            * (repeats > 1)
        )
        objects = [(member.id, None) for member in result.frame.members]
        objects += [(spring.member, spring.node) for spring in found.springs]
        self.figures.fill(f"{heading}, under '{result.load}'.", _columns(found), objects)
        self._paint()

    def _paint(self) -> None:
        if self._outcome is None:
            return
        found, measure = self._outcome.roles, self.measure.value()
        self.meaning.say(_MEASURES[measure][1])
        size = extent_of(found.result.frame)
        shape = Displaced(
            self._outcome.shape, 0.05 * size, "muted", (4, 3), found.result.slack, self._outcome.joints
        )
        self.canvas.show_overlays(shape, _shading(found, measure))


def _shading(found: Participation, measure: str) -> Shading:
    inertia, area = denoised(found.sensitivity.inertia), denoised(found.sensitivity.area)
    values = {"net": found.net, "energy": found.energy, "inertia": inertia, "area": area}[measure]
    show = {"net": _signed_percent, "energy": _percent}.get(measure, _ratio)
    colours = ("error", "shape") if measure == "net" else ("shape", "error")
    words = {"net": ("Drives", "Resists"), "energy": ("Strain energy", "")}.get(
        measure, ("More raises the factor", "More lowers the factor")
    )
    if measure == "net" and not values.any():
        values, show, words = denoised(found.work), _percent, ("Buckles by itself", "")
    key = [(f"{_MEASURES[measure][0]}, mode {found.index + 1}", "text")]
    for word, colour, extreme in zip(words, colours, (values.max(), -values.min()), strict=True):
        if extreme > 0:
            key.append((f"■ {word}: up to {(_ratio if show is _ratio else _percent)(extreme)}", colour))
    if not values.any():
        key.append(("Zero in every member", "muted"))

    def card(index: int) -> list[str]:
        member = found.result.frame.members[index]
        return [
            f"{member.id}: {found.verdict(index).lower()}",
            f"Strain energy {_percent(found.energy[index])}",
            f"Work of axial force {_percent(found.work[index])}",
            *([f"Sensitivity to I {_ratio(inertia[index])}"] * (member.kind == "beam")),
            *(
                [f"Sensitivity to {'k' if member.k else 'A'} {_ratio(area[index])}"]
                * (member.kind != "rigid")
            ),
        ]

    return Shading(values, *colours, key, lambda index: show(values[index]), card)


def _summary(found: Participation) -> str:
    members = found.result.frame.members

    def named(verdict: str, sizes: np.ndarray) -> list[str]:
        order = np.argsort(-np.round(sizes, 7), kind="stable").tolist()
        chosen = [index for index in order if found.verdict(index) == verdict]
        return [members[index].id for index in chosen if sizes[index] >= 0.1 * sizes[chosen[0]]]

    lines = []
    if drivers := named("Drives", found.net):
        lines.append(f"Driven by {listed(drivers, 4)}.")
    elif alone := named("Buckles by itself", found.work):
        lines.append(f"{listed(alone, 4)} buckle{'s' * (len(alone) == 1)} with no help from other members.")
    if resisting := named("Resists", -found.net):
        lines.append(f"Resisted by {listed(resisting, 4)}.")
    listed_as_drivers = set(found.result.modes[found.index].drivers)
    if both := [name for name in resisting if name in listed_as_drivers]:
        lines.append(
            f"Compression in {listed(both, 4)} drives the mode too, but less than the stiffness resists."
        )
    if found.support_energy >= 0.001:
        lines.append(f"Support springs store {_percent(found.support_energy)} of the energy.")
    return "\n".join(lines)


def _spring_name(spring: Spring) -> str:
    if spring.member:
        return f"{'Slip' if spring.direction == 'slip' else 'End spring'} of {spring.member} at {spring.node}"
    return f"Support spring at {spring.node}, {spring.direction}"


def _spring_verdict(spring: Spring) -> str:
    if spring.energy >= 0.001:
        return "Resists"
    return "Shifts the forces" if abs(spring.sensitivity) >= 0.01 else "Little part"


def _columns(found: Participation) -> list[Column]:
    members, springs, change = found.result.frame.members, found.springs, found.sensitivity
    kinds = np.array([member.kind for member in members])

    def figures(values: np.ndarray, has: Any = True, of_springs: Sequence[float] | None = None) -> np.ndarray:
        tail = np.full(len(springs), np.nan) if of_springs is None else of_springs
        return denoised(np.concatenate([np.where(has, values, np.nan), tail]))

    def share(title: str, values: np.ndarray, tip: str) -> Column:
        return Column(f"{title} (%)", 100 * values, tip, lambda value: f"{round(value, 1) + 0.0:.1f}")

    def sensitive(name: str, what: str, values: np.ndarray) -> list[Column]:
        column = Column(f"Sens. {name}", values, _SENSITIVITY.format(what), _ratio)
        return [column] if np.isfinite(values).any() else []

    energy = figures(found.energy, of_springs=[spring.energy for spring in springs])
    stiffness = figures(change.area, kinds == "spring", [spring.sensitivity for spring in springs])
    verdicts = [found.verdict(index) for index in range(len(members))]
    verdicts += map(_spring_verdict, springs)
    return [
        Column("Member or spring", [member.id for member in members] + list(map(_spring_name, springs))),
        Column("Part", verdicts),
        share("Energy", energy, "Share of the strain energy. A member's includes its end springs and slips."),
        share("Work", figures(found.work), "Share of the work of the axial forces; negative in tension."),
        share("Net", figures(found.net), "Work less energy: positive drives, negative resists."),
        *sensitive("I", "I", figures(change.inertia, kinds == "beam")),
        *sensitive("A", "area", figures(change.area, ~np.isin(kinds, ("rigid", "spring")))),
        *sensitive("k", "spring stiffness", stiffness),
        *sensitive("As", "shear area", figures(change.shear_area, change.shear_area != 0)),
        *sensitive("foundation", "foundation modulus", figures(change.foundation, change.foundation != 0)),
    ]


def _percent(share: float) -> str:
    return f"{round(100 * share, 1) + 0.0:.1f} %"


def _signed_percent(share: float) -> str:
    return f"{100 * share:+.1f} %"


def _ratio(value: float) -> str:
    return f"{round(value, 4) + 0.0:.4f}"
