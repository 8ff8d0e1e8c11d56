"""Supports that lift off, as they are shown: the solver's stiff spring for a fixed one is no part of it."""

import numpy as np
from msgspec.structs import replace

from ...fem.structure.structure import Structure
from ...model.frame import Frame


def support_springs(structure: Structure) -> np.ndarray:
    """(joints, 3) of bool: those that the user has given a stiffness."""
    frame, springs = structure.frame, structure.support_springs.copy()
    springs[[frame.node_index[each.node] for each in frame.supports if each.y == "fixed"], 1] = False
    return springs


def as_it_stands(frame: Frame, lifted: tuple[str, ...]) -> Frame:
    """Unloaded, with the supports at the joints `lifted` free along their y, and none able to lift."""
    supports = (replace(s, lifts=False, y="free" if s.node in lifted else s.y) for s in frame.supports)
    return replace(frame, supports=tuple(supports), load_cases=(), combinations=(), mass={})
