from typing import Annotated

import pytest
from sidesway.core import Material, Member, PointLoad, Support, Units
from sidesway.core.fields import Spec, convert_part, fields_of, fraction, not_negative, positive
from sidesway.core.model.member import MEMBER_FIELDS
from sidesway.core.units.quantities import Quantity
from sidesway.core.values import Number, Value


def test_a_fields_type_gives_its_check_and_its_words():
    assert fields_of(Material)["E"].check is positive
    assert fields_of(PointLoad)["at"].check is fraction
    assert fields_of(PointLoad)["fx"].check is None
    assert (fields_of(Support)["x"].check, fields_of(Support)["x"].words) == (not_negative, ("free", "fixed"))
    assert MEMBER_FIELDS["ends"].words == ("continuous", "pinned")


def test_a_number_is_converted_by_its_quantity_and_refused_without_one():
    class Declared(Value, frozen=True):
        moment: Annotated[Number, Spec("Moment", Quantity.MOMENT)]

    class Undeclared(Value, frozen=True):
        moment: Number

    old, new = Units("m", "kN"), Units("mm", "N")
    assert convert_part(Declared(2.0), old, new) == Declared(2e6)
    with pytest.raises(TypeError, match=r"Undeclared\.moment"):
        convert_part(Undeclared(2.0), old, new)


def test_every_member_property_is_declared():
    assert ("id", "nodes", "kind", *MEMBER_FIELDS) == Member.__struct_fields__
