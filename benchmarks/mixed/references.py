"""Each analysis against another method, another analysis, or a law that it must obey."""

from collections.abc import Callable
from contextlib import suppress
from random import Random
from typing import Any

import numpy as np
from msgspec.structs import replace
from scipy.linalg import eigh
from sidesway import core
from sidesway.core import Frame, ModelError
from sidesway.core.analyses.explain.design.virtual_work import deflection_shares, external_work, strain_energy
from sidesway.core.analyses.explain.energy.diagram import bifurcation_diagram
from sidesway.core.analyses.explain.energy.ritz import rayleigh_ritz
from sidesway.core.analyses.explain.energy.well import energy_well
from sidesway.core.analyses.motion.critical_scan import LEAST_GROWTH
from sidesway.core.analyses.motion.curves import frequency_curves
from sidesway.core.analyses.motion.equations import Equations, ways_to_lean
from sidesway.core.analyses.motion.release.analysis import release
from sidesway.core.analyses.static.analysis import StaticAnalysis
from sidesway.core.analyses.static.envelope import envelope
from sidesway.core.fem.prepared import PreparedModel
from sidesway.core.linalg.guard import analysis
from sidesway.core.model.frame import map_loads
from sidesway.core.presentation.static.envelope_output import EnvelopeOutput


def close(found: Any, expected: Any, tolerance: float, what: str = "") -> bool:
    """To within this share of the largest."""
    found, expected = np.asarray(found, float), np.asarray(expected, float)
    assert found.shape == expected.shape, f"{what} {found} for {expected}"
    error = abs(found - expected).max(initial=0)
    assert error <= tolerance * abs(expected).max(initial=0), f"{what} {found} for {expected}"
    return True


def elements(frame: Frame, _: Random) -> bool:
    exact, meshed = core.buckle(frame, 3), core.buckle(frame, 3, "fe")
    if any("not converged" in text for text in meshed.warnings) or not exact.conservative:
        return close(meshed.factors[:1], exact.factors[:1], 1e-2)
    return close(meshed.factors, exact.factors, (meshed.error_estimate or 0) + 1e-6)


def slack_ties_removed(frame: Frame, _: Random) -> bool:
    """The taut ties as bars, without the others, make a linear frame that must be in the same state."""
    result = core.static(frame)
    ties = [row for row, each in enumerate(frame.members) if each.kind == "tie"]
    assert result.balance.error < 1e-9, f"out of balance by {result.balance.error}"
    assert (result.axial.highest.value[ties] >= -1e-6).all(), "a tie pushes"
    members = [replace(m, kind="bar") if m.kind == "tie" else m for m in frame.members]
    gone = set(result.slack)
    if not ties or (gone and any(isinstance(q, core.SelfWeight) for q in frame.load_cases[0].loads)):
        weightless = map_loads(frame, lambda q: [q] * (not isinstance(q, core.SelfWeight)))
        return bool(ties) and slack_ties_removed(replace(frame, load_cases=weightless), _)
    cases = map_loads(frame, lambda q: [q] * (getattr(q, "member", None) not in gone))
    plain = replace(frame, members=tuple(m for m in members if m.id not in gone), load_cases=cases)
    return close(core.static(plain).nodes, result.nodes, 1e-7)


def envelope_of_each(frame: Frame, chance: Random) -> bool:
    order = chance.choice([1, 2])
    # Of an imperfection that may go either way, the envelope has both ways and `static` the worse.
    one_way = (
        each.imperfection and replace(each.imperfection, either_way=False) for each in frame.combinations
    )
    pairs = zip(frame.combinations, one_way, strict=True)
    frame = replace(frame, combinations=tuple(replace(each, imperfection=new) for each, new in pairs))
    if not (whole := envelope(frame, order)).loads:  # every combination is refused
        return False
    found = EnvelopeOutput(whole).as_json()
    singles = [core.static(frame, order, load=name) for name in found["included"]]
    for key in ("axial", "shear", "moment"):
        least = np.min([getattr(each, key).lowest.value for each in singles], 0)
        most = np.max([getattr(each, key).highest.value for each in singles], 0)
        close([each[key] for each in found["members"].values()], np.column_stack([least, most]), 1e-7, key)
    return True


def virtual_work(frame: Frame, chance: Random) -> bool:
    result, row, axis = core.static(frame), chance.randrange(len(frame.nodes)), chance.randrange(2)
    close(strain_energy(result).total, external_work(result), 1e-6, "energy")
    total, most = (
        deflection_shares(result, frame.nodes[row].id, "y" if axis else "x").total,
        abs(result.nodes).max(),
    )
    return close([total, most], [result.nodes[row, axis], most], 1e-6, "deflection")


def summary_of_each(frame: Frame, _: Random) -> bool:
    """It has each analysis's own factor, and hides no lower one."""
    result = core.summary(frame)
    for each in frame.combinations:
        outcomes, name = result.outcomes[each.id], each.id
        with suppress(ModelError):
            listed = [outcomes["in_plane"].factor] * (outcomes["in_plane"].factor is not None)
            close(listed, core.buckle(frame, 1, load=name).factors, 1e-7, f"{name} in plane")
        if frame.restraints is not None:
            with suppress(ModelError):
                for factor in core.lateral_frame(frame, 1, load=name).factors:
                    assert outcomes["out_of_plane"].factor <= factor * (1 + 1e-6), f"{name}: out of plane"
        with suppress(ModelError):
            if each.limit_state == "ultimate" and (peak := core.collapse(frame, load=name)).complete:
                lowest = result.lowest.factor if result.lowest else np.inf
                assert lowest <= peak.factor * 1.001, f"{name} collapses at {peak.factor}"
    return True


