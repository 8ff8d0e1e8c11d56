"""Runs: straight lines of beams that act as one member, because nothing else meets them on the way."""

import numpy as np
from scipy.sparse.csgraph import connected_components

from .sparse import from_entries
from .structure import Structure

_STRAIGHT = -np.cos(np.radians(1))


def find_runs(structure: Structure) -> np.ndarray:
    """(members,): the number of each member's run."""
    nodes = structure.ends.ravel()
    plain = (np.bincount(nodes, minlength=len(structure.xy)) == 2) & ~structure.support.any(1)
    ends = np.flatnonzero(plain[nodes])
    pairs = ends[np.argsort(nodes[ends], kind="stable")].reshape(-1, 2)
    inward = structure.along[pairs // 2] * (1 - 2 * (pairs % 2))[..., None]
    joined = (structure.hinge.ravel()[pairs] > 0).all(1) & ((inward[:, 0] * inward[:, 1]).sum(1) < _STRAIGHT)
    if not joined.any():
        return np.arange(structure.count)
    first, second = (pairs[joined] // 2).T
    return connected_components(
        from_entries([(first, second, 1.0)], (len(structure.ends), len(structure.ends))), directed=False
    )[1]


def run_rotations(structure: Structure, run: np.ndarray, translations: np.ndarray) -> np.ndarray:
    """(members,): the rotation of the chord of each member's run, for joint `translations` (joints, 2)."""
    shift = (
        (translations[structure.ends[:, 1]] - translations[structure.ends[:, 0]]) * structure.across
    ).sum(1)
    return (np.bincount(run, shift) / np.bincount(run, structure.length))[run]
