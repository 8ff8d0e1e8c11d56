"""Warnings about a model that hold for any analysis."""

from collections.abc import Iterator

import numpy as np

from ..errors import listed, named
from ..model.findings import Finding
from .dofs.kinematics import Natural
from .elastic_model import ElasticModel

_DIGITS_WORTH_SAYING = 1e10


def model_warnings(model: ElasticModel, acting: np.ndarray) -> Iterator[Finding]:
    structure, basis, softest = model.structure, model.basis(acting), model.softest(acting)
    if softest.nearly_free and not softest.free:
        joints = structure.node_ids(abs(softest.motion).max(1) > 0.1)
        yield Finding(
            f"The frame is very nearly a mechanism: {named('joint', joints, 'is', 'are')} held only "
            "by members or supports that are almost in line. Its forces depend on tiny details of "
            "the geometry.",
            nodes=joints,
        )
    if basis.condition > _DIGITS_WORTH_SAYING:
        names = basis.stiffest_members()
        yield Finding(
            f"About {np.log10(basis.condition):.0f} of 16 digits are lost to round-off, because members "
            f"{listed(names)} are very short or stiff beside the frame as a whole. Factors closer than "
            f"{10 * np.finfo(float).eps * basis.condition:.0e} of their size cannot be told apart.",
            members=names,
        )
    if names := structure.member_ids(basis.open_rigid_forces()[basis.kinematics.rows(Natural.STRETCH)]):
        yield Finding(
            f"Statics does not fix the axial force in {named('rigid member', names)}. "
            "It is shared out as if all rigid members had one section.",
            members=names,
        )
    unbending = (
        structure.frame.members[index] for index in np.flatnonzero(structure.rigid | structure.spring)
    )
    if names := tuple(member.id for member in unbending if member.section or member.section_end):
        yield Finding(
            f"The section of {named('member', names)} is not used: rigid members and springs have none, "
            "and no weight.",
            members=names,
        )
