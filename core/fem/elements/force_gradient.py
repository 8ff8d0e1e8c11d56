"""What a linearly varying axial force, as from self weight, adds to the exact element.

With N = N₀ + N₁ ξ along a member, ∫ N₁ ξ w′² joins each Legendre term of the slope to the next. Among the
element's terms c[n], with the chord's rotation as c[−1], it joins n to n − 1 and to n − 3. Forces are given
as t = N L² / 4EI, and stiffnesses are in units of 4EI/L.
"""

import numpy as np

MOST_COMPRESSION, MOST_TENSION = 400.0, 36.0  # of t: beyond these, polynomial elements serve
_ERROR = 1e-12  # of a member's stiffness, from the couplings that are left out


def couplings(n: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For a unit t₁: the stiffness between the terms n and n − 1, and between n and n − 3."""

    def of_slopes(k: np.ndarray) -> np.ndarray:
        return (k + 1) / ((2 * k + 1) * (2 * k + 3))

    far = of_slopes(n - 2) * (n >= 2)
    return of_slopes(n) - of_slopes(n - 1) * (n >= 2) + far * (n >= 3), -far


def terms_needed(mean: np.ndarray, gradient: np.ndarray) -> np.ndarray:
    """From the sizes of t₀ and t₁, by a recurrence that bounds how fast the terms die away."""
    terms, open_ = np.full(len(mean), 2), np.ones(len(mean), bool)
    third = second = first = np.ones(len(mean))
    n, half, peak = 2, gradient / 2, mean + gradient
    while open_.any():
        size = (peak * second + half * third) / ((2 * n - 1) * (2 * n - 3))
        open_ &= half * third * size > n * _ERROR
        terms += open_
        third, second, first, n = second, first, size, n + 1
    return terms


def condense(
    mean: np.ndarray, gradient: np.ndarray, terms: np.ndarray, tail: np.ndarray
) -> tuple[np.ndarray, int, float]:
    """Eliminates the inner terms of all members at once. `tail` is (2, members), on each one's last two.

    Gives the stiffness (3, 3, members) on the chord's rotation and the two bendings, without the chord's
    own t₀; the number of negative pivots; and by how much the entries grew.
    """
    size, members = int(terms.max()), np.arange(len(terms))
    n = np.arange(size)[:, None]
    near, far = couplings(n)
    # band[d, n + 1] joins the term n to n − d. Past a member's last term it holds a unit diagonal.
    band = np.zeros((4, size + 1, len(terms)))
    main, second = 1 / (2 * n + 3), (n >= 2) / (2 * n - 1)
    band[:, 1:] = 2 * n + 1 + mean * (main + second), near * gradient, -second * mean, far * gradient
    band[:, 1:] *= n < terms
    band[0, 1:] += n >= terms
    band[0, np.array([terms - 1, terms]), members] += tail
    largest = 0.0
    with np.errstate(all="ignore"):  # a zero pivot makes the growth infinite
        for row in range(size, 2, -1):
            column = band[1:, row]
            ratios = column / band[0, row]
            largest = np.maximum(largest, abs(ratios * column).max())
            for d in range(3):
                band[: 3 - d, row - 1 - d] -= ratios[d] * column[d:]
    rows, columns = np.indices((3, 3))
    return band[abs(rows - columns), np.maximum(rows, columns)], int((band[0, 3:] < 0).sum()), float(largest)
