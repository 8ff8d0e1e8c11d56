"""The textbook functions of a prismatic beam-column, from the solver's own F(0) and F(1)."""

import numpy as np
from numpy.typing import ArrayLike

from ....fem.elements.stability_functions import term_stiffness

POLE = 1e8  # a function this large is on its pole, as nearly as a critical factor is known
_ROOT = 1e-12  # and one this small, in compression, is at a root

# With u = (L/2) √(P/EI): the formula in compression, and what it stands for.
DEFINITIONS = {
    "s": ("u (sin 2u − 2u cos 2u) / (1 − cos 2u − u sin 2u)", "End moment over EIθ/L, far end clamped"),
    "c": ("(2u − sin 2u) / (sin 2u − 2u cos 2u)", "Part of that moment carried to the far end"),
    "χ": ("3 (tan u − u) / u³", "Multiplies the deflection under a central load"),
    "ε": ("2 (1 − cos u) / (u² cos u)", "Multiplies the end slope under a central load"),
    "ξ": ("tan u / u", "Multiplies the moment under a central load"),
    "φ": ("(3/u) (1/sin 2u − 1/2u)", "Multiplies the far rotation from an end moment"),
    "ψ": ("(3/2u) (1/2u − 1/tan 2u)", "Multiplies the near rotation from an end moment"),
}


def beam_column_functions(ratio: ArrayLike) -> dict[str, np.ndarray]:
    """Those of DEFINITIONS at each P/Pe, which is negative in tension. Infinite on a pole."""
    t = -(np.pi**2) / 4 * np.atleast_1d(np.asarray(ratio, float))
    even, odd = term_stiffness(0, t)[0], term_stiffness(1, t)[0]
    u = np.sqrt(np.maximum(-t, 0))
    with np.errstate(divide="ignore", invalid="ignore"):
        taut = 1 / (even * term_stiffness(0, t / 4)[0])  # in compression this meets 0 × ∞ at u = π
        values = {
            "s": even + odd,
            "c": 1 - 2 / (1 + odd / even),
            "χ": 3 / (odd + t),
            "ε": np.where(t < 0, np.sinc(u / (2 * np.pi)) ** 2 / np.cos(u), taut),
            "ξ": 1 / even,
            "φ": 1.5 * (1 / even - 1 / odd),
            "ψ": 0.75 * (1 / even + 1 / odd),
        }
    return {
        name: np.select([abs(value) > POLE, (t < 0) & (abs(value) < _ROOT)], [np.inf, 0.0], value)
        for name, value in values.items()
    }


def function_curves(
    ratio: float, largest: float, top: float = 4.0
) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """For P/Pe up to `top` or past `ratio`; NaN where a function exceeds `largest`, as round a pole."""
    ratios = np.linspace(min(-1.0, 1.1 * ratio), max(top, 1.1 * ratio), 2001)
    curves = beam_column_functions(ratios)
    for values in curves.values():
        values[abs(values) > largest] = np.nan
        values[1:][abs(np.diff(values)) > largest / 2] = np.nan  # a pole that fell between two points
    return ratios, curves
