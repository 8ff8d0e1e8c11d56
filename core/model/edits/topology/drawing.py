"""A member as the Member tool draws it: of a chosen kind, and joined to what it touches."""

from typing import Any

from msgspec.structs import replace

from ....errors import ModelError
from ...frame import Frame
from ...geometry.points import Place
from ..geometry import add_member
from .joining import join_members


def draw_member(
    frame: Frame, start: Place, end: Place, *, crossings: bool = True, **properties: Any
) -> Frame:
    """`properties` are fields of the new member. What it overlaps stays as it is."""
    drawn = add_member(frame, start, end, properties.pop("section", None), properties.pop("material", None))
    member = replace(drawn.members[-1], **properties)
    if not member.has("section"):
        member = replace(member, section=None, material=None)
    drawn = join_members(replace(drawn, members=(*frame.members, member)), [member.id], crossings=crossings)
    if drawn == frame:
        raise ModelError("There are members all along this line already.")
    return drawn
