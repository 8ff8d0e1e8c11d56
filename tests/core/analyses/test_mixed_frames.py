"""A little of benchmarks/mixed_campaign.py, and that its frames leave out no key of the file."""

from pathlib import Path
from typing import get_args

import msgspec
import pytest
from mixed_frames import mixed_frame
from sidesway.core import Frame, SelfWeight
from sidesway.core.model.frame import all_loads
from sidesway.core.model.member import Kind


def structs(kind):
    if isinstance(kind, msgspec.inspect.StructType):
        yield kind.cls
        inner = [field.type for field in kind.fields]
    else:
        inner = [getattr(kind, key) for key in ("type", "item_type", "value_type") if hasattr(kind, key)]
        inner += [*getattr(kind, "types", ()), *getattr(kind, "item_types", ())]
    for each in inner:
        yield from structs(each)


def used(value):
    """Each class, and each of its fields that has other than its default."""
    if isinstance(value, msgspec.Struct):
        names, defaults = value.__struct_fields__, value.__struct_defaults__
        plain = dict(zip(reversed(names), reversed(defaults), strict=False))
        for name in names:
            if (own := getattr(value, name)) != plain.get(name, ...) and own != {}:
                yield type(value), name
                yield from used(own)
        yield type(value), None
    elif isinstance(value, tuple):
        for each in value:
            yield from used(each)


def test_the_frames_use_every_field_of_the_model():
    frames = [mixed_frame(seed) for seed in range(150)]
    classes = set(structs(msgspec.inspect.type_info(Frame)))
    wanted = {(each, name) for each in classes for name in (None, *each.__struct_fields__)}
    assert len(classes) > 25 and wanted - {pair for frame in frames for pair in used(frame)} == set()
    assert {member.kind for frame in frames for member in frame.members} == set(get_args(Kind))
    tied = [frame for frame in frames if any(member.kind == "tie" for member in frame.members)]
    assert sum(SelfWeight() in all_loads(each) and len(each.combinations) > 2 for each in tied) > 75


@pytest.mark.parametrize("seed", [3, 11])
def test_the_quick_checks_hold(seed, monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[3] / "benchmarks")
    from mixed.judging import judge

    for name in ("same buckle", "same second order", "slack ties removed", "virtual work", "ritz bound"):
        assert judge(name, seed) == ("holds", ""), name
