"""Putting an imported frame into a model."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from msgspec.structs import replace

from ...errors import listed
from ...files.cancellation import checkpoint
from ...model.conversion import convert_frame
from ...model.edits.ids import unique_id
from ...model.edits.properties import rename_members, rename_nodes
from ...model.edits.topology.joining import join_members
from ...model.frame import Frame
from ...units.quantities import METRES
from .building import Imported
from .source import check_member_count, counted


class Added(NamedTuple):
    frame: Frame
    members: frozenset[str]  # the imported ones, under the ids that they now have
    warnings: tuple[str, ...]


def add_imported(model: Frame, imported: Imported) -> Added:
    """The model with the imported members, in the model's units and joined to what they touch."""
    part = convert_frame(imported.frame, model.units)
    check_member_count(len(model.members) + len(part.members))
    checkpoint()
    joints = _free_ids(part.node_index, model.node_index)
    members = _free_ids(part.member_index, model.member_index)
    known = {section.id for section in model.sections}
    blank = tuple(section for section in part.sections if section.id not in known)
    part = rename_members(rename_nodes(part, joints), members)
    frame = replace(model, sections=model.sections + blank, nodes=model.nodes + part.nodes)
    frame = replace(frame, members=model.members + part.members)
    warnings = []
    checkpoint()
    if model.nodes:
        reach = imported.tolerance * METRES[imported.frame.units.length] / METRES[model.units.length]
        frame = join_members(frame, part.member_index, tolerance=reach or None, crossings=imported.crossings)
        check_member_count(len(frame.members))
        warnings.append("The import is added to the model, and joined to it where the two touch.")
    if renamed := [*joints.values(), *members.values()]:
        warnings.append(f"The model already has {counted(len(renamed), 'id')}; see {listed(renamed, 2)}.")
    if blank:
        names = [section.id for section in blank]
        warnings.append(f"The table names sections that have no values yet: {listed(names)}.")
    if matched := [section.id for section in part.sections if section.id in known]:
        warnings.append(f"Members use the model's section of the name in the table: {listed(matched)}.")
    lacking = "section or material" if any(each.section is None for each in part.members) else "material"
    warnings.append(f"Imported members have no {lacking} yet. Give them yours before an analysis.")
    return Added(frame, frozenset(frame.member_index.keys() - model.member_index.keys()), tuple(warnings))


def _free_ids(wanted: Iterable[str], taken: Mapping[str, int]) -> dict[str, str]:
    """A new id for each that is taken."""
    used = {*taken, *wanted}
    return {name: unique_id(name, used) for name in wanted if name in taken}
