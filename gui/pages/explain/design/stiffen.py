"""What should I stiffen? A ranking by gain for mass, and sections that reach a target factor."""

from dataclasses import dataclass
from math import isfinite

import numpy as np

from .....core.analyses.buckling.analysis import buckle
from .....core.analyses.buckling.following import MAY_FLUTTER
from .....core.analyses.explain.design.stiffening import (
    MAX_STEPS,
    Proposal,
    Ranking,
    propose,
    rank,
)
from .....core.errors import listed
from .....core.fem.structure.masses import STEEL_DENSITY
from .....core.model.findings import Finding
from .....core.presentation.columns import Column
from .....core.presentation.wording import format_factor
from .....core.progress import Progress
from .....core.units.quantities import Quantity, format_mass, format_number, format_quantity, mass_unit
from ....base.worker import Job
from ....widgets.basic import Text, push_button
from ...framework.topic import Topic, form
from .shading import ObjectTable, Shading

_MOST_LINES = 5
_GROWTH = "The ranking takes a section to grow in all its dimensions alike, so that I goes with A²."


@dataclass(frozen=True, eq=False)
class _Advice:
    ranking: Ranking
    proposal: Proposal | None

    @property
    def offer(self) -> Proposal | None:
        """A proposal that can be applied."""
        return self.proposal if self.proposal and self.proposal.reached and self.proposal.changes else None


class Stiffen(Topic):
    title = "What should I stiffen?"
    about = "Where added material raises the lowest factor most."

    def build(self) -> None:
        self._offer: Proposal | None = None
        self.target = self.factor_field("None", _check_target)
        self.headline, self.summary = Text(bold=True, wrap=True), Text(wrap=True)
        self.notes = Text(tone="muted", wrap=True)
        self.apply = push_button("Apply these sections", self._apply)
        self.detail = self.figures = ObjectTable(self.document)
        self.lay_out(
            form({"Target factor": self.target}), self.headline, self.summary, self.apply, self.notes
        )

    def job(self) -> Job:
        frame, load, target = self.document.frame, self.document.load, self.target.value()

        def work(progress: Progress) -> _Advice | str:
            result = buckle(frame, 1, load=load, progress=progress)
            if not result.modes:
                return "The frame does not buckle under these loads." + (
                    "" if result.conservative else f" {MAY_FLUTTER.message}"
                )
            return _Advice(rank(result, progress), propose(result, target, progress) if target else None)

        return work

    def clear(self) -> None:
        super().clear()
        self._offer = None
        self.apply.hide()

    def show_result(self, advice: _Advice | str) -> None:
        if isinstance(advice, str):
            self.headline.say(advice, "")
            return
        self._offer, self.findings = advice.offer, _findings(advice)
        self.apply.setVisible(self._offer is not None)
        ranking, proposal = advice.ranking, advice.proposal
        frame, now = ranking.result.frame, format_factor(ranking.result.modes[0].factor)
        if offer := self._offer:
            reached = format_factor(offer.factor) if isfinite(offer.factor) else "no buckling"
            self.headline.say(
                f"{now} → {reached} for {format_mass(offer.added_mass, frame.units)} more", "accent"
            )
            self.summary.say(_describe_changes(offer))
        elif proposal and not proposal.reached:
            blocked = proposal.obstacles and not proposal.gave_up
            verdict = "cannot be reached with the sections at hand" if blocked else "was not reached"
            self.headline.say(f"{format_number(proposal.target, 6)} {verdict}", "warning")
            self.summary.say(_describe_failure(proposal))
        else:
            self.headline.say(f"The factor is {now}" + ", which meets the target" * bool(proposal), "")
            self.summary.say(_describe_ranking(ranking))
        self.notes.say(" ".join(_notes(advice)))
        title = f"Under '{ranking.result.load}', the best first. {_GROWTH}"
        self.figures.fill(
            title, _columns(advice), [(frame.members[index].id, None) for index in ranking.order]
        )
        self.canvas.show_overlays(_shading(advice))

    def _apply(self) -> None:
        # A click takes the focus from the field, and a newly typed target withdraws the offer.
        if offer := self._offer:
            self.document.apply(f"Stiffen to a factor of {format_number(offer.target)}", offer.result.frame)


def _findings(advice: _Advice) -> list[Finding]:
    present = advice.ranking.result.findings
    known = {finding.message for finding in present}
    new = [f for f in advice.offer.result.findings if f.message not in known] if advice.offer else []
    return [
        *present,
        *(
            Finding(
                f"As proposed: {f.message}", f.nodes, f.members, None, f.severity, f"As proposed: {f.title}"
            )
            for f in new
        ),
    ]


def _check_target(target: float) -> str | None:
    return None if target > 0 else "The target factor must be greater than zero."


def _gain(ranking: Ranking, index: int) -> str:
    label, size = mass_unit(ranking.result.frame.units)
    return f"{format_number(100 * size * ranking.gain[index], 3)} %/{label}"


def _describe_ranking(ranking: Ranking) -> str:
    members = ranking.result.frame.members
    best = [index for index in ranking.order[:_MOST_LINES].tolist() if ranking.gain[index] > 0]
    lines = [f"{members[index].id}: {_gain(ranking, index)}" for index in best]
    return (
        "\n".join(["Most gain for the mass added:", *lines]) if best else "No larger section would raise it."
    )


