"""The shortcut for frames that their supports plainly hold, against the linkage."""

import pytest
from frames import CLAMP, PIN, beam, build, column, portal
from random_frames import random_frame
from sidesway.core.fem.dofs.mechanism import Linkage, plainly_held
from sidesway.core.fem.structure.structure import Structure
from steelwork import steelwork

HINGES = ("pinned", "pinned")


def arch(left, right, span=6.0, **keys):
    members = [beam("a", "A", "B", **keys), beam("b", "B", "C")]
    return build({"A": (0, 0), "B": (3, 4), "C": (span, 0)}, members, {"A": left, "C": right}, [])


CASES = {
    "clamped portal": (portal(), True),
    "pinned portal": (portal(PIN), True),
    "two linked cantilevers": (portal(ends=HINGES), True),
    "on springs": (column({"x": 1.0, "y": 1.0, "rz": 1.0}, {}), True),
    "four hinges": (portal(PIN, ends=HINGES), False),
    "hinged to its clamp": (column(CLAMP, {}, ends=("pinned", "continuous")), False),
    "sliding off its clamp": (column(CLAMP, {}, slips=("free", "fixed")), False),
    "a clamp that lifts": (column(CLAMP | {"lifts": True}, {}), False),
    "a pin that lifts": (arch(PIN, PIN | {"lifts": True}), False),
    "a roller": (arch(PIN, {"x": "fixed"}), False),
    "pins nearly at one place": (arch(PIN, PIN, 1e-3), False),
    "pins on two bodies": (arch(PIN, PIN, ends=("continuous", "pinned")), False),
}


def is_firm(structure):
    """With every tie slack and every support lifted that can be."""
    softest = Linkage(structure).softest(~structure.one_way)
    return not (softest.free or softest.nearly_free)


@pytest.mark.parametrize(("frame", "held"), CASES.values(), ids=CASES)
def test_which_frames_are_plainly_held(frame, held):
    structure = Structure(frame)
    assert bool(plainly_held(structure)) == held
    assert not held or is_firm(structure)


def test_the_linkage_agrees_on_random_frames():
    structures = [Structure(make(seed)) for seed in range(60) for make in (random_frame, steelwork)]
    held = list(filter(plainly_held, structures))
    assert len(held) >= 5
    assert all(map(is_firm, held))
