"""Every analysis that is verified: its title, and how it gives the values that a problem names.

One that has a verb gives that verb's JSON. The others are in the window only.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from ..analyses.buckling.analysis import buckle
from ..analyses.check.analysis import check
from ..analyses.check.sizing.search import lightest_sections
from ..analyses.collapse.analysis import collapse
from ..analyses.explain.design.contributions import deflection_contributions
from ..analyses.explain.design.parameters import Parameter
from ..analyses.explain.design.sensitivity import sensitivity
from ..analyses.explain.design.stiffening import propose
from ..analyses.explain.design.sweep import sweep
from ..analyses.explain.energy.diagram import bifurcation_diagram
from ..analyses.explain.energy.ritz import rayleigh_ritz
from ..analyses.explain.energy.well import energy_well
from ..analyses.explain.theory.convergence import convergence
from ..analyses.lateral.analysis import lateral
from ..analyses.lateral.frame.analysis import lateral_frame
from ..analyses.motion.critical import dynamic_stability
from ..analyses.motion.curves import frequency_curves
from ..analyses.motion.frequencies import vibrate
from ..analyses.motion.pulsating.analysis import unstable_bands
from ..analyses.motion.release.analysis import release
from ..analyses.path.analysis import path
from ..analyses.static.analysis import StaticAnalysis, static
from ..analyses.static.envelope import envelope
from ..analyses.static.first_yield import first_yield
from ..analyses.summary.analysis import summary
from ..fem.prepared import PreparedModel
from ..model.frame import Frame
from ..presentation.buckling.output import BucklingOutput
from ..presentation.check.output import CheckOutput
from ..presentation.check.sizing import SizingOutput
from ..presentation.collapse.output import CollapseOutput
from ..presentation.lateral.frame_output import SpatialOutput
from ..presentation.lateral.output import LateralOutput
from ..presentation.motion.critical import CriticalOutput
from ..presentation.motion.output import VibrationOutput
from ..presentation.motion.pulsating import PulsatingOutput
from ..presentation.output import Output
from ..presentation.path.output import PathOutput
from ..presentation.static.envelope_output import EnvelopeOutput
from ..presentation.static.output import StaticOutput
from ..presentation.summary.output import SummaryOutput

Values = dict[str, Any]


class Analysis(NamedTuple):
    title: str
    solve: Callable[..., Values]  # takes the frame and the options


def _verb(
    title: str, analyse: Callable[..., Any], output: Callable[..., Output[Any]], **fixed: Any
) -> Analysis:
    return Analysis(title, lambda *given, **options: output(analyse(*given, **options, **fixed)).as_json())


def _sensitivity(frame: Frame, modes: int) -> Values:
    result = buckle(frame, modes)
    rates = [sensitivity(result, index).inertia for index in range(modes)]
    return BucklingOutput(result, sensitivities=rates).as_json()


def _first_yield(frame: Frame, order: Any) -> Values:
    statics = StaticAnalysis(PreparedModel(frame, None))
    return StaticOutput(statics.at(1.0, order), first_yield=first_yield(statics, order)).as_json()


def _curves(frame: Frame) -> Values:
    curves = frequency_curves(PreparedModel(frame, None), 2)
    return {"unloaded_frequency": curves.squares[0] ** 0.5, "critical_factor": curves.critical_factor}


def _release(frame: Frame, **options: Any) -> Values:
    result = release(frame, **options)
    moves = result.displacements - result.start
    return {
        "verdict": result.verdict,
        "unloaded_period": result.period,
        "swing_back": -(moves / moves[0]).min(),
        "distance_to_rest": result.rest and abs(result.rest),
    }


def _well(frame: Frame, factor: float) -> Values:
    well = energy_well(frame)
    section = well.section(factor)
    return {
        "kind": well.kind,
        "critical_factor": well.critical,
        "wells": section.wells,
        "humps": section.humps,
        "greatest_energy": section.energy.max(),
    }


def _diagram(frame: Frame) -> Values:
    diagram = bifurcation_diagram(frame)
    worst = diagram.imperfect[-1]
    return {
        "critical": [{"factor": each.point.factor, "branch": each.branch} for each in diagram.critical],
        "greatest_imperfection": worst.amplitude,
        "its_peak": worst.peak and worst.peak.factor,
    }


def _ritz(frame: Frame) -> Values:
    return {f"{name}_terms": series.estimates for name, series in rayleigh_ritz(frame).picked.items()}


def _sweep(frame: Frame, node: str) -> Values:
    spring = Parameter("support", "x", (node,))
    point = sweep(frame, spring, spring.default_range(frame), 1).threshold
    return {"full_bracing": point and {"stiffness": point.value, "factor": point.lowest}}


def _stiffening(frame: Frame, target: float) -> Values:
    proposal = propose(buckle(frame, 1), target)
    return {"section": proposal.changes[0].new, "factor": proposal.factor}


def _contributions(frame: Frame) -> Values:
    shares = deflection_contributions(static(frame)).shares
    return {"from_bending": shares.bending.sum(), "from_shear": shares.shear.sum()}


def _convergence(frame: Frame) -> Values:
    found = convergence(buckle(frame, 1))
    return {"elements": {str(n): factor for n, factor in zip(found.elements, found.factors, strict=True)}}


ANALYSES = {
    "buckle": _verb("Buckling", buckle, BucklingOutput),
    "buckle --inelastic": _verb("Inelastic buckling", buckle, BucklingOutput, inelastic=True),
    "buckle --sensitivity": Analysis("Sensitivity", _sensitivity),
    "static": _verb("First- and second-order response", static, StaticOutput),
    "static --first-yield": Analysis("First yield", _first_yield),
    "static --envelope": _verb("Envelope", envelope, EnvelopeOutput, order=1),
    "lateral": _verb("Members out of plane", lateral, LateralOutput),
    "lateral --frame": _verb("Whole frame out of plane", lateral_frame, SpatialOutput),
    "path": _verb("Path", path, PathOutput),
    "collapse": _verb("Collapse", collapse, CollapseOutput),
    "summary": _verb("Summary", summary, SummaryOutput),
    "check": _verb("Code check", check, CheckOutput),
    "check --lightest": _verb("Lightest sections", lightest_sections, SizingOutput),
    "vibrate": _verb("Natural frequencies", vibrate, VibrationOutput),
    "vibrate --pulsating": _verb("Pulsating load", unstable_bands, PulsatingOutput),
    "vibrate --critical": _verb("Divergence and flutter", dynamic_stability, CriticalOutput),
    "window curves": Analysis("Frequency against load", _curves),
    "window release": Analysis("Perturb and release", _release),
    "window well": Analysis("Energy well", _well),
    "window diagram": Analysis("Bifurcation diagram", _diagram),
    "window ritz": Analysis("Rayleigh-Ritz", _ritz),
    "window sweep": Analysis("Parameter sweep", _sweep),
    "window stiffening": Analysis("Stiffening", _stiffening),
    "window contributions": Analysis("Virtual work", _contributions),
    "window convergence": Analysis("Convergence of elements", _convergence),
}