def frequency_at_buckling(frame: Frame, _: Random) -> bool:
    """ω² falls to zero in proportion to the distance from the critical factor."""
    curves, found = frequency_curves(PreparedModel(frame), 2), core.dynamic_stability(frame).critical
    assert not np.isinf(curves.squares).any()
    if not found or found.kind != "divergence":
        return False
    far, near = (
        core.vibrate(frame, 1, factor=found.factor * (1 - gap)).frequencies[0] for gap in (1e-5, 1e-7)
    )
    assert near < 0.2 * far, f"{far} Hz and then {near} Hz, just below {found.factor}"
    return True


def flutter_scan(frame: Frame, chance: Random) -> bool:
    """No motion grows below the critical factor, by plain eigenvalues of 90 modes at 150 factors."""

    def follow(load: Any) -> list[Any]:
        return [replace(load, follows=chance.random() < 0.6) if hasattr(load, "follows") else load]

    frame = replace(frame, load_cases=map_loads(frame, follow))
    result = core.dynamic_stability(frame)
    if result.conservative or not result.searched_to:
        return False
    with analysis():
        model, systems = PreparedModel(frame), {}
        for factor in np.linspace(0, result.searched_to * 0.995, 150).tolist():
            bracing = ways_to_lean(model, factor)[0]
            if (key := (bracing.acting.tobytes(), bracing.ties.engaged.tobytes())) not in systems:
                equations = Equations(model, (factor, result.searched_to), 1e5, bracing)
                mass, elastic = equations.mass.toarray(), equations.assemble(equations.elastic).toarray()
                inverses, modes = (each[..., ::-1][..., :90] for each in eigh(mass, elastic))
                pairs = zip((equations.base, equations.scaled), equations.load_stiffness, strict=True)
                systems[key] = np.diag(inverses), *(modes.T @ ((a + b) @ modes) for a, b in pairs)
            mass, base, scaled = systems[key]
            values = np.linalg.eigvals(np.linalg.solve(base + factor * scaled, mass))
            values = values[np.argsort(-abs(values))[:10]]
            growth = np.sin(abs(np.angle(values)) / 2).max()
            assert growth < 10 * LEAST_GROWTH, (
                f"grows by {growth:.2g} at {factor}, below {result.searched_to}"
            )
    return True


def ritz_bound(frame: Frame, _: Random) -> bool:
    result = rayleigh_ritz(frame)
    for series in result.picked.values():
        estimates = np.nan_to_num(series.estimates, nan=1e300)
        assert (estimates >= result.mode.factor * (1 - 1e-6)).all(), f"{estimates}, {result.mode.factor}"
        assert (estimates[1:] <= estimates[:-1] * (1 + 1e-6)).all(), f"{estimates} do not fall"
    return True


def released_energy(frame: Frame, chance: Random) -> bool:
    result = release(frame, chance.choice([None, 1.0]), damping=chance.choice([0, 0.05]), swings=1.5)
    assert np.isfinite(result.displacements).all() and result.drift < 1e-2, f"drift {result.drift}"
    return bool(np.isfinite(result.pose(result.times[-1], 5).shape).all())


def path_and_second_order(frame: Frame, _: Random) -> bool:
    """While the movements are small, the two theories agree."""
    result = core.path(frame)
    assert all(np.isfinite([point.factor, point.displacement]).all() for point in result.points)
    watch, statics = result.watch, StaticAnalysis(PreparedModel(frame))
    node, axis = str(watch).rsplit(":", 1)
    place = frame.node_index[node], ("x", "y", "rz").index(axis)
    sure = statics.at(0.5, 2).nodes
    if abs(sure[place]) < 0.2 * abs(sure[:, :2]).max() or (result.linearised_factor or 9) < 2:
        return False
    short = core.path(frame, f"{node}:{axis}", float(sure[place]))
    factor = short.points[-1].factor
    return short.complete and factor < 1 and close(statics.at(factor, 2).nodes[place], sure[place], 0.05)


def energy_views(frame: Frame, chance: Random) -> bool:
    if chance.random() < 0.5:
        diagram = bifurcation_diagram(frame, 1)
        assert np.isfinite([(each.factor, each.displacement) for each in diagram.fundamental.points]).all()
        return True
    well = energy_well(frame)
    for factor in np.linspace(well.factors[0], well.factors[-1], 5):
        assert np.isfinite(well.section(factor).energy).all()
    return True


REFERENCES: dict[str, Callable[[Frame, Random], bool]] = {
    check.__name__.replace("_", " "): check
    for check in (
        *(elements, slack_ties_removed, envelope_of_each, virtual_work, summary_of_each),
        *(frequency_at_buckling, flutter_scan, ritz_bound, released_energy, path_and_second_order),
        energy_views,
    )
}
