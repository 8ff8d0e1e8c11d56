import numpy as np
import pytest
from frames import CLAMP, beam, build
from sidesway.core.fem.dofs.dof_map import PLANE_DOFS, DofMap
from sidesway.core.fem.intervals.partition import Partition
from sidesway.core.fem.structure.structure import Structure

FRAME = build(
    {"A": (0, 0), "B": (3, 4), "C": (9, 4)},
    [beam("up", "A", "B", ends=("continuous", 1e9)), beam("over", "B", "C", ends=("pinned", "continuous"))],
    {"A": CLAMP, "C": {"y": "fixed", "angle": 30.0}},
    [],
)


@pytest.mark.parametrize("names", [PLANE_DOFS, (*PLANE_DOFS, "z", "rx", "ry", "warping")])
def test_elements_get_the_dofs_that_they_declare(names):
    halves = Partition.whole(np.arange(2)).cut(np.arange(2), np.full(2, 0.5))
    dofs = DofMap(Structure(FRAME), names, halves)
    assert dofs.size == 5 * len(names) + 2
    assert len(dofs.free) == dofs.size - 4
    values = np.random.default_rng(0).normal(size=dofs.size)
    ends, joints = dofs.end_displacements(values[dofs.of_elements]), dofs.in_global_axes(values)
    assert ends[0, 1] == pytest.approx(ends[1, 0])
    assert ends[3, 1] == pytest.approx(joints[2])
    assert dofs.joint_operator(2) @ values == pytest.approx(joints[2])
    # At B only the rotations differ: a stiff spring adds its twist to the joint's, and a pin is on its own.
    assert np.delete([ends[1, 1], ends[2, 0]], 2, 1) == pytest.approx(np.delete(joints[[1, 1]], 2, 1))
    assert (ends[1, 1, 2], ends[2, 0, 2]) == pytest.approx((joints[1, 2] + values[-2], values[-1]))


def test_forces_on_member_ends_do_the_same_work_on_the_dofs():
    dofs, random = DofMap(Structure(FRAME), PLANE_DOFS), np.random.default_rng(1)
    values, at_ends = random.normal(size=dofs.size), random.normal(size=(1, 2, 2, 2))
    moved = dofs.end_displacements(values[dofs.of_elements])[..., :2]
    assert values @ dofs.forces(np.zeros((1, 3, 3)), at_ends) == pytest.approx([(moved * at_ends).sum()])
