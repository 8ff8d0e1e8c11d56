import pytest
from frames import beam
from msgspec.structs import replace
from sidesway.core import Member
from sidesway.core.fem.structure.member_table import _properties


@pytest.mark.parametrize("key", sorted(set(Member.__struct_fields__) - {"id", "nodes"}))
def test_members_that_differ_in_any_property_are_told_apart(key):
    member = beam("a", "A", "B")
    assert _properties([member]) != _properties([replace(member, **{key: object()})])