def _describe_changes(offer: Proposal) -> str:
    lines = [f"{c.old} → {c.new}: {listed(c.members, 2)}" for c in offer.changes[:_MOST_LINES]]
    if more := sum(len(change.members) for change in offer.changes[_MOST_LINES:]):
        lines.append(f"And {more} more, in the table.")
    return "\n".join(lines)


def _describe_failure(proposal: Proposal) -> str:
    lines = [f"The search stopped after {MAX_STEPS} steps."] * proposal.gave_up
    if proposal.changes:
        added = format_mass(proposal.added_mass, proposal.result.frame.units)
        lines.append(f"The best found is {format_factor(proposal.factor)}, for {added} more.")
    else:
        lines.append(f"No change that was tried improves on {format_factor(proposal.factor)}.")
    lines += [f"Limited by {listed(names, 3)}: {cause}." for cause, names in proposal.obstacles.items()]
    if proposal.mechanism:
        return "\n".join([*lines, f"With larger sections: {proposal.mechanism}"])
    return "\n".join([*lines, "Try bracing, stiffer connections or another family of sections."])


def _notes(advice: _Advice) -> list[str]:
    ranking, notes = advice.ranking, []
    if offer := advice.offer:
        notes.append(
            f"Checked by an exact solve under '{offer.result.load}' alone, for elastic buckling in the plane."
        )
        if offer.result.slack:
            notes.append("Ties that are slack under these loads may need to match their partners.")
        proposed = _proposed(advice)
        if any(any(m.haunches) for m in offer.result.frame.members if m.id in proposed):
            notes.append("Each haunch keeps its length, and deepens in proportion to its section.")
        if offer.result.frame.offsets.any():
            notes.append("Offsets stay as they are.")
        if adopted := list(dict.fromkeys(change.old for change in offer.changes if change.adopted)):
            notes.append(f"No built-in catalogue has {listed(adopted, 3)}, so a family was chosen instead.")
    elif advice.proposal is None:
        notes.append("Type a target factor to have catalogue sections proposed.")
    if (copies := ranking.sensitivity.repeated) > 1:
        notes.append(f"The factor occurs {copies} times: the gains hold only if like members grow together.")
    if ranking.nominal:
        notes.append(f"A material with no unit weight is taken at {STEEL_DENSITY:.0f} kg/m³.")
    return notes


def _proposed(advice: _Advice) -> dict[str, str]:
    changes = advice.offer.changes if advice.offer else ()
    return {member: change.new for change in changes for member in change.members}


def _in_full(advice: _Advice) -> dict[str, str]:
    """Each proposed section, with the depths of its haunches."""
    proposed = _proposed(advice)
    if offer := advice.offer:
        frame = offer.result.frame
        for member in frame.members:
            if member.id in proposed and any(member.haunches):
                sizes = (format_quantity(h.h, Quantity.DIMENSION, frame.units) for h in member.haunches if h)
                proposed[member.id] += f", haunch {' and '.join(dict.fromkeys(sizes))} deep"
    return proposed


def _columns(advice: _Advice) -> list[Column]:
    ranking, proposed = advice.ranking, _in_full(advice)
    frame, order = ranking.result.frame, ranking.order
    members, (label, size) = [frame.members[index] for index in order], mass_unit(frame.units)
    gain_tip = f"The per cent that the lowest factor gains for each {label} added to this member."
    return [
        Column("Member", [member.id for member in members]),
        Column("Section", [member.section for member in members]),
        Column(f"Mass ({label})", ranking.mass[order] / size),
        Column(
            f"Gain (%/{label})", 100 * size * ranking.gain[order], gain_tip, lambda v: format_number(v, 3)
        ),
        Column("Proposed" * bool(proposed), [proposed.get(member.id) for member in members]),
    ]


def _shading(advice: _Advice) -> Shading:
    ranking, proposed = advice.ranking, _proposed(advice)
    members, units = ranking.result.frame.members, ranking.result.frame.units

    def card(index: int) -> list[str]:
        member = members[index]
        if np.isnan(ranking.mass[index]):
            return [member.id, "No section to enlarge"]
        lines = [member.id, f"{member.section}, {format_mass(ranking.mass[index], units)}"]
        lines.append(f"Gain {_gain(ranking, index)}")
        return [*lines, f"Proposed: {proposed[member.id]}"] if member.id in proposed else lines

    if proposed:
        changed = np.array([member.id in proposed for member in members], float)
        key = [("■ Proposed sections", "support")]
        return Shading(changed, "support", key=key, label=lambda i: proposed[members[i].id], card=card)
    gain, key = np.nan_to_num(ranking.gain), [("Gain in the factor for the mass added", "text")]
    if gain.max() > 0:
        key.append((f"■ Raises it: up to {_gain(ranking, int(gain.argmax()))}", "shape"))
    if gain.min() < 0:
        key.append((f"■ Lowers it: down to {_gain(ranking, int(gain.argmin()))}", "error"))
    return Shading(ranking.gain, key=key, label=lambda index: _gain(ranking, index), card=card)
