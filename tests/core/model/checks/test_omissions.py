"""What a result leaves out, or takes for granted, is said."""

import pytest
from msgspec.structs import replace
from sidesway.core.analyses.lateral.analysis import lateral
from sidesway.core.model.checks import check_model
from sidesway.core.model.frame import Node, Support
from sidesway.core.model.loads import Combination, LoadCase, NodalLoad
from sidesway.core.model.member import Member
from sidesway.core.model.new_model import new_frame

START = new_frame()
CANTILEVER = replace(
    START,
    nodes=(Node("A", 0, 0), Node("B", 0, 4)),
    members=(Member("AB", ("A", "B"), section=START.sections[0].id, material=START.materials[0].id),),
    supports=(Support("A", x="fixed", y="fixed", rz="fixed"),),
    load_cases=(LoadCase("Dead", (NodalLoad("B", fy=-1),)), LoadCase("Wind", (NodalLoad("B", fx=1),))),
)


def test_a_free_tip_makes_the_factor_an_upper_bound():
    assert lateral(CANTILEVER).upper_bounds == ("AB",)
    propped = replace(CANTILEVER, supports=(*CANTILEVER.supports, Support("B", x="fixed")))
    assert lateral(propped).upper_bounds == ()


def test_a_case_in_no_combination_is_named():
    assert check_model(CANTILEVER) == []
    [finding] = check_model(replace(CANTILEVER, combinations=(Combination("C", {"Dead": 1}),)))
    assert finding.message.startswith("Load case 'Wind' is in no combination")


def test_the_model_check_can_be_cancelled():
    def cancel(step):
        raise InterruptedError

    with pytest.raises(InterruptedError):
        check_model(CANTILEVER, progress=cancel)
