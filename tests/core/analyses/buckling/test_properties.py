"""Seeded random frames with every feature mixed."""

from functools import cache

import numpy as np
import pytest
from frames import case
from msgspec.structs import replace
from random_frames import campaign_frame, random_frame, solvable_frames
from sidesway.core import LineLoad, LoadCase, NodalLoad, PointLoad, SelfWeight, Units, buckle
from sidesway.core.analyses.buckling.exact import stability_matrix
from sidesway.core.fem.elastic_model import ElasticModel
from sidesway.core.linalg.eigen.search import Search, lowest_modes
from sidesway.core.model.conversion import convert_frame
from sidesway.core.model.edits.topology.split import split_members
from sidesway.core.progress import no_progress
from textbook import Textbook

COUNT = 24


@cache
def solved(index, extreme=False):
    _, frame = next(solvable_frames(1, first=10 * index, extreme=extreme))
    return frame, buckle(frame, 4)


@pytest.mark.parametrize("extreme", [False, True])
@pytest.mark.parametrize("index", range(COUNT))
def test_converged_elements_fall_onto_the_exact_factors(index, extreme):
    frame, exact = solved(index, extreme)
    meshed = buckle(frame, 4, "fe")
    excess = meshed.factors / exact.factors - 1
    assert (excess > -1e-9).all()
    assert (excess < max(meshed.error_estimate, 1e-8)).all()


def small(seed):
    frame = random_frame(seed, ties=False)
    return len(frame.members) <= 5


@pytest.mark.parametrize("seed", [seed for seed in range(110) if small(seed)])
def test_an_independent_program_agrees(seed):
    frame = random_frame(seed, ties=False)
    if next(solvable_frames(1, first=seed, ties=False))[0] != seed:
        pytest.skip("a mechanism")
    result = buckle(frame, 2)
    if any("Statics does not fix" in warning for warning in result.warnings):
        pytest.skip("rigid members share their force by convention")
    assert result.factors == pytest.approx(Textbook(frame, 4).factors(2)[: len(result.factors)], rel=1e-7)


def with_loads(frame, change):
    cases = (LoadCase(each.id, tuple(change(load) for load in each.loads)) for each in frame.load_cases)
    return replace(frame, load_cases=tuple(cases))


def moved(frame):
    return replace(
        frame, nodes=tuple(replace(node, x=node.x + 731.0, y=node.y - 95.5) for node in frame.nodes)
    )


def renumbered(frame):
    rng = np.random.default_rng(0)
    lists = {key: getattr(frame, key) for key in ("nodes", "members", "supports", "sections", "load_cases")}
    return replace(frame, **{key: tuple(v[i] for i in rng.permutation(len(v))) for key, v in lists.items()})


def in_other_units(frame):
    return convert_frame(frame, Units("in", "lbf"))


def reversed_members(frame):
    def turn(load):
        sign = -1 if getattr(load, "axes", "") == "local" else 1
        if isinstance(load, PointLoad):
            return replace(load, at=1 - load.at, fx=sign * load.fx, fy=sign * load.fy)
        if isinstance(load, LineLoad):
            qx, qy = (tuple((sign * np.resize(q, 2)[::-1]).tolist()) for q in (load.qx, load.qy))
            return replace(load, qx=qx, qy=qy, span=(1 - load.span[1], 1 - load.span[0]))
        return load

    def flip(m):
        sections = {"section": m.section_end, "section_end": m.section} if m.section_end else {}
        return replace(m, nodes=m.nodes[::-1], ends=m.ends[::-1], **sections)

    return with_loads(replace(frame, members=tuple(map(flip, frame.members))), turn)


def split(frame):
    beams = [member.id for member in frame.members if member.kind in ("beam", "rigid")]
    return split_members(frame, dict.fromkeys(beams, (0.37,)))


@pytest.mark.parametrize("change", [moved, renumbered, in_other_units, reversed_members, split])
@pytest.mark.parametrize("index", range(COUNT))
def test_factors_do_not_depend_on_how_the_frame_is_written(index, change):
    frame, result = solved(index)
    assert buckle(change(frame), 4).factors == pytest.approx(result.factors, rel=1e-8)


