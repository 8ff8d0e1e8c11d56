"""The empty model that a new drawing starts from."""

from msgspec.structs import replace

from ..sections.material_presets import find_preset
from ..sections.profiles import Profile
from ..units.quantities import is_us
from ..units.systems import Units
from .conversion import convert_frame
from .frame import Frame
from .loads import LoadCase

SI = Units("m", "kN")

# Rows of the European and AISC tables, repeated here so that starting the program reads no table.
_HEB_200 = Profile(
    "HEB 200",
    family="HEB",
    shape="I",
    h=200.0,
    b=200.0,
    tw=9.0,
    tf=15.0,
    mass=61.294,
    J=5.97e5,
    Cw=1.711e11,
    A=7808.1,
    Iy=56962e3,
    Iz=20034e3,
    Wy=569620.0,
    Wz=200340.0,
)
_W8X31 = Profile(
    "W8X31",
    family="W",
    shape="I",
    h=203.2,
    b=203.2,
    tw=7.239,
    tf=11.049,
    mass=46.1330823,
    J=223100.0,
    Cw=1.42324e11,
    A=5890.3108,
    Iy=45785456.8,
    Iz=15442185.9,
    Wy=450644.26,
    Wz=151908.083,
)


def new_frame(units: Units = SI) -> Frame:
    """No joints, but a steel, a section and a load case, so that a first drawing solves as it stands."""
    grade, profile = ("A992", _W8X31) if is_us(units) else ("S355", _HEB_200)
    steel = find_preset(grade)
    assert steel
    return Frame(
        units=units,
        materials=(steel.material(units),),
        sections=(profile.section(units),),
        load_cases=(LoadCase("Loads", ()),),
    )


def change_units(frame: Frame, units: Units) -> Frame:
    """Convert every number. Before the first member, the starting section and steel follow the units."""
    converted, old, new = convert_frame(frame, units), new_frame(frame.units), new_frame(units)
    if frame.members or (frame.sections, frame.materials) != (old.sections, old.materials):
        return converted
    return replace(converted, sections=new.sections, materials=new.materials)
