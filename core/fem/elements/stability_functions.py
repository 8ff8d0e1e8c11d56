"""The stability functions of a prismatic beam-column, in a form that neither cancels nor overflows.

With t = N L² / 4EI (tension positive) and z² = −t, let F(n) = (2n + 1) + t / F(n + 1). Then
F(0) = z cot z = s (1 − c) / 2 and F(1) = z² / (1 − z cot z) = s (1 + c) / 2, in compression, at zero force
and, as hyperbolic functions, in tension. F(n) is the stiffness, in units of 4EI/L, of the nth Legendre term
of the curvature when all higher terms adjust freely. Its first pole lies past z = n + π.
"""

from math import sqrt

import numpy as np

_TAUT = 100.0  # t above which the recurrence may be run upwards, which is quicker


def term_stiffness(n: np.ndarray | int, t: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """F(n) and dF(n)/dt."""
    odd, taut, moderate = 2.0 * n + 1, None, t
    if t.max(initial=0) > _TAUT:
        taut = t > np.maximum(_TAUT, n**4.0)  # upwards, rounding errors grow as exp(n² / √t)
        moderate = np.where(taut, 0.0, t)
    z, pull = sqrt(-moderate.min(initial=0)), sqrt(moderate.max(initial=0))
    depth = int(max(z + 4 * sqrt(z), min(pull + 4 * sqrt(pull), 7 * sqrt(pull)))) + 5
    slope = np.zeros(np.broadcast(n, t).shape)
    value = slope + (odd + 2 * depth)
    with np.errstate(divide="ignore", invalid="ignore"):  # a pole passes through as infinity
        for step in range(depth - 1, -1, -1):
            ratio = moderate / value
            slope = (1 - ratio * slope) / value
            value = ratio + (odd + 2 * step)
    if taut is not None and taut.any():
        n, t = np.broadcast_arrays(n, t)
        value[taut], slope[taut] = _in_strong_tension(n[taut], t[taut])
    return value, slope


def _in_strong_tension(n: np.ndarray, t: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """From F(0) = z coth z, with z² = t. The recurrence carries F − z, so that the slope does not cancel."""
    z = np.sqrt(t)
    near = np.minimum(z, 300)
    excess = 2 * near / np.expm1(2 * near)
    for step in range(int(n.max())):
        rising = n > step
        gap = 2 * step + 1 - excess[rising]
        excess[rising] = gap / (1 - gap / z[rising])
    gap = 2 * n + 1 - excess
    return z + excess, (gap - excess + gap * excess / z) / (2 * z)


def clamped_count(t: np.ndarray, antisymmetric: np.ndarray) -> int:
    """How many critical loads the members would have passed with clamped ends. `antisymmetric` is F(1)."""
    half_waves = np.floor(np.sqrt(np.maximum(-t, 0)) / np.pi)
    return int((2 * half_waves - ((half_waves > 0) & (antisymmetric < 0))).sum())
