"""The section at any point of a member: uniform, tapered or haunched."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from msgspec.structs import replace

from ...sections.section import Section, SectionProperty
from ...sections.shapes import IShape, Shape, family
from ..intervals.partition import DECIMALS, Partition
from .member_table import MemberTable, MemberType


class Sections:
    """Within a taper or a haunch, the properties follow from the shape alone.

    varies    (members,): it is tapered or haunched
    segments  every member, cut where a haunch ends; dimensions are linear within each
    """

    def __init__(self, table: MemberTable, length: np.ndarray) -> None:
        self._table, self._own_values = table, dict[SectionProperty, np.ndarray]()
        self._tapered = table.column(lambda each: each.tapered, bool)
        self.varies = table.column(lambda each: each.varies, bool)
        shapes = [each.shapes[0] for each in table.types if each.varies]
        self._families = list(dict.fromkeys(map(family, shapes)))
        self._family = table.column(
            lambda each: self._families.index(family(each.shapes[0])) if each.varies else -1, int
        )
        self._keys = list(dict.fromkeys(key for shape in self._families for key in shape.sizes())) or ["h"]
        self._reach, self.segments = np.zeros((2, len(length))), Partition.whole(np.arange(len(length)))
        if any(any(each.member.haunches) for each in table.types):
            haunches = table.column(
                lambda each: [item.length if item else 0 for item in each.member.haunches]
            )
            start, end = self._reach = np.minimum(haunches.T / length, 1).round(DECIMALS)  # (2 ends, members)
            cuts = np.append(start, (1 - end).round(DECIMALS))
            self.segments = self.segments.cut(np.tile(self.segments.member, 2), cuts)

    @cached_property
    def _sizes(self) -> np.ndarray:
        """(2, 2 ends, keys, members): the sections' dimensions, and what the haunches add to them."""
        return self._table.column(self._end_sizes).transpose(1, 2, 3, 0)

    def _end_sizes(self, each: MemberType) -> np.ndarray:
        sizes = np.array([np.ones((2, len(self._keys))), np.zeros((2, len(self._keys)))])
        for end, shape in enumerate(each.shapes if each.varies else ()):
            own = shape.sizes()
            sizes[0, end] = [own.get(key, 1.0) for key in self._keys]
            if (haunch := each.member.haunches[end]) and (key := shape.depth_key()):
                sizes[1, end, self._keys.index(key)] = haunch.h - own[key]
        return sizes

    def _haunch_shares(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        """(2 ends, points): from 1 at the end of the member to 0 where its haunch runs out."""
        reach = self._reach[:, member]
        return np.maximum(reach - np.array([at, 1 - at]), 0) / np.where(reach > 0, reach, 1)

    def _dimensions(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        (first, last), added = self._sizes
        sizes = first[:, member] * (1 - at) + last[:, member] * at
        if self._reach.any():
            sizes += (added[:, :, member] * self._haunch_shares(member, at)[:, None]).sum(0)
        return sizes

    def dimensions(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        """(dimensions, points), without radii, which may be zero; ones where the section does not vary."""
        return self._dimensions(member, at)[[not key.startswith("r") for key in self._keys]]

    def shapes(self, member: np.ndarray, at: np.ndarray) -> list[tuple[np.ndarray, Shape]]:
        """For each family of shapes: a mask of the points in its tapers and haunches, and their shapes."""
        found = []
        if self._families:
            varying = self._tapered[member] | self._haunch_shares(member, at).any(0)
            for index, shape in enumerate(self._families):
                if (here := varying & (self._family[member] == index)).any():
                    sizes = dict(zip(self._keys, self._dimensions(member[here], at[here]), strict=True))
                    found.append((here, replace(shape, **{key: sizes[key] for key in shape.sizes()})))
        return found

    def value(self, name: SectionProperty, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        """NaN where a member lacks the property."""
        return self.values([name], member, at)[0]

    def values(
        self, names: Sequence[SectionProperty], member: np.ndarray, at: np.ndarray
    ) -> list[np.ndarray]:
        for name in set(names) - self._own_values.keys():
            self._own_values[name] = self._table.column(
                lambda each, key=name: each.sections[0].value(key) if each.sections else None
            )
        found = [self._own_values[name][member] for name in names]
        for here, shape in self.shapes(member, at):
            for name, values in zip(names, found, strict=True):
                values[here] = Section("taper", shape=shape).value(name)
        return found

    def faces(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        """(points, 2): local y of the −y and +y faces, from the centroid; NaN without a shape."""
        faces = self._table.column(lambda each: each.shapes[0].faces() if each.shapes else (None, None))[
            member
        ]
        for here, shape in self.shapes(member, at):
            faces[here] = np.transpose(np.broadcast_arrays(*shape.faces(), at[here])[:2])
        return faces

    def least(self, name: SectionProperty) -> np.ndarray:
        """(members,): at the slenderest of the segments' ends."""
        if not self._families:
            return self.value(name, self.segments.member, self.segments.start)
        values = self.value(name, *self.segments.spread(np.array([0.0, 1.0]))).min(1)
        return np.minimum.reduceat(values, self.segments.first)

    def flare(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        """L hs′/hs, with hs the distance between the flanges of an I section. It is 0 for other shapes."""
        segment = self.segments.locate(member, at)
        start, width = self.segments.start[segment], self.segments.width[segment]
        low, high, here = (
            self._flange_distance(member, x) for x in (start + width / 4, start + width / 2, at)
        )
        return np.nan_to_num((high - low) * 4 / width / here)

    def _flange_distance(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        distance = np.full(at.shape, np.nan)
        for here, shape in self.shapes(member, at):
            if isinstance(shape, IShape):
                sizes = shape.sizes()
                distance[here] = sizes["h"] - (sizes["tf"] + sizes.get("tf2", sizes["tf"])) / 2
        return distance