@pytest.mark.parametrize("index", range(COUNT))
def test_factors_do_not_change_when_the_frame_turns_with_its_loads(index):
    # Gravity and projected loads cannot turn.
    frame = with_loads(
        solved(index)[0],
        lambda load: replace(load, axes="global") if getattr(load, "axes", "") == "projected" else load,
    )
    cases = (
        LoadCase(c.id, tuple(x for x in c.loads if not isinstance(x, SelfWeight))) for c in frame.load_cases
    )
    frame = replace(frame, load_cases=tuple(cases))
    angle = 37.0 + 41 * index
    cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))

    def turn(x, y):
        return cos * x - sin * y, sin * x + cos * y

    def turn_load(load):
        if getattr(load, "axes", "global") == "local":
            return load
        if isinstance(load, NodalLoad | PointLoad):
            return replace(load, **dict(zip(("fx", "fy"), turn(load.fx, load.fy), strict=True)))
        qx, qy = turn(np.resize(load.qx, 2), np.resize(load.qy, 2))
        return replace(load, qx=tuple(qx), qy=tuple(qy))

    turned = replace(
        with_loads(frame, turn_load),
        nodes=tuple(type(node)(node.id, *turn(node.x, node.y)) for node in frame.nodes),
        supports=tuple(replace(support, angle=support.angle + angle) for support in frame.supports),
    )
    assert buckle(turned, 4).factors == pytest.approx(buckle(frame, 4).factors, rel=1e-8)


def matrix_of(result, reach, **options):
    mode = result.modes[0]
    return stability_matrix(
        ElasticModel(result.frame).basis(mode.bracing.acting), mode.forces, reach, **options
    )


def on_a_new_pencil(result, **options):
    reach = 1.3 * result.factors[-1]
    return Search(matrix_of(result, reach, **options), len(result.modes), reach, no_progress)


@pytest.mark.parametrize("extreme", [False, True])
@pytest.mark.parametrize("index", range(8))
def test_counting_alone_finds_the_same_with_a_higher_degree(index, extreme):
    result = solved(index, extreme)[1]
    assert on_a_new_pencil(result, degree=20).by_counting().factors == pytest.approx(result.factors, rel=1e-9)


@pytest.mark.parametrize("name", ["column-pinned", "column-clamped", "columns-triple", "column-slender-tie"])
def test_counting_passes_poles_and_repeats(name):
    result = buckle(case(name), 5)
    assert on_a_new_pencil(result).by_counting().factors == pytest.approx(result.factors, rel=1e-10)


def test_the_count_catches_an_estimate_that_skips_a_mode():
    result = buckle(case("frame-10x5"), 6)
    pencil, kept = matrix_of(result, 1.1 * result.factors[-1]), [0, 2, 3, 4, 5]
    spectrum = lowest_modes(pencil, 6, 1.1 * result.factors[-1], no_progress)
    estimates = spectrum.factors[kept], spectrum.vectors[:, kept]
    found = Search(pencil, 5, 1.1 * result.factors[-1], no_progress).from_estimates(estimates)
    assert found.factors == pytest.approx(result.factors[:5], rel=1e-10)


@pytest.mark.parametrize("seed", [956, 1383, 1413, 2067, 2315, 4893])
def test_frames_on_which_the_long_campaign_found_a_fault(seed):
    frame = campaign_frame(seed)
    exact = buckle(frame, 4).factors
    assert (buckle(frame, 4, "fe", elements=16).factors > exact * (1 - 1e-9)).all()


@pytest.mark.parametrize("seed", [956, 2315])
def test_the_error_estimate_holds_where_elements_converge_slowly(seed):
    meshed = buckle(campaign_frame(seed), 4, "fe")
    assert (meshed.factors / buckle(campaign_frame(seed), 4).factors - 1).max() < meshed.error_estimate
