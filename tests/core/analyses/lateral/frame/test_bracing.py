"""Where to brace, against closed forms and against trying every place."""

from contextlib import suppress
from math import pi, sqrt, tan

import numpy as np
import pytest
from braced import braced
from frames import generated
from msgspec.structs import replace
from scipy.optimize import brentq
from sidesway.core import Combination, LoadCase, ModelError, NodalLoad, PointRestraint, lateral_frame
from sidesway.core.analyses.lateral.frame.bracing import where_to_brace
from sidesway.core.errors import Cancelled
from sidesway.core.model.edits.restraints import add_holds, fly_brace, fork, restraint_kind
from sideways import BAR_FACTOR, BRACED, CW, IZ, MOMENT, WITH_BAR, E, G, J, critical_moment, purlined_portal

BEAM = replace(BRACED, restraints=())
STRUT = replace(BEAM, load_cases=(LoadCase("P", (NodalLoad("B", fx=-100),)),))
EULER = pi**2 * E * IZ / 8**2


def factor(frame, load=None):
    return lateral_frame(frame, 1, load=load).factors[0]


def test_a_column_is_braced_at_mid_height_by_nearly_winters_stiffness():
    (offer,) = where_to_brace(STRUT).offers
    assert offer.braces == (PointRestraint("b", 0.5, z="fixed"),)
    assert offer.factor == pytest.approx(4 * EULER / 100)
    # The symmetric mode on a central spring (Timoshenko and Gere); at u = π it is Winter's 16 π² EI / L³.
    load, u = 0.99 * 4 * EULER, pi * sqrt(0.99)
    spring = 4 * load / 8 * u / (u - tan(u))
    assert spring <= offer.stiffness.z <= 1.01 * spring < 16 * EULER / 8
    assert offer.stiffness.twist is None


def test_a_beam_under_uniform_moment():
    (offer,) = where_to_brace(BEAM).offers
    assert offer.braces[0].at == 0.5
    assert offer.factor == pytest.approx(critical_moment(4) / MOMENT)

    def balance(moment, spring):
        """By a sine series, for a spring at the shear centre."""
        k = np.arange(1, 4001, 2) * pi / 8
        return 1 + spring * (2 / 8 / (E * IZ * k**4 - moment**2 * k**2 / (G * J + E * CW * k**2))).sum()

    spring = brentq(lambda spring: balance(0.99 * critical_moment(4), spring), 1, 1e9)
    assert spring <= offer.stiffness.z <= 1.01 * spring


def test_a_soft_brace_is_stiffened():
    soft = replace(STRUT, restraints=(PointRestraint("b", 0.5, z=100.0),))
    (offer,) = where_to_brace(soft).offers
    assert offer.frame.restraints == (PointRestraint("b", 0.5, z="fixed"),)
    assert offer.stiffness.z == where_to_brace(STRUT).offers[0].stiffness.z


def mirrored(member, at):
    return [fly_brace(f"left {member}", at, "+y"), fly_brace(f"right {member}", at, "-y")]


def test_both_sides_of_both_knees_are_one_offer():
    (offer,) = where_to_brace(purlined_portal()).offers
    assert set(offer.braces) == {*mirrored("post", 0.75), *mirrored("rafter", 0.125)}


def test_a_symmetric_portal_gets_the_best_pair_of_fly_braces():
    frame = add_holds(purlined_portal(), mirrored("post", 0.75))
    offers = where_to_brace(frame).offers
    pair = next(offer for offer in offers if restraint_kind(offer.braces[0]) == "fly brace")
    tried = [*(mirrored("rafter", n / 8) for n in range(1, 8)), mirrored("post", 0.25), mirrored("post", 0.5)]
    factors = [factor(add_holds(frame, braces)) for braces in tried]
    assert set(pair.braces) == set(tried[np.argmax(factors)])
    assert pair.factor == pytest.approx(max(factors)) == factor(pair.frame)
    needed = pair.stiffness.twist
    for share, enough in ((1, True), (0.97, False)):
        springs = [replace(brace, twist=share * needed) for brace in pair.braces]
        assert (factor(add_holds(frame, springs)) >= 0.99 * pair.factor) == enough


@pytest.mark.parametrize("seed", [12, 21])
def test_no_fork_on_a_grid_does_better(seed):
    frame = braced(seed)
    advice, found = where_to_brace(frame), []
    for name in advice.result.modes[0].drivers[:2]:
        for at in np.linspace(0, 1, 8).tolist():
            with suppress(ModelError):
                found.append(factor(add_holds(frame, [fork(name, at)])))
    assert advice.offers[0].factor >= 0.99 * max(found)
    assert [offer.factor for offer in advice.offers] == pytest.approx(
        [factor(o.frame) for o in advice.offers]
    )


def test_it_says_what_then_fails_first():
    loads = Combination("bent", {"M": 1.0}), Combination("pushed", {"P": 1.0})
    frame = replace(BEAM, load_cases=(*BEAM.load_cases, *STRUT.load_cases), combinations=loads)
    (offer,) = where_to_brace(frame, load="pushed").offers
    assert offer.governing == ("bent", pytest.approx(critical_moment(4) / MOMENT))
    assert where_to_brace(frame, load="bent").offers[0].governing is None
    (offer,) = where_to_brace(replace(WITH_BAR, restraints=())).offers
    assert offer.bar_buckling == ("bar", pytest.approx(BAR_FACTOR))


def test_nothing_is_offered_without_a_mode():
    assert not where_to_brace(replace(STRUT, load_cases=(LoadCase("T", (NodalLoad("B", fx=1),)),))).offers
    assert not where_to_brace(replace(STRUT, in_plane_only=True)).offers


def test_it_can_be_cancelled_between_solves():
    def progress(step):
        if "further brace" in step:
            raise Cancelled

    with pytest.raises(Cancelled):
        where_to_brace(BEAM, progress=progress)


def test_a_fork_that_works_by_twist_is_not_asked_for_a_huge_stiffness_sideways():
    frame = generated("Truss", span=24.0, depth=2.4, panels=8, braced="Top chord")
    uplift = tuple(NodalLoad(node.id, fy=16.0) for node in frame.nodes if node.y)
    frame = replace(frame, load_cases=(LoadCase("Wind", uplift),), combinations=())
    offer = next(each for each in where_to_brace(frame).offers if restraint_kind(each.braces[0]) == "fork")
    z, twist, *_ = offer.stiffness
    for sideways, turning, enough in ((1, 1, True), (0.9, 1, False), (1e3, 0.7, False)):
        springs = [replace(brace, z=sideways * z, twist=turning * twist) for brace in offer.braces]
        assert (factor(add_holds(frame, springs)) >= 0.99 * offer.factor) == enough
