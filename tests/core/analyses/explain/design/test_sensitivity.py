"""Sensitivities against finite differences."""

import numpy as np
import pytest
from frames import case
from msgspec.structs import replace
from random_frames import solvable_frames
from sidesway.core import buckle
from sidesway.core.analyses.explain.design.sensitivity import sensitivity


def stiffened(frame, rates, step):
    """Every stiffness times exp(step × its rate). Tapers stay as they are."""

    def grown(value, rate):
        return value * float(np.exp(step * rate)) if isinstance(value, float) else value

    sections, members = {section.id: section for section in frame.sections}, []
    for i, m in enumerate(frame.members):
        if m.section and not m.section_end:
            old = sections[m.section]
            values = {"A": rates["area"], "I": rates["inertia"], "As": rates["shear_area"]}
            sections[old.id] = replace(
                old, **{key: grown(getattr(old, key), v[i]) for key, v in values.items()}
            )
        ends = tuple(map(grown, m.ends, rates["end_springs"][i]))
        members.append(
            replace(
                m,
                ends=ends,
                k=grown(m.k, rates["area"][i]),
                foundation=grown(m.foundation, rates["foundation"][i]),
            )
        )
    supports = []
    for s in frame.supports:
        x, y, rz = map(grown, (s.x, s.y, s.rz), rates["support_springs"][frame.node_index[s.node]])
        supports.append(replace(s, x=x, y=y, rz=rz))
    return replace(frame, sections=tuple(sections.values()), members=tuple(members), supports=tuple(supports))


@pytest.mark.parametrize("index", range(20))
def test_sensitivities_match_finite_differences(index):
    _, frame = next(solvable_frames(1, first=3 * index))
    result, rng = buckle(frame, 2), np.random.default_rng(index)
    mode = index % len(result.modes)
    found = vars(sensitivity(result, mode))
    tapered = np.array([bool(member.section_end) for member in frame.members])
    for name in [name for name in found if name != "repeated"]:
        rates = {key: np.zeros(np.shape(value)) for key, value in found.items()}
        rates[name] = rng.uniform(-1, 1, found[name].shape)
        if name in ("area", "inertia", "shear_area"):
            rates[name][tapered] = 0
        high, low = (buckle(stiffened(frame, rates, step), 2).factors[mode] for step in (1e-4, -1e-4))
        assert (rates[name] * found[name]).sum() == pytest.approx(np.log(high / low) / 2e-4, abs=1e-6), name


@pytest.mark.parametrize("name", ["portal-uplift", "column-tapered", "rigid-guyed", "portal-ties-gravity"])
def test_all_stiffnesses_together_scale_the_factor(name):
    found = vars(sensitivity(buckle(case(name), 1)))
    assert sum(np.sum(value) for key, value in found.items() if key != "repeated") == pytest.approx(
        1, abs=1e-8
    )


def test_a_heavier_column_under_its_own_weight_is_weaker():
    found = sensitivity(buckle(case("column-self-weight"), 1))
    assert (found.inertia[0], found.area[0]) == pytest.approx((1, -1), abs=1e-8)


def test_a_repeated_factor_is_shared_out_and_flagged():
    found = sensitivity(buckle(case("columns-triple"), 1))
    assert found.inertia == pytest.approx([1 / 3] * 3)
    assert "3 times" in found.findings(1)[0].message
