"""From a frame to what a code is told about each member, under each ultimate combination."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...design.demand import MemberDemand, Segment, Sourced, Span, Station
from ...design.settings import Design
from ...errors import ModelError
from ...fem.elastic_model import model_warnings
from ...fem.prepared import PreparedModel
from ...fem.structure.structure import Structure
from ...model.findings import Finding
from ...model.frame import Frame
from ...progress import Progress
from ..path.screening import first_critical_point
from ..static.analysis import StaticAnalysis
from ..static.following import refuse_in_design
from .bays import Bays
from .effects import Effects
from .forces import FIRST_ORDER, Analyser
from .forks import OnForks
from .segments import segment, with_flexure_in_plane
from .spans import FrameModes, frame_modes, system_lengths
from .steelwork import Steelwork
from .whole_frame import Factors, WholeFrame

MOST_SEGMENTS = 20_000
_SHEETING_GAIN = 3  # a guess, which a solve of the whole frame then tests


class Way(NamedTuple):
    """One combination, with its imperfection one way."""

    effects: Effects
    alone: OnForks | None  # for the bays that the steelwork has chosen; None if all is held out of the plane
    whole: Factors | None


class Analysed(NamedTuple):
    load: str
    words: str  # which analysis gave the forces
    ways: tuple[Way, ...]
    modes: FrameModes
    stable: bool  # in the plane
    critical: float  # αcr
    drivers: tuple[str, ...]  # of its mode
    leans_less: bool  # its own sway imperfection is below the code's
    snap: float | None  # the factor of a critical point on the path, if it is 1 or less


class LoadedDemand(NamedTuple):
    load: str
    demand: MemberDemand


class Demands:
    """Analyses these combinations once. Raises ModelError if the frame is unfinished or a mechanism.

    refused   the reason, for each combination that has no forces
    sideways  the refusal of the whole frame out of its plane, if any; its members were then taken alone
    """

    def __init__(self, frame: Frame, design: Design, loads: Sequence[str], progress: Progress) -> None:
        self.analyser = Analyser(frame, design, progress)
        self.structure, self.runs = self.analyser.elastic.structure, self.analyser.runs
        self.bays = Bays(self.structure)
        if (count := len(self.bays.parts)) > MOST_SEGMENTS:
            raise ModelError(
                f"The frame has {count:,} segments between joints and restraints; the limit for a design "
                f"check is {MOST_SEGMENTS:,}."
            )
        self.steelwork = Steelwork(self.structure, self.runs, self.bays, range(self.structure.count))
        self.analysed, self.findings = list[Analysed](), list[Finding]()
        self.refused, self.sideways = dict[str, ModelError](), None
        self._lengths, self._whole = system_lengths(self.runs), None
        try:
            self._whole = WholeFrame(self.structure) if self.bays.whole_frame else None
        except ModelError as error:
            self.sideways = error
        for number, load in enumerate(loads, 1):
            progress(f"Checking '{load}', {number} of {len(loads)}")
            try:
                self.analysed.append(self._analyse(self.analyser.model(load)))
            except ModelError as error:
                self.refused[load] = error.with_traceback(None)

    def _analyse(self, model: PreparedModel) -> Analysed:
        refuse_in_design(model.frame, model.combination)
        forces = self.analyser.forces(model)
        self.findings += model_warnings(model.elastic, forces.states[0].acting)
        ways = []
        for state in forces.states:
            effects = Effects(state, self.runs, self.bays.parts)
            alone = self._alone(self.steelwork, effects)
            ways.append(Way(effects, alone, self._factors(model, effects, alone)))
        drivers = forces.modes[0].drivers if forces.modes else ()
        modes, load = frame_modes(self.runs, forces), model.combination.id
        less = not forces.imperfection.mode and (forces.imperfection.sway or 0) < 0.99 * self.analyser.sway
        snap = _snap(model) if forces.stable and modes.factor.min() < FIRST_ORDER else None
        stability = forces.stable, forces.critical, drivers
        return Analysed(load, forces.words, tuple(ways), modes, *stability, less, snap)

    def _alone(self, steelwork: Steelwork, effects: Effects) -> OnForks | None:
        if self.structure.frame.in_plane_only or not len(chosen := steelwork.chosen):
            return None
        return steelwork.forks.solve(effects.response, effects.compression[chosen], effects.greatest[chosen])

    def _factors(self, model: PreparedModel, effects: Effects, alone: OnForks | None) -> Factors | None:
        if not self._whole or self.sideways:
            return None
        pushed, bent = bool(effects.compression.any()), bool(effects.greatest.any())
        try:
            return self._whole.factors(
                model, effects.response, self._hopes(effects, alone), pushed=pushed, bent=bent
            )
        except ModelError as error:
            self.sideways = error.with_traceback(None)
            return None

    def _hopes(self, effects: Effects, alone: OnForks | None) -> np.ndarray:
        """(2, members): the least factors on their N and M of each one's segments on forks."""
        hopes, chosen = np.full((2, self.structure.count), np.inf), self.steelwork.chosen
        if alone:
            forces = np.array([effects.compression[chosen], abs(effects.greatest[chosen])])
            critical = np.array([np.minimum(alone.flexural, alone.torsional), alone.moment])
            critical *= np.where(self.bays.sheeted[chosen], _SHEETING_GAIN, 1)
            factors = np.divide(critical, forces, out=np.full(forces.shape, np.inf), where=forces > 0)
            for own, each in zip(hopes, factors, strict=True):
                np.fmin.at(own, self.bays.parts.member[chosen], each)
        return np.where(np.isfinite(hopes), hopes, 0.0)

    def of(
        self, trial: Frame | None = None, members: Iterable[str] | None = None, loads: Collection[str] = ()
    ) -> dict[str, list[LoadedDemand]]:
        """For the members that have a shape and fy. A combination comes once for each way that differs.

        `trial` is the frame with other sections. Its demands are estimates: the forces stay as they were, and
        what came from a mode of the whole frame changes as the member's own critical value does.
        `loads` keeps it to those combinations.
        """
        frame, steelwork = self.structure.frame, self.steelwork
        if trial or members is not None:
            rows = (
                range(len(frame.members)) if members is None else map(frame.member_index.__getitem__, members)
            )
            steelwork = Steelwork(Structure(trial) if trial else self.structure, self.runs, self.bays, rows)
        found = {frame.members[row].id: list[LoadedDemand]() for row in steelwork.rows}
        for each in (each for each in self.analysed if not loads or each.load in loads):
            for row, demand in self.under(each, steelwork):
                found[frame.members[row].id].append(LoadedDemand(each.load, demand))
        return found

    def under(self, analysed: Analysed, steelwork: Steelwork) -> Iterator[tuple[int, MemberDemand]]:
        """With each member's position in the frame."""
        parts, seen = self.bays.parts, set()
        for way in analysed.ways:
            effects, whole = way.effects, [each.whole for each in analysed.ways].index(way.whole)
            alone = way.alone if steelwork is self.steelwork else self._alone(steelwork, effects)
            table = np.array([effects.at, effects.axial, effects.moment, effects.shear]).T
            for row in steelwork.rows:
                bays = range(parts.first[row], parts.first[row] + parts.counts[row])
                span = self._span(row, analysed, effects, steelwork)
                mine = table[effects.first[bays.start] : effects.first[bays.stop]]
                if (key := (row, mine.tobytes(), span.diagram.moments.tobytes(), whole)) in seen:
                    continue
                seen.add(key)
                stations = [
                    tuple(
                        Station(at, steelwork.section(row, at), *forces)
                        for at, *forces in table[effects.first[bay] : effects.first[bay + 1]].tolist()
                    )
                    for bay in bays
                ]
                segments = ()
                if alone and not np.isnan(alone.moment[np.searchsorted(steelwork.chosen, bays.start)]):
                    segments = tuple(
                        self._segment(bay, way, alone, steelwork, each, span)
                        for bay, each in zip(bays, stations, strict=True)
                    )
                steel, uniform = steelwork.steel(row), not steelwork.structure.tapered[row]
                yield row, MemberDemand(steel, uniform, analysed.words, sum(stations, ()), span, segments)

    def _segment(
        self,
        bay: int,
        way: Way,
        alone: OnForks,
        steelwork: Steelwork,
        stations: tuple[Station, ...],
        span: Span,
    ) -> Segment:
        index, gain = np.searchsorted(steelwork.chosen, bay), OnForks(*np.ones(5))
        own, forks = OnForks(*(each[index] for each in alone)), steelwork.forks
        if way.whole and way.alone and steelwork is not self.steelwork and bay in self.steelwork.chosen:
            before = [each[np.searchsorted(self.steelwork.chosen, bay)] for each in way.alone]
            gain = OnForks(*(a / b if np.isfinite(a + b) else 1.0 for a, b in zip(own, before, strict=True)))
        twist = float(forks.pure_twist[index])
        found = segment(self.bays, bay, way.effects, stations, own, way.whole, pure_twist=twist, gain=gain)
        if (coupling := float(forks.coupling[index])) > 1e-12:
            value, source = found.torsional_force
            value = with_flexure_in_plane(value, span.critical_force.value, coupling)
            found = replace(found, torsional_force=Sourced(value, f"{source}; with flexure in the plane"))
        return found

    def _span(self, row: int, analysed: Analysed, effects: Effects, steelwork: Steelwork) -> Span:
        run, modes, nodes = self.runs.of[row], analysed.modes, self.structure.frame.nodes
        start, end = (
            nodes[each].id for each in self.structure.ends[self.runs.end_member[run], self.runs.end_side[run]]
        )
        length = Sourced(float(self._lengths[run]), f"The straight run from joint '{start}' to joint '{end}'")
        force = Sourced(float(steelwork.euler[run]), "The Euler load of that run on pins, K = 1")
        if number := modes.number[row]:
            gain = np.nan_to_num(steelwork.euler[run] / self.steelwork.euler[run], nan=1.0)
            words = f"Mode {number} of the frame, at a factor of {modes.factor[row]:.4g}; no lean sets it off"
            force = min(force, Sourced(float(modes.force[row] * gain), words))
        return Span(length, force, effects.run_diagram(row), bool(modes.sways[row]))


def _snap(model: PreparedModel) -> float | None:
    """A shallow arch snaps through at as little as a fifth of αcr, which second order does not show."""
    found = first_critical_point(StaticAnalysis(model.with_imperfection(None)), 1.0)
    return found.factor if found.kind and found.factor <= 1 else None
