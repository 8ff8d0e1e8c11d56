"""An edit is checked only where it differs from the last sound frame, and nothing slips through for that."""

from math import nan

import numpy as np
import pytest
from frames import beam, single_span
from msgspec.structs import replace
from sidesway.core import Combination, LineLoad, LoadCase, ModelError, NodalLoad, Node, buckle
from sidesway.core.model import validate as module
from sidesway.core.model.restraints import LineRestraint
from sidesway.core.model.validate import validate

SOUND = single_span([LineLoad("b", qy=-1.0), NodalLoad("B", fx=-1.0)])
A, B = SOUND.nodes
BRACED = replace(SOUND, load_cases=(), restraints=(LineRestraint("b"),))
COMBINED = replace(SOUND, combinations=(Combination("c", {"loads": 1.0}),))
TWO_LINES = (LoadCase("loads", (LineLoad("b", qy=-1.0), LineLoad("b", qy=(-1.0, nan)))),)


@pytest.mark.parametrize(
    ("frame", "change", "message"),
    [
        (SOUND, {"nodes": (A, Node("B", nan, 0.0))}, "finite"),
        (SOUND, {"nodes": (A, Node("B", 1e-50, 0.0))}, "shorter than"),
        (SOUND, {"nodes": (A, B, B)}, "More than one joint"),
        (replace(SOUND, supports=()), {"nodes": (A,)}, "Member 'b' refers to joint 'B'"),
        (
            replace(SOUND, supports=(), members=(), load_cases=(LoadCase("a", (NodalLoad("B"),)),)),
            {"nodes": (A,)},
            "load in case 'a' refers to joint 'B'",
        ),
        (SOUND, {"sections": ()}, "section 's'"),
        (SOUND, {"materials": ()}, "material 'steel'"),
        (SOUND, {"members": (beam("c", "A", "B"),)}, "load in case 'loads' refers to member 'b'"),
        (SOUND, {"members": (beam("b", "A", "B", foundation=1e-50),)}, "too small"),
        (SOUND, {"load_cases": TWO_LINES}, "'qy' must be a finite"),
        (BRACED, {"members": ()}, "Restraint 1 refers to member 'b'"),
        (COMBINED, {"load_cases": ()}, "load case 'loads'"),
    ],
)
def test_a_faulty_edit_of_a_sound_frame_is_refused_each_time(frame, change, message):
    validate(replace(frame))
    for _ in range(2):
        with pytest.raises(ModelError, match=message):
            validate(replace(frame, **change))


def test_moving_a_joint_reads_neither_members_nor_loads(monkeypatch):
    validate(replace(SOUND))
    read, frame_data = [], module.frame_data
    monkeypatch.setattr(module, "frame_data", lambda frame: read.append(frame) or frame_data(frame))
    validate(replace(SOUND, nodes=(A, replace(B, x=5.0))))
    assert [(len(each.nodes), each.members, each.load_cases) for each in read] == [(2, (), ())]


def test_a_list_that_a_script_changes_is_read_again():
    loads = [NodalLoad("B", fx=-1.0)]
    validate(frame := replace(SOUND, load_cases=(LoadCase("loads", loads),)))
    loads.append(NodalLoad("B", fx=nan))
    with pytest.raises(ModelError, match="finite"):
        validate(replace(frame))


def test_numpy_numbers_and_arrays_serve_as_plain_ones():
    def lowest(number, pair):
        loads = [LineLoad("b", qx=number(-1)), LineLoad("b", qx=(0.0, -2.0), span=pair([0.0, 0.5]))]
        return buckle(single_span(loads), 1).factors

    assert lowest(np.float64, np.array) == lowest(float, tuple)
