"""The joints that can be taken as laterally restrained."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ...fem.structure.structure import Structure
from ...model.edits.restraints import restrained_joints

# Sines of slopes. A steeper member that meets a column below its top is a brace, not a floor.
_COLUMN, _ROOF, _FLOOR = np.sin(np.radians([70, 50, 25]))


def held_joints(structure: Structure) -> np.ndarray:
    """(joints,): supports, joints with a lateral restraint, and those where a floor or roof meets a column.

    A building has edge beams or eaves members at the last kind, square to the frame.
    """
    held = np.count_nonzero(structure.support, 1) > 0
    at_floors = _floor_joints(structure, held)
    held[[structure.frame.node_index[name] for name in restrained_joints(structure.frame)]] = True
    return held | at_floors


def _floor_joints(structure: Structure, supported: np.ndarray) -> np.ndarray:
    ends, height, slope = structure.ends, structure.xy[:, 1], abs(structure.along[:, 1])
    solid = ~(structure.tie | structure.spring)
    upright, level = solid & (slope > _COLUMN), solid & (slope < _FLOOR)

    def touched(members: np.ndarray) -> np.ndarray:
        return np.bincount(ends[members].ravel(), minlength=len(height)) > 0

    def groups(members: np.ndarray) -> np.ndarray:
        links = coo_array((np.ones(members.sum()), tuple(ends[members].T)), (len(height),) * 2)
        return connected_components(links, directed=False)[1]

    def least(group: np.ndarray, values: np.ndarray, among: np.ndarray) -> np.ndarray:
        found = np.full(len(height), np.inf)
        np.minimum.at(found, group[among], values[among])
        return found[group]

    # What rises from a support beside a bottom chord is the end post of a truss, and no column.
    bases = supported & ~touched(level & ~supported[ends].all(1))
    line = groups(upright)
    on_column = height > least(line, height, bases)
    top = height == -least(line, -height, on_column)
    # A bracket or a cantilever leads to no second column or support.
    span, anchors = groups(solid & ~upright), on_column | supported
    spans = least(span, line, anchors) < -least(span, -line, anchors)
    return on_column & spans & (touched(level) | (top & touched(solid & (slope < _ROOF))))
