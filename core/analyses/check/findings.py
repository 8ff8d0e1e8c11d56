"""What a design check has assumed or left out."""

from collections.abc import Iterator

import numpy as np

from ...design.settings import Design
from ...errors import ModelError, listed, named
from ...model.edits.library import listed_shapes_fix
from ...model.findings import Finding, Severity
from ...model.frame import Frame
from ..lateral.held_joints import held_joints
from ..lateral.result import unheld_finding
from .demands import Demands

UNSAFE, NOTE = Severity.UNSAFE, Severity.NOTE


def assumptions(
    demands: Demands, frame: Frame, design: Design, refused: dict[str, ModelError], deflections: bool
) -> Iterator[Finding]:
    structure = demands.structure
    for name, error in refused.items():
        message, headline = f"'{name}' could not be analysed. {error}", "A combination was not analysed"
        yield Finding(message, error.nodes, error.members, severity=UNSAFE, headline=headline)
    if names := [each.load for each in demands.analysed if not each.stable]:
        message = f"The frame has no stable equilibrium in its plane under {listed(names)}."
        yield Finding(message, severity=UNSAFE, headline="The frame is unstable")
    if error := demands.sideways:
        message = f"The whole frame could not be analysed out of its plane. {error}"
        yield Finding(
            message, error.nodes, error.members, severity=UNSAFE, headline="Not checked out of plane"
        )
    if fix := listed_shapes_fix(frame):
        message = "Some sections have a catalogue's figures but no shape, which the code's rules need."
        yield Finding(message, fix=fix, headline="Sections lack their shapes")
    yield from _out_of_plane(demands)
    if names := structure.member_ids(structure.rigid | structure.spring):
        message = (
            f"{named('Member', names, 'is', 'are')} not checked: rigid members and springs have no section."
        )
        yield Finding(message, members=names, headline="Rigid members and springs are exempt")
    if small := [each.load for each in demands.analysed if each.leans_less]:
        message = f"The sway imperfection of {listed(small)} is less than that of {design.code}."
        yield Finding(message, severity=UNSAFE, headline="The lean is less than the code's")
    if not frame.combinations:
        message = "The model has no combinations, so each load case was checked alone, with a factor of 1."
        yield Finding(message, headline="The loads are not factored")
    made_for = {each.generated for each in frame.combinations if each.generated}
    if any(code.startswith("EN") != design.code.startswith("EN") for code in made_for):
        message = (
            f"The combinations were not made for {design.code}, whose factors on resistance go with other "
            "factors on loads. Generate them again, or choose the other code."
        )
        yield Finding(message, headline="Loads and resistances are of different codes")
    if not frame.design:
        message = f"The model names no design code, so {design.code} was used, with its default settings."
        yield Finding(message, severity=NOTE, headline=f"{design.code} is assumed")
    if not deflections:
        message = "Deflection and drift were not checked, as no serviceability combination was analysed."
        yield Finding(message, severity=NOTE, headline="Deflections are not checked")


def _out_of_plane(demands: Demands) -> Iterator[Finding]:
    structure = demands.structure
    if structure.frame.in_plane_only:
        message = (
            "The model says that all of it is held out of its plane, so buckling that way was not checked."
        )
        yield Finding(message, severity=NOTE, headline="All is held out of plane")
        return
    if demands.bays.whole_frame:
        return
    loaded = np.zeros(structure.count, bool)
    for effects in (way.effects for each in demands.analysed for way in each.ways):
        loaded[effects.member[(effects.axial < 0) | (effects.moment != 0)]] = True
    relied_on = np.bincount(structure.ends[loaded].ravel(), minlength=len(structure.xy)) > 0
    if joints := structure.node_ids(relied_on & ~held_joints(structure)):
        yield unheld_finding(joints)
    if loaded.any():
        yield Finding(
            "The model has no list of restraints, so every joint is assumed held out of plane, sideways and "
            "against twist, and each member is taken alone.",
            headline="Each member is taken alone",
        )
