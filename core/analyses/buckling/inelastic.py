"""Tangent-modulus buckling: each beam's EI is reduced by τ = 4 p (1 − p) where p = |N| / (A fy) exceeds 1/2.

The nth inelastic factor is the λ at which the nth elastic factor of the frame, softened as at λ, equals λ.
Softening only lowers factors, so each has one such root, and the softened frame's count holds for it.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import cast

import numpy as np
from scipy.optimize import brentq

from ...errors import PastCritical, named
from ...fem.elastic_model import ElasticModel
from ...fem.prepared import PreparedModel
from ...linalg.eigen.pencil import Count
from ...model.findings import Finding, Severity
from .mode import Mode
from .slack_ties import WeakestModes

_SOFTEST = 1e-9
_SAME = 1e-8  # factors this close are copies of one

Solver = Callable[[ElasticModel, int], WeakestModes]


def tangent_modulus(model: PreparedModel, factor: float) -> np.ndarray:
    """(members,): τ, from the elastic first-order forces; 1 without fy."""
    structure = model.structure
    p = np.nan_to_num(-model.ties.at(factor).forces.least(1, factor) / (structure.A * structure.fy))
    return np.where(structure.beam & (p > 0.5), np.maximum(4 * p * (1 - p), _SOFTEST), 1.0)


def inelastic_modes(model: PreparedModel, solve: Solver, wanted: int) -> WeakestModes:
    """`solve` gives so many of the lowest modes of a softened frame, under the elastic frame's forces."""
    elastic = solve(model.elastic, wanted)

    def softened(factor: float, modes: int) -> WeakestModes:
        model.progress("Finding the inelastic factors")
        return solve(model.elastic.softened(tangent_modulus(model, factor)), modes)

    @cache  # the root finder asks again for the ends of its bracket
    def excess(factor: float, index: int) -> float:
        if (tangent_modulus(model, factor) <= _SOFTEST).any():
            return -factor
        try:
            modes = softened(factor, index + 1).modes
        except PastCritical:
            return -factor
        return min(modes[index].factor, 10 * factor) - factor if len(modes) > index else 9 * factor

    found, low, first = list[Mode](), 1e-9 * elastic.lowest, elastic
    if elastic.modes and excess(low, 0) <= 0:
        raise PastCritical("The held loads alone buckle the frame inelastically, or squash a member.", 0.0)
    while (index := len(found)) < len(elastic.modes):
        high = elastic.modes[index].factor
        if (tangent_modulus(model, high) == 1).all():
            found.append(elastic.modes[index])
        else:
            root = (
                high
                if excess(high, index) >= 0
                else cast(float, brentq(excess, low, high, (index,), 1e-13 * high))
            )
            at_root = softened(root * (1 - 1e-12), wanted)
            copies = [
                mode
                for mode in at_root.modes[index:]
                if mode.factor < at_root.modes[index].factor * (1 + _SAME)
            ]
            found += [replace(mode, factor=float(root)) for mode in copies]
            first = first if index else at_root
        low = found[-1].factor * (1 - _SAME)
    count = elastic.count
    if found and found[-1] is not elastic.modes[-1]:
        above = found[-1].factor * (1 + 10 * _SAME)
        count = Count(sum(mode.factor < above for mode in softened(above, wanted + 1).modes), above)
    return WeakestModes(first.governing, tuple(found), count, [*first.findings, *_without_strength(model)])


def _without_strength(model: PreparedModel) -> list[Finding]:
    if not (names := model.structure.member_ids(model.structure.beam & np.isnan(model.structure.fy))):
        return []
    message = f"{named('Member', names, 'stays', 'stay')} elastic, for want of the material's fy."
    return [
        Finding(message, members=names, severity=Severity.UNSAFE, headline="Members without fy stay elastic")
    ]
