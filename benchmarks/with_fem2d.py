"""A frame solved by the fem2d package. It handles what baseline.py does."""

import io
from contextlib import redirect_stdout
from itertools import pairwise

import fem2d
import numpy as np
from sidesway.core import Frame


def buckle(modes: int, elements: int, frame: Frame) -> np.ndarray:
    structure = fem2d.Structure()

    def node_at(point: np.ndarray) -> fem2d.Node:
        structure.add_node(node := fem2d.Node(len(structure.nodes) + 1, *point))
        return node

    joints = [node_at(point) for point in frame.coordinates]
    materials = {material.id: fem2d.ElasticMaterial(material.E) for material in frame.materials}
    sections = {section.id: fem2d.Section(section.A, section.I) for section in frame.sections}
    for member, (start, end) in zip(frame.members, frame.connectivity, strict=True):
        inner = np.linspace(*frame.coordinates[[start, end]], elements + 1)[1:-1]
        for pair in pairwise([joints[start], *map(node_at, inner), joints[end]]):
            name, material = len(structure.elements) + 1, materials[member.material]
            structure.add_element(fem2d.BeamElement(name, *pair, material, sections[member.section]))
    for support in frame.supports:
        held = (each == "fixed" for each in (support.x, support.y, support.rz))
        joints[frame.node_index[support.node]].set_support(*held)
    forces = np.zeros((len(joints), 3))
    for load in frame.load_cases[0].loads:
        forces[frame.node_index[load.node]] += load.fx, load.fy, load.mz
    for joint, force in zip(joints, forces, strict=True):
        joint.set_load(*force)
    with redirect_stdout(io.StringIO()):  # it prints every element's force
        return abs(fem2d.buckling_analysis(structure, modes)[0])
