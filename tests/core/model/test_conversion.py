import pytest
from frames import case
from msgspec import inspect
from sidesway import core
from sidesway.core import Frame, ModelError, Node, Units, buckle
from sidesway.core.fields import fields_of
from sidesway.core.io.project import dumps, loads
from sidesway.core.model.conversion import convert_frame

UNCHANGED = {
    "Frame.mass",
    "Member.lateral_restraints",
    "Support.angle",
    "PointLoad.at",
    "LineLoad.span",
    "Combination.factors",
    "Imperfection.sway",
    "Imperfection.mode",
    "Imperfection.bow",
    "Material.alpha",
    "Temperature.change",
    "Settlement.rz",
    "JointRestraint.angle",
    "PointRestraint.at",
    "LineRestraint.span",
    "Design.gamma_M0",
    "Design.gamma_M1",
    "Design.deflection",
    "Design.drift",
    "Design.lambda_LT0",
    "Design.beta_LT",
    "Design.eta",
}
# Every number is 1 but for those that a shape needs larger; in mm and N each becomes a power of 1000.
EVERYTHING = """{"format": "sidesway", "version": 1, "units": {"length": "%(length)s", "force": "%(force)s"},
"materials": [{"id": "m", "E": %(F/L2)s, "G": %(F/L2)s, "unit_weight": %(F/L3)s, "fy": %(F/L2)s}],
"sections": [
 {"id": "s", "A": %(L2)s, "I": %(L4)s, "As": %(L2)s, "W": %(L3)s, "Iz": %(L4)s, "J": %(L4)s, "Cw": %(L6)s},
 {"id": "r", "shape": {"type": "rectangle", "b": %(L)s, "h": %(L)s}},
 {"id": "c", "shape": {"type": "circle", "d": %(L)s}},
 {"id": "t", "shape": {"type": "tube", "d": %(3L)s, "t": %(L)s}},
 {"id": "b", "shape": {"type": "box", "h": %(3L)s, "b": %(3L)s, "t": %(L)s}},
 {"id": "i", "shape": {"type": "I", "h": %(3L)s, "b": %(3L)s, "tw": %(L)s, "tf": %(L)s}}],
"nodes": [{"id": "A", "x": 0, "y": 0}, {"id": "B", "x": %(L)s, "y": %(L)s}],
"members": [
 {"id": "1", "nodes": ["A", "B"], "ends": ["pinned", %(FL)s], "foundation": %(F/L2)s,
  "lateral_restraints": [0.5]},
 {"id": "2", "nodes": ["A", "B"], "kind": "spring", "k": %(F/L)s}],
"supports": [{"node": "A", "x": %(F/L)s, "y": %(F/L)s, "rz": %(FL)s, "angle": 30}],
"load_cases": [{"id": "c", "loads": [
 {"type": "nodal", "node": "B", "fx": %(F)s, "fy": %(F)s, "mz": %(FL)s},
 {"type": "point", "member": "1", "at": 0.5, "fx": %(F)s, "fy": %(F)s, "mz": %(FL)s},
 {"type": "line", "member": "1", "qx": %(F/L)s, "qy": [0, %(F/L)s], "span": [0.1, 0.9]},
 {"type": "self_weight"}]}],
"combinations": [{"id": "u", "factors": {"c": 1.5}, "imperfection": {"mode": 1, "amplitude": %(L)s}},
 {"id": "v", "factors": {"c": 1.5}, "imperfection": {"sway": 0.005}}]}"""


def everything(length, force, L, F):
    sizes = {"L": L, "3L": 3 * L, "F": F, "FL": F * L, "F/L": F / L, "F/L2": F / L**2, "F/L3": F / L**3}
    return loads(
        EVERYTHING % {"length": length, "force": force, **sizes, **{f"L{n}": L**n for n in range(7)}}
    )


def numeric_fields(kind, owner=""):
    if isinstance(kind, inspect.FloatType | inspect.IntType):
        yield owner
    elif isinstance(kind, inspect.StructType):
        for field in kind.fields:
            yield from numeric_fields(field.type, f"{kind.cls.__name__}.{field.name}")
    else:
        inner = [getattr(kind, name) for name in ("type", "item_type", "value_type") if hasattr(kind, name)]
        for part in (*inner, *getattr(kind, "types", ()), *getattr(kind, "item_types", ())):
            yield from numeric_fields(part, owner)


def test_every_numeric_field_of_the_model_is_accounted_for():
    def is_converted(name):
        kind, key = name.split(".")
        field = fields_of(getattr(core, kind)).get(key)
        return field is not None and any(field.quantity.value[:2])

    assert {name for name in numeric_fields(inspect.type_info(Frame)) if not is_converted(name)} == UNCHANGED


@pytest.mark.parametrize(("force", "size"), [("N", 1000), ("kN", 1)])
def test_every_number_is_converted_by_its_own_dimension(force, size):
    converted = convert_frame(everything("m", "kN", 1, 1), Units("mm", force))
    assert converted == everything("mm", force, 1000, size)


def test_there_and_back_gives_the_same_file():
    frame = case("portal-pitched")
    assert dumps(convert_frame(convert_frame(frame, Units("ft", "kip")), frame.units)) == dumps(frame)


def test_a_number_that_would_leave_the_range_is_refused():
    with pytest.raises(ModelError, match="'A'"):
        convert_frame(Frame(units=Units("m", "kN"), nodes=(Node("A", 1e39, 0),)), Units("mm", "N"))


@pytest.mark.parametrize(
    "name",
    [
        "portal-pitched",
        "portal-semi-rigid",
        "portal-tapered",
        "column-foundation",
        "column-shear",
        "column-spring-base",
        "column-self-weight",
        "column-held-load",
        "rigid-guyed",
    ],
)
def test_factors_do_not_depend_on_the_units(name):
    frame = case(name)
    factors = buckle(frame, modes=2).factors
    assert len(factors)
    for units in (Units("mm", "N"), Units("ft", "kip"), Units("in", "tf")):
        assert buckle(convert_frame(frame, units), modes=2).factors == pytest.approx(factors, rel=1e-8)
