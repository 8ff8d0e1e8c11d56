"""Natural frequencies and modes of small motion about the loaded state."""

from collections.abc import Iterator
from contextlib import suppress
from math import isfinite
from numbers import Integral, Real

from ...errors import ModelError, PastCritical, named
from ...fem.elastic_model import model_warnings
from ...fem.prepared import PreparedModel
from ...fem.ties import Bracing
from ...linalg.eigen.pencil import Count
from ...linalg.factors import Indefinite
from ...linalg.guard import analysis
from ...model.combinations import describe_scaling
from ...model.findings import Finding, Severity
from ...model.frame import MAX_MODES, Frame
from ...progress import Progress
from .equations import Equations, mass_of
from .loaded_modes import loaded_modes
from .result import VibrationMode, VibrationResult, hertz
from .spectrum import NaturalModes
from .stable_range import StableRange, stable_range
from .warnings import mass_warnings, straight_member_warnings


def vibrate(
    frame: Frame,
    modes: int = 5,
    *,
    factor: float = 1.0,
    load: str | None = None,
    progress: Progress | None = None,
) -> VibrationResult:
    """The lowest natural frequencies of `frame` in Hz, with their shapes: the roots of K − ω² M.

    K holds the geometric stiffness of the held loads and of `factor` times the others; M is the members' own
    mass and that of the load cases in `frame.mass`. `load` names a combination or a case; by default the
    first combination, else the first case.
    Raises ModelError for a frame that has no mass, or is past its critical load.
    """
    if not isinstance(modes, Integral) or modes < 1:
        raise ValueError(f"modes must be a whole number, 1 or more, not {modes!r}")
    if not isinstance(factor, Real) or not isfinite(factor) or factor < 0:
        raise ValueError(f"factor must be a number, zero or more, not {factor!r}")
    with analysis():
        return natural_frequencies(PreparedModel(frame, load, progress), int(modes), float(factor))


def natural_frequencies(
    model: PreparedModel, modes: int = 5, factor: float = 1.0, stable: StableRange | None = None
) -> VibrationResult:
    """As `vibrate`, for a model that other analyses may share."""
    if modes > MAX_MODES:
        raise ModelError(f"{modes} modes were asked for; the limit is {MAX_MODES}.")
    with analysis():
        masses = mass_of(model)
        stable = stable or stable_range(model)
        if stable.critical_factor is not None and factor >= stable.critical_factor:
            raise _past_critical(stable, factor)
        options: list[NaturalModes] = []
        for bracing in stable.bracings(model, factor):
            with suppress(Indefinite):  # buckling has shown that the frame cannot lean with these ties
                equations = Equations(model, (factor, factor), 0.0, bracing, masses)
                options.append(loaded_modes(equations, factor, modes))
        if not options:
            raise _past_critical(stable, factor)
        least = min(each.squares[0] for each in options)
        found = next(each for each in options if each.squares[0] <= least * (1 + 1e-9))
        equations, structure = found.equations, model.structure
        bracing, findings = equations.bracing, tuple(_findings(found, factor, modes, stable))
        return VibrationResult(
            frame=model.frame,
            load=model.combination.id,
            scaling=describe_scaling(model.combination),
            factor=factor,
            modes=VibrationMode.all_of(found),
            count=found.count and Count(found.count.modes, float(hertz(found.count.below))),
            total_mass=masses.total * masses.kilograms,
            critical_factor=stable.critical_factor,
            findings=findings,
            slack=structure.member_ids(bracing.ties.slack),
            tightened=structure.member_ids(bracing.tightened),
            lifted=structure.lifted(bracing.acting),
        )


def _past_critical(stable: StableRange, factor: float) -> ModelError:
    if stable.refusal:
        return stable.refused()
    critical = min(factor, stable.critical_factor or factor)
    return PastCritical(
        f"At a factor of {factor:.6g} the frame is at or past its critical load: it "
        f"{'flutters' if stable.kind == 'flutter' else 'buckles'} at {critical:.6g}, so a small motion grows "
        "and has no natural frequency. Ask for a lower factor.",
        critical,
    )


def _findings(found: NaturalModes, factor: float, wanted: int, stable: StableRange) -> Iterator[Finding]:
    equations, listed = found.equations, len(found.squares)
    if stable.refusal:
        severity = Severity.CAUTION if found.count else Severity.UNSAFE  # only a count shows stability
        yield Finding(f"The critical factor was not found. {stable.refusal}", severity=severity)
    if stable.searched_to is not None and factor > stable.searched_to:
        yield Finding(
            f"Flutter was sought only up to a factor of {stable.searched_to:.4g}. These modes do not grow, "
            "but a higher one may.",
            severity=Severity.UNSAFE,
            headline="Flutter is not ruled out",
        )
    yield from stable.findings
    if listed < wanted:
        yield Finding(
            f"The frame has only {listed} mode{'s' * (listed > 1)}, as its mass can move in no more ways. "
            "Any that is a million times faster than the first is left out.",
            severity=Severity.NOTE,
            headline=f"Only {listed} mode{'s' * (listed > 1)} with mass",
        )
    yield from _take_up(found, factor)
    yield from straight_member_warnings(equations, factor, found.squares[-1])
    yield from mass_warnings(equations)
    yield from model_warnings(equations.model.elastic, equations.bracing.acting)


def _take_up(found: NaturalModes, factor: float) -> Iterator[Finding]:
    """Says how the frame vibrates before its slack ties catch it."""
    equations = found.equations
    model, state = equations.model, equations.bracing.ties
    if not (names := model.structure.member_ids(equations.bracing.tightened)):
        return
    before = "Until then, nothing holds the frame."
    if not model.elastic.softest(state.engaged).free:
        with suppress(Indefinite):
            taut = Equations(model, (factor, factor), 0.0, Bracing(state, state.engaged), equations.masses)
            if (square := loaded_modes(taut, factor, 1).squares[0]) > 0.98 * found.squares[0]:
                before = ""
            else:
                before = f"In a motion too small for that, the lowest frequency is {hertz(square):.4g} Hz."
    yield Finding(
        f"{named('Tie', names, 'is', 'are')} slack, but taken to act: the frequencies are for the weaker way "
        f"to lean, with the slack taken up. {before}".rstrip(),
        members=names,
        headline="It sways until ties tighten",
    )
