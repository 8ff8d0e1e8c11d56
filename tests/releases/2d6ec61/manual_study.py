from msgspec.structs import replace
from sidesway.core import Frame, LoadCase, Material, Member, NodalLoad, Node, Section, Support, Units, buckle

column = Frame(
    units=Units("m", "kN"),
    materials=(Material("steel", E=210e6),),
    sections=(Section("HEB 200", A=78.1e-4, I=5696e-8),),
    nodes=(Node("A", 0, 0), Node("B", 0, 4)),
    members=(Member("column", ("A", "B"), section="HEB 200", material="steel"),),
    load_cases=(LoadCase("Loads", (NodalLoad("B", fy=-100),)),),
)
for stiffness in (1e3, 1e4, 1e5):
    base = Support("A", x="fixed", y="fixed", rz=stiffness)
    print(stiffness, buckle(replace(column, supports=(base,)), modes=1).factors[0])
