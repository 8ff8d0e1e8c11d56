"""Runs the analyses that a report needs, one combination at a time, and keeps only what it prints."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from ...core.analyses.buckling.result import BucklingResult
from ...core.analyses.check.result import CheckResult
from ...core.analyses.lateral.frame.analysis import needs_spatial_model
from ...core.analyses.lateral.frame.mechanism import SpatialMechanism
from ...core.analyses.summary.analysis import summarise
from ...core.analyses.summary.result import SummaryResult
from ...core.analyses.summary.results import COLLAPSE, CombinationResults
from ...core.errors import ModelError, listed
from ...core.model.checks import check_model
from ...core.model.combinations import design_loads, find_combination
from ...core.model.conversion import convert_frame
from ...core.model.findings import Finding, ranked
from ...core.model.frame import MAX_MODES, Frame
from ...core.presentation.check.verdict import Checked, check_if_designed
from ...core.presentation.summary.warnings import all_warnings, combination_warnings
from ...core.presentation.summary.wording import collapse_loads
from ...core.presentation.wording import format_factor
from ...core.progress import Progress
from ...core.units.quantities import is_us
from ...core.units.systems import Units
from .drawings import mechanism_drawing, mode_drawing, spatial_drawings
from .layout.blocks import Block, Drawing, Heading, Legend
from .options import Options
from .parts import PARTS, Part


@dataclass(frozen=True)
class Content:
    frame: Frame  # in the report's units
    summary: SummaryResult | ModelError
    mode: Drawing | None  # out of the plane if that governs and has a shape, else the lowest in the plane
    findings: list[Finding]  # of the model and the summary, the most severe first
    warnings: list[str]  # those, and then what the detailed analyses add
    scope: str  # which combinations are detailed
    parts: list[Block]
    design: Checked | None = None  # if the model names a code


def gather(frame: Frame, options: Options, progress: Progress) -> Content:
    """Raises ModelError for a wrong option. A model that is refused still has a report."""
    if options.modes > MAX_MODES:
        raise ModelError(f"{options.modes} modes were asked for; the limit is {MAX_MODES}.")
    frame = _in_customary_units(frame)
    asked = [] if options.load is None else [find_combination(frame, options.load).id]
    loads = list(dict.fromkeys([*design_loads(frame), *asked]))
    summary = _summary(frame, loads, progress)
    caveats = summary.findings if isinstance(summary, SummaryResult) else [Finding(str(summary))]
    design = check_if_designed(frame, progress)
    if isinstance(design, CheckResult):
        said = {each.message for each in caveats}
        caveats = [*caveats, *(each for each in design.findings if each.message not in said)]
    findings = ranked([*caveats, *check_model(frame, progress=progress)])
    asked = asked or (loads if options.all_loads else [])
    chosen = {name: part for name, part in PARTS.items() if name in options.parts_for(frame)}
    detailed = {name: asked or _governing(summary, p.kind, loads) for name, p in chosen.items() if p.kind}
    if COLLAPSE in detailed:  # of one combination at most, and none if nothing can yield
        followed = collapse_loads(summary) if isinstance(summary, SummaryResult) else []
        detailed[COLLAPSE] = asked if followed and options.load is not None else followed[:1]
    parts = {name: list(_once(part, frame, design, options, progress)) for name, part in chosen.items()}
    ladder = summary.ladder if isinstance(summary, SummaryResult) else ()
    buckles = next((each.load for each in ladder if each.kind == "in_plane"), None)
    sideways = next(
        (e.load for e in ladder[:1] if e.kind == "out_of_plane" and needs_spatial_model(frame)), None
    )
    mode, spatial_mode, warnings, results = None, None, {}, None
    for load in loads:
        names = [name for name in detailed if load in detailed[name]]
        if not names and load not in (buckles, sideways):
            continue
        tell = partial(_tell, progress, load)
        results = (
            results.then(load, tell) if results else CombinationResults(frame, load, options.modes, tell)
        )
        results.progress("Buckling")
        results.buckling()
        if load == buckles:
            mode = _lowest_mode(results)
        if load == sideways:
            spatial_mode = _spatial_mode(results)
        for name in names:
            results.progress(chosen[name].title)
            parts[name] += [Heading(f"Under '{load}'", 2), *chosen[name].load()(results)]
        warnings[load] = combination_warnings(results)
    said, scope = all_warnings([each.message for each in findings], warnings), _scope(frame, loads, detailed)
    return Content(frame, summary, spatial_mode or mode, findings, said, scope, list(_blocks(parts)), design)


def _once(
    part: Part, frame: Frame, design: Checked | None, options: Options, progress: Progress
) -> Iterable[Block]:
    """The blocks that are of no one combination."""
    if part.of_design:
        return part.load()(design, options.all_working) if design else ()
    return () if part.kind else part.load()(frame, progress, *[options.view] * part.takes_view)


def _in_customary_units(frame: Frame) -> Frame:
    """So that every table, drawing and message has kN·m or kip·ft, whatever the frame was drawn in."""
    try:
        return convert_frame(frame, Units("ft", "kip") if is_us(frame.units) else Units("m", "kN"))
    except ModelError:  # a number at the edge of the range
        return frame


def _summary(frame: Frame, loads: Sequence[str], progress: Progress) -> SummaryResult | ModelError:
    try:
        return summarise(frame, loads, progress)
    except ModelError as error:
        error.__cause__ = error.__context__ = None  # tracebacks hold the matrices of the analysis
        return error.with_traceback(None)


def _governing(summary: SummaryResult | ModelError, kind: str, loads: list[str]) -> list[str]:
    """The combination that governs the frame, and the one that governs this kind of failure."""
    if isinstance(summary, ModelError) or not summary.lowest:
        return loads[:1]
    return [each.load for each in summary.ladder if each is summary.lowest or each.kind == kind]


def _lowest_mode(results: CombinationResults) -> Drawing | None:
    if not isinstance(exact := results.buckling(), BucklingResult) or not exact.modes:
        return None
    mode = exact.modes[0]
    caption = f"Lowest mode in the plane: {mode.kind}, at {format_factor(mode.factor)} under '{exact.load}'."
    return mode_drawing(exact.frame, mode, mode.slack, caption)


def _spatial_mode(results: CombinationResults) -> Drawing | None:
    if isinstance(result := results.spatial(), SpatialMechanism):
        return mechanism_drawing(result)
    if isinstance(result, ModelError) or result.bar_buckling or not result.modes:
        return None
    mode = result.modes[0]
    found = f"{mode.kind}, at {format_factor(mode.factor)} under '{result.load}'"
    return spatial_drawings(mode.movement, f"Lowest mode out of the plane: {found}.")[0]


def _tell(progress: Progress, load: str, step: str) -> None:
    progress(f"{load}: {step}")


def _scope(frame: Frame, loads: Sequence[str], detailed: Mapping[str, Sequence[str]]) -> str:
    noun = "combination" if frame.combinations else "load case"
    shown = [load for load in loads if any(load in each for each in detailed.values())]
    text = f"The verdict and the load factors cover every {noun}."
    if len(loads) < len(frame.combinations):
        text = "The verdict and the load factors cover every ultimate combination."
    if shown and any(len(set(each)) < len(loads) for name, each in detailed.items() if name != COLLAPSE):
        text += f" Details, and the warnings that arise in them, are given only for {listed(shown)}."
    elif loads[1:] and detailed.get(COLLAPSE):
        text += f" Collapse is detailed only for {listed(detailed[COLLAPSE])}."
    return text


def _blocks(parts: Mapping[str, Sequence[Block]]) -> Iterator[Block]:
    for name, body in parts.items():
        if body:
            yield Heading(PARTS[name].title)
            yield from dict.fromkeys(block for block in body if isinstance(block, Legend))
            yield from (block for block in body if not isinstance(block, Legend))
