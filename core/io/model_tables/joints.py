"""The tables of joints and of supports."""

from collections.abc import Collection
from operator import attrgetter
from typing import ClassVar

import numpy as np
from msgspec.structs import replace

from ...fields import fields_of
from ...model.edits.geometry import delete
from ...model.edits.ids import fresh_ids
from ...model.edits.properties import rename_nodes
from ...model.frame import Frame, Node, Support, member_lengths
from .columns import ModelColumn
from .table import CellError, Changes, ModelTable, Subjects


class Joints(ModelTable):
    noun, listed_in, identity, required = "joint", "nodes", "id", ("x", "y")
    aliases: ClassVar = {"node": "id"}

    def subjects(self, items: Collection[int]) -> Subjects:
        return frozenset(self.frame.nodes[item].id for item in items), frozenset()

    def about(self, nodes: Collection[str], members: Collection[str]) -> list[int]:
        return [self.frame.node_index[name] for name in nodes]

    def without(self, items: Collection[int]) -> Frame:
        return delete(self.frame, *self.subjects(items))

    def _headings(self) -> list[ModelColumn]:
        return [ModelColumn("id", "Joint", attrgetter("id")), *map(ModelColumn.of, fields_of(Node).values())]

    def _changed(self, changes: Changes) -> Frame:
        renamed = self._new_names(changes, "id", "There is already a joint named '{}'.")
        frame = rename_nodes(self.frame, renamed)
        fresh = fresh_ids("N", {*self.frame.node_index, *(row.get("id") for row in changes.values())})
        nodes = list(frame.nodes)
        for item, row in changes.items():
            if item < len(self.items):
                nodes[item] = replace(nodes[item], **row)
            else:
                nodes.append(Node(row.get("id") or next(fresh), row["x"], row["y"]))
        frame = replace(frame, nodes=tuple(nodes))
        self._refuse_collapse(frame, changes)
        return frame

    def _refuse_collapse(self, frame: Frame, changes: Changes) -> None:
        ends = self.frame.connectivity
        collapsed = (frame.coordinates[ends[:, 0]] == frame.coordinates[ends[:, 1]]).all(axis=1)
        for member in np.flatnonzero(collapsed & (member_lengths(self.frame) > 0)):
            item, key = next((i, k) for i in ends[member].tolist() for k in "xy" if k in changes.get(i, ()))
            raise CellError(item, key, f"That would leave no length to member '{frame.members[member].id}'.")


class Supports(ModelTable):
    noun, listed_in, identity, required = "support", "supports", "node", ("node",)
    aliases: ClassVar = {"node": "node"}

    def subjects(self, items: Collection[int]) -> Subjects:
        return frozenset(self.frame.supports[item].node for item in items), frozenset()

    def about(self, nodes: Collection[str], members: Collection[str]) -> list[int]:
        return [item for item, support in enumerate(self.items) if support.node in nodes] if nodes else []

    def without(self, items: Collection[int]) -> Frame:
        return replace(self.frame, supports=self._rest(set(items)))

    def _headings(self) -> list[ModelColumn]:
        joint = ModelColumn("node", "Joint", attrgetter("node"), names=self.frame.node_index, noun="joint")
        return [joint, *map(ModelColumn.of, fields_of(Support).values())]

    def _changed(self, changes: Changes) -> Frame:
        supports = list(self.items)
        self._new_names(changes, "node", "Joint '{}' has a support already.")
        for item, row in changes.items():
            if item < len(self.items):
                supports[item] = replace(supports[item], **row)
            elif row.keys() & {"x", "y", "rz"}:
                supports.append(Support(**row))
            else:
                supports.append(Support(x="fixed", y="fixed", **row))
        return replace(self.frame, supports=tuple(supports))
