"""The search: choose under the present forces, check, and choose again until nothing changes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from math import inf

import numpy as np
from msgspec.structs import replace as changed

from ....errors import ModelError, listed, named
from ....linalg.guard import analysis
from ....model.combinations import combined_loads, find_combination
from ....model.frame import Frame
from ....model.member import Member
from ....progress import Progress, no_progress
from ...static.following import refuse_in_design
from ..result import Verdict
from .groups import Candidates, Group, can_size, default_groups, figure, sections_of
from .result import SizedGroup, Sizing, Standing
from .stiffness import stiff_enough
from .trials import Choice, Trial, Trials, exchanged

_FREE_ROUNDS = 6  # after these, as after a cycle, sections only get heavier
_STRIDE = 2.0  # on the stiffness, where there are no forces to choose by
_HOPELESS = 1.6  # a utilisation that no change in the forces will bring down to 1
_NEAR_MISS = 1.1  # a size down that fails by less is tried again once another group has changed
_FUTILE = 0.98  # stiffening the other groups must bring a failure down to this much of what it was
_WORST_FIRST: tuple[Verdict, ...] = ("fails", "not checked", "passes")


def lightest_sections(
    frame: Frame,
    groups: Sequence[Group] | None = None,
    *,
    load: str | None = None,
    progress: Progress | None = None,
) -> Sizing:
    """Sections with which every group passes `check`, after one size down has been tried for each.

    They are light, but not proved the lightest. A member outside the groups that passes must still pass.
    """
    groups = default_groups(frame) if groups is None else groups
    if not any(group.family for group in groups):
        raise ModelError(
            "There is nothing to size. Choose a family for a group of members, or give them catalogue "
            "sections. Tapered members are not sized."
        )
    for name in combined_loads(frame, "ultimate") if load is None else [load]:
        if (combination := find_combination(frame, name)).limit_state == "ultimate":
            refuse_in_design(frame, combination)
    with analysis():
        return _Search(frame, groups, load, progress or no_progress).run()


class _Search:
    def __init__(self, frame: Frame, groups: Sequence[Group], load: str | None, progress: Progress) -> None:
        self._frame, self._all_groups = frame, groups
        self._groups = [Candidates(frame, group) for group in groups if group.family]
        self._trials = Trials(frame, self._groups, load, progress)
        self._sized = {member.id for each in self._groups for member in each.members}
        self._excused: dict[str, str] | None = None  # other members that did not pass to begin with

    def run(self) -> Sizing:
        trials = self._trials
        trials.stage = "Checking the frame as it is"
        start = trial = trials.first()
        present = trial if None not in trial.choice and self._passes(trial) else None
        trials.stage = "Choosing sections"
        trial = self._settle(trial)
        while self._passes(trial) and not self._passes(trial := self._confirm(trial)):
            trials.stage = "Choosing sections"
            trial = self._grow(trial)
        if present and (present.mass <= trial.mass or not self._passes(trial)):
            trial = present
        if self._passes(trial):
            trial = self._trim(trial)
        if present and any(
            (new or 0) > (old or 0) for new, old in zip(trial.choice, present.choice, strict=True)
        ):
            # Steel has moved from one group to another. Only taking some away may save more.
            trial = min(trial, self._trim(present), key=lambda each: each.mass)
        return self._outcome(start, trial)

    def _confirm(self, trial: Trial) -> Trial:
        self._trials.stage = "Checking every combination"
        return self._trials.full(trial.choice)

    def _failing(self, trial: Trial) -> list[str]:
        """The members that keep the trial from being offered."""
        if trial.buckles or not trial.result:
            return list(self._frame.member_index)
        verdicts = {name: each.verdict for name, each in trial.result.members.items() if not each.exempt}
        verdicts = {name: verdict for name, verdict in verdicts.items() if verdict != "passes"}
        if self._excused is None:
            self._excused = {name: verdict for name, verdict in verdicts.items() if name not in self._sized}
        return [name for name, now in verdicts.items() if self._excused.get(name) not in ("fails", now)]

    def _passes(self, trial: Trial) -> bool:
        return not self._failing(trial)

    def _settle(self, trial: Trial) -> Trial:
        """The lightest trial that passes under the governing combinations, or else the last."""
        seen = [trial := self._with_forces(trial)]
        for _ in range(_FREE_ROUNDS):
            if trial.buckles:
                return trial
            trial = self._with_forces(self._trials.partial(self._chosen(trial, [0] * len(self._groups))))
            if trial in seen:
                cycle = (each.choice for each in seen[seen.index(trial) :])
                trial = self._trials.partial(
                    tuple(max(i or 0 for i in own) for own in zip(*cycle, strict=True))
                )
                break
            seen.append(trial)
        passing = [
            each for each in (*seen, self._grow(trial)) if None not in each.choice and self._passes(each)
        ]
        return min(passing, key=lambda each: each.mass) if passing else self._grow(trial)

    def _with_forces(self, trial: Trial) -> Trial:
        """Stiffer sections while it buckles, and catalogue sections for those that cannot be checked."""
        while True:
            choice = list(trial.choice)
            for group, now in enumerate(trial.choice):
                if trial.buckles or (now is None and not self._trials.screen(trial, group)):
                    choice[group] = self._stiffer(group, now, _STRIDE if trial.buckles else 1.0)
            if tuple(choice) == trial.choice:
                return trial
            trial = self._trials.partial(tuple(choice))

    def _stiffer(self, group: int, now: int | None, times: float) -> int:
        """The lightest candidate with `times` the I, and no less Iz or A. Or else the stiffest."""
        candidates = self._groups[group]
        own, later = candidates.section(now), np.arange(len(candidates)) >= (now or 0)
        enough = later & (candidates.figures("I") >= times * figure(own, "I"))
        for key in ("Iz", "A"):
            enough &= candidates.figures(key) >= figure(own, key)
        return int(np.argmax(enough if enough.any() else later * candidates.figures("I")))

    def _chosen(self, trial: Trial, least: Sequence[int]) -> Choice:
        """The lightest candidates from `least` up that would pass under the trial's forces."""
        screens, lightest = [self._trials.screen(trial, group) for group in range(len(least))], []
        for screen, first, now, candidates in zip(screens, least, trial.choice, self._groups, strict=True):
            later = range(first, len(candidates))
            index = next(filter(screen.passes, later), None) if screen else None
            if screen and index is None:
                index = screen.nearest(later)
            lightest.append((now or 0) if index is None else index)
        self._failing(trial)
        judged = {name for name in self._frame.member_index if (self._excused or {}).get(name) != "fails"}
        return tuple(stiff_enough(self._trials, trial, lightest, screens, judged))

    def _grow(self, trial: Trial) -> Trial:
        """Heavier sections until it passes, or until no more will help. No group gets lighter, so it ends."""
        while not (trial := self._with_forces(trial)).buckles and not self._passes(trial):
            now = [index or 0 for index in trial.choice]
            least = [self._least(trial, group, index) for group, index in enumerate(now)]
            if (choice := self._chosen(trial, least)) != trial.choice:
                trial = self._trials.partial(choice)
                continue
            # What fails can grow no more, or is not being sized. Stiffer neighbours may relieve it.
            choice = tuple(self._stiffer(group, index, _STRIDE) for group, index in enumerate(now))
            relieved = self._trials.partial(choice)
            if not (self._passes(relieved) or self._worst(relieved) < _FUTILE * self._worst(trial)):
                break
            trial = relieved
        return trial

    def _least(self, trial: Trial, group: int, now: int) -> int:
        """A section that has just failed is not chosen again, whatever its estimate."""
        candidates, screen = self._groups[group], self._trials.screen(trial, group)
        failed = any(trial.strength(member.id) > 1 for member in candidates.members)
        return min(now + bool(failed and screen and screen.passes(now)), len(candidates) - 1)

    def _worst(self, trial: Trial) -> float:
        result = trial.result
        return (
            max(result.members[name].greatest_checked or 0 for name in self._failing(trial))
            if result and not trial.buckles
            else inf
        )

    def _trim(self, confirmed: Trial) -> Trial:
        """One size down for each group, for as long as that passes. It ends with a full check."""
        trials, far_off = self._trials, set[tuple[int, int]]()
        while True:
            trials.stage, trial, before = "Trying one size down", confirmed, None
            while trial is not before:
                before = trial
                masses = [trial.mass_of(each.group.members) for each in self._groups]
                for group in np.argsort(masses)[::-1].tolist():
                    if (index := self._size_down(trial, group)) is None or (group, index) in far_off:
                        continue
                    if self._passes(lighter := trials.partial(exchanged(trial.choice, group, index))):
                        trial = lighter
                    elif self._worst(lighter) > _NEAR_MISS:
                        far_off.add((group, index))
            if trial is confirmed:
                return confirmed
            if self._passes(trial := self._confirm(trial)):
                confirmed = trial

    def _size_down(self, trial: Trial, group: int) -> int | None:
        """The stiffest lighter candidate that is strong enough, or else the one that comes nearest to it.

        The next by mass would not do, since mass does not order a family by strength.
        """
        if not (screen := self._trials.screen(trial, group)):
            return None
        lighter = np.flatnonzero(screen.bounds[: trial.choice[group]] <= _HOPELESS).tolist()
        stiffness = self._groups[group].figures(screen.measure)
        index = next(filter(screen.passes, sorted(lighter, key=lambda index: -stiffness[index])), None)
        index = screen.nearest(lighter) if index is None else index
        return index if index is not None and screen.estimate(index) <= _HOPELESS else None

    def _outcome(self, start: Trial, end: Trial) -> Sizing:
        trials, passes = self._trials, self._passes(end)
        groups = (SizedGroup(g, _standing(start, g), _standing(end, g)) for g in self._all_groups)
        full = sum(each.loads == trials.all_loads for each in trials.made)
        offered = end.result if passes else None
        if offered and end.frame != self._frame:  # it keeps its code, so that a report has the check
            offered = replace(offered, frame=changed(end.frame, design=offered.design))
        return Sizing(
            self._frame,
            tuple(groups),
            offered,
            start.mass,
            () if passes else tuple(self._obstacles(end)),
            tuple(self._notes(end if passes else None)),
            full,
            len(trials.made) - full,
        )

    def _obstacles(self, trial: Trial) -> Iterator[str]:
        if trial.buckles:
            yield "The frame is past its critical load even with the stiffest sections of these families."
            return
        failing = self._failing(trial)
        for candidates in self._groups:
            group = candidates.group
            if members := [name for name in group.members if name in failing]:
                assert group.family
                depth = " within the depth limit" if group.max_depth else ""
                yield (
                    f"No {group.family.name} section{depth} passes for {named('member', members)}. "
                    + _why(_standing(trial, Group(tuple(members))))
                )
        if others := [name for name in failing if name not in self._sized]:
            yield f"{named('Member', others, 'is', 'are')} not being sized, and would no longer pass."

    def _notes(self, offer: Trial | None) -> Iterator[str]:
        frame = self._frame
        if tapered := [member.id for member in frame.members if member.section_end]:
            subject = named("Member", tapered, "tapers, and is", "taper, and are")
            yield f"{subject} not sized. Match the ends to any resized member that continues them."
        if left := [m.id for m in frame.members if can_size(m) and m.id not in self._sized]:
            yield f"{named('Member', left, 'keeps', 'keep')} {listed(sections_of(frame, left))}."
        members = offer.result.members if offer and offer.result else {}
        for verdict, words in (("fails", ("still fails", "still fail")), ("not checked", ("is", "are"))):
            if names := [
                name for name, each in members.items() if each.verdict == verdict and not each.exempt
            ]:
                yield named("Member", names, *words) + ("." if verdict == "fails" else " not checked.")
        resized = (
            [a for a, b in zip(frame.members, offer.frame.members, strict=True) if a != b] if offer else []
        )
        if _any_offset_beside(frame, resized):
            yield "Offsets stay as they are. Set them again if they reach to the face of a resized member."


def _any_offset_beside(frame: Frame, members: Iterable[Member]) -> bool:
    joints = {node for member in members for node in member.nodes}
    return any(
        any(arm) and node in joints
        for m in frame.members
        for arm, node in zip(m.offsets, m.nodes, strict=True)
    )


def _standing(trial: Trial, group: Group) -> Standing:
    sections, mass = tuple(sections_of(trial.frame, group.members)), trial.mass_of(group.members)
    if trial.buckles or not trial.result:
        return Standing(sections, mass, "fails", None, "Past critical")
    members = [trial.result.members[name] for name in group.members]
    worst = min(members, key=lambda each: (_WORST_FIRST.index(each.verdict), -(each.greatest_checked or 0)))
    if worst.verdict == "not checked":
        return Standing(sections, mass, worst.verdict, None, worst.not_checked[0])
    title = worst.governing.check.title if worst.governing else ""
    return Standing(sections, mass, worst.verdict, worst.utilisation, title)


def _why(standing: Standing) -> str:
    tried = listed(standing.sections)
    if standing.utilisation is None:
        return f"With {tried} it is not checked. {standing.clause}"
    return f"With {tried} the utilisation is {standing.utilisation:.2f} ({standing.clause})."
