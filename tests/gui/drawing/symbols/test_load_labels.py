from frames import example
from msgspec.structs import replace


def values_drawn(canvas, frame):
    canvas.document.reset(frame)
    canvas.grab()
    return sorted(text for text, _ in canvas.stage.notes.placed if "kN/m" in text)


def test_equal_loads_on_a_run_of_members_are_labelled_once(canvas):
    assert values_drawn(canvas, example("floor-mass")) == ["55.35 kN/m, top flange"] * 4  # one a floor
    arch = example("pressure-arch")
    assert values_drawn(canvas, arch) == ["5 kN/m pressure"]
    case = arch.load_cases[0]
    for odd, text in (({"qy": -7.0}, "7 kN/m pressure"), ({"follows": False}, "5 kN/m local")):
        loads = (*case.loads[:10], replace(case.loads[10], **odd), *case.loads[11:])
        changed = replace(arch, load_cases=(replace(case, loads=loads),))
        assert values_drawn(canvas, changed) == sorted(["5 kN/m pressure"] * 2 + [text])
