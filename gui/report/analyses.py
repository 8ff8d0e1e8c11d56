"""The analyses of a report. One that is refused leaves its refusal, and the others go on."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import TypeVar

from ...core.analyses.buckling.analysis import buckle
from ...core.analyses.buckling.result import BucklingResult
from ...core.analyses.buckling.survey import SwayFactor, lowest_sway_factor
from ...core.analyses.lateral.analysis import lateral
from ...core.analyses.lateral.result import LateralResult
from ...core.analyses.static.analysis import StaticAnalysis
from ...core.analyses.static.bars import BarBuckling
from ...core.analyses.static.first_yield import FirstYield, first_yield
from ...core.errors import ModelError, listed
from ...core.model.combinations import design_loads, find_combination
from ...core.model.frame import MAX_MODES, Frame
from ...core.presentation.wording import format_difference, format_factor
from ...core.progress import Progress
from ...core.units.quantities import Quantity
from ..drawing.results.response import Response, ResponseRequest, SampledResult, View
from .options import Options

_AGREEMENT = 1e-3  # between the two methods; finite elements are refined to well within this
_VIEWS: tuple[View, ...] = ("shape", "moment", "shear", "axial")
_T = TypeVar("_T")


@dataclass(eq=False)
class Outcome:
    """Everything found for one load. None: not asked for."""

    load: str
    exact: BucklingResult | ModelError
    fe: BucklingResult | ModelError | None = None
    sway: SwayFactor | ModelError | None = None
    response: list[Response] | ModelError | None = None  # the shape, then the diagrams
    first_yield: FirstYield | ModelError | None = None
    lateral: LateralResult | ModelError | None = None
    warnings: list[str] = field(default_factory=list)

    @property
    def factor(self) -> float | None:
        exact = self.exact
        return exact.modes[0].factor if isinstance(exact, BucklingResult) and exact.modes else None


@dataclass(frozen=True, eq=False)
class Summary:
    """What the front pages need of an Outcome, which is too large to keep for every load."""

    load: str
    refused: bool  # the buckling analysis
    factor: float | None
    kind: str | None  # of the first mode
    displacement: str | None  # the greatest of second order, with its unit
    bar_buckling: BarBuckling | None
    first_yield: FirstYield | ModelError | None
    lateral: LateralResult | ModelError | None
    warnings: list[str]

    @classmethod
    def of(cls, found: Outcome) -> "Summary":
        modes = found.exact.modes if isinstance(found.exact, BucklingResult) else ()
        shape = found.response[0].governing if isinstance(found.response, list) else None
        return cls(
            load=found.load,
            refused=isinstance(found.exact, ModelError),
            factor=found.factor,
            kind=modes[0].kind if modes else None,
            displacement=shape.numbers.text(shape.trace.size, Quantity.DISPLACEMENT) if shape else None,
            bar_buckling=shape.result.bar_buckling if shape else None,
            first_yield=found.first_yield,
            lateral=found.lateral,
            warnings=found.warnings,
        )


def analyse(frame: Frame, options: Options, progress: Progress) -> Iterator[Outcome]:
    """One load at a time. Raises ModelError only for a load that does not exist, or too many modes."""
    if options.modes > MAX_MODES:
        raise ModelError(f"{options.modes} modes were asked for; the limit is {MAX_MODES}.")
    names = design_loads(frame) if options.load is None else [find_combination(frame, options.load).id]
    return (_outcome(frame, name, options, progress) for name in names)


def _attempt(analysis: Callable[[], _T]) -> _T | ModelError:
    try:
        return analysis()
    except ModelError as error:
        error.__cause__ = error.__context__ = None  # tracebacks hold the matrices of the whole analysis
        return error.with_traceback(None)


def _outcome(frame: Frame, load: str, options: Options, tell: Progress) -> Outcome:
    def progress(step: str) -> None:
        tell(f"{load}: {step}")

    def respond() -> list[Response]:
        analysis = StaticAnalysis(frame, load, progress)
        second, first = analysis.at(1.0, 2), analysis.at(1.0, 1)
        found.first_yield = _attempt(lambda: first_yield(analysis, 2))
        progress("Drawing the diagrams")
        return [
            Response(frame, ResponseRequest(view), [SampledResult(second, view)], SampledResult(first, view))
            for view in _VIEWS
        ]

    progress("Buckling")
    found = Outcome(
        load, exact := _attempt(lambda: buckle(frame, options.modes, load=load, progress=progress))
    )
    if "factors" in options.parts and isinstance(exact, BucklingResult):
        found.fe = _attempt(lambda: buckle(frame, options.modes, "fe", load=load, progress=progress))
        found.sway = _attempt(lambda: lowest_sway_factor(exact, progress))
    if "second-order" in options.parts:
        found.response = _attempt(respond)
    if "lateral" in options.parts:
        found.lateral = _attempt(lambda: lateral(frame, load=load, progress=progress))
    found.warnings = list(dict.fromkeys(_warnings(found)))
    return found


def _warnings(found: Outcome) -> list[str]:
    warnings = []
    if found.factor is not None and found.factor < 1:
        factor = format_factor(found.factor)
        warnings.append(f"The frame buckles before it carries these loads, at a factor of {factor}.")
    if isinstance(side := found.lateral, LateralResult) and len(early := side.before(found.factor)):
        names = listed([side.frame.members[row].id for row in early])
        before = ", before the frame buckles in its plane" if found.factor else ""
        factor = float(side.factors[early[0]])
        warnings.append(
            f"Out-of-plane buckling of {names} starts at a factor of {format_factor(factor)}{before}."
            + " That is below the design load." * bool(factor < 1)
        )
    static = found.response[0].governing.result if isinstance(found.response, list) else found.response
    refused: dict[str, list[str]] = {}
    said: set[str] = set()
    for name, result in (
        ("buckling", found.exact),
        ("FE cross-check", found.fe),
        ("sway factor", found.sway),
        ("second order", static),
        ("first yield", found.first_yield),
        ("out of plane", found.lateral),
    ):
        if isinstance(result, ModelError):
            refused.setdefault(str(result), []).append(name)
        elif result is not None and not isinstance(result, SwayFactor | FirstYield):
            # Away from its own part, "not checked" or "is stressed to" must say which analysis speaks.
            lead = "" if name == "buckling" else f"{name[0].upper()}{name[1:]}: "
            warnings += [lead + text for text in result.warnings if text not in said]
            said.update(result.warnings)
    if isinstance(found.exact, BucklingResult) and isinstance(found.fe, BucklingResult):
        if len(found.fe.modes) != len(found.exact.modes):
            warnings.append("The FE cross-check and the exact method find different numbers of modes.")
        warnings += [
            f"In mode {number} the FE cross-check differs by {format_difference(fe, exact)}."
            for number, (fe, exact) in enumerate(zip(found.fe.factors, found.exact.factors, strict=False), 1)
            if abs(fe / exact - 1) > _AGREEMENT
        ]
    return [*(f"Refused ({', '.join(names)}): {why}" for why, names in refused.items()), *warnings]
