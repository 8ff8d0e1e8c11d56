import mpmath
import numpy as np
import pytest
from sidesway.core.fem.elements.stability_functions import clamped_count, term_stiffness

mpmath.mp.dps = 80


def s_and_c(t):
    """The classical formulas, at a precision that their cancellation cannot harm."""
    u = 2 * mpmath.sqrt(mpmath.mpc(-t))
    s = u * (mpmath.sin(u) - u * mpmath.cos(u)) / (2 - 2 * mpmath.cos(u) - u * mpmath.sin(u))
    return s.real, ((u - mpmath.sin(u)) / (mpmath.sin(u) - u * mpmath.cos(u))).real


SIZES = [1e-14, 1e-6, 0.3, 2.0, 9.0, 30.0, 99.0, 101.0, 4e3]


@pytest.mark.parametrize("t", [*SIZES, 1e7, 1e11, 1e16, *(-size for size in SIZES)])
@pytest.mark.parametrize(("n", "sign"), [(0, -1), (1, 1)])
def test_terms_are_the_stability_functions(t, n, sign):
    def exact(t):
        s, c = s_and_c(t)
        return s * (1 + sign * c) / 2

    value, slope = term_stiffness(n, np.array([t]))
    assert value[0] == pytest.approx(float(exact(mpmath.mpf(t))), rel=1e-12)
    assert slope[0] == pytest.approx(float(mpmath.diff(exact, t, h=abs(t) * mpmath.mpf("1e-12"))), rel=1e-8)


@pytest.mark.parametrize("n", [0, 2, 3, 4, 11, 60, 400])
def test_higher_terms_in_tension_are_ratios_of_bessel_functions(n):
    for t in (50.0, 101.0, 700.0, 1e5, 1e9, 1e18, 0.99 * n**4 + 1, 1.01 * n**4 + 1):
        z = mpmath.sqrt(t)
        exact = z * mpmath.besseli(n - 0.5, z) / mpmath.besseli(n + 0.5, z)
        value, slope = term_stiffness(np.array([n, 1]), np.array([t, t]))
        assert value[0] == pytest.approx(float(exact), rel=1e-13)
        assert slope[0] == pytest.approx(float((t + (2 * n + 1 - exact) * exact) / (2 * t)), rel=1e-10, abs=0)


def test_without_force_s_is_four_and_c_a_half():
    bow, wave = term_stiffness(np.arange(2), np.zeros(2))[0]
    assert (bow + wave, (wave - bow) / (wave + bow)) == (4, 0.5)


def test_clamped_count_steps_at_each_clamped_load():
    roots = [np.pi, 4.493409457909064, 2 * np.pi, 7.725251836937707, 3 * np.pi]  # sin z = 0, tan z = z
    for passed, z in enumerate(roots):
        for side, expected in ((1 - 1e-9, passed), (1 + 1e-9, passed + 1)):
            t = np.array([-((z * side) ** 2)])
            assert clamped_count(t, term_stiffness(1, t)[0]) == expected
