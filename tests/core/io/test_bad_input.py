"""A little of benchmarks/fuzz.py, and the faults that it and files saved in other ways have shown."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from sidesway.core import FileError, Frame, Node, Rectangle, SideswayError, Units, load
from sidesway.core.io.importing.building import Choices, build
from sidesway.core.io.importing.reading import read_files, read_pasted
from sidesway.core.io.model_tables.joints import Joints
from sidesway.core.io.model_tables.loads import Loads
from sidesway.core.io.model_tables.paste import PasteError, Target, paste
from sidesway.core.io.project import loads
from sidesway.core.model.drafting.typed_points import parse_point
from sidesway.core.sections.fibres import fibres_of
from sidesway.core.units.parsing import EntryError, parse_quantity
from sidesway.core.units.quantities import Quantity

ROOT = Path(__file__).parents[3]
FUZZ = ROOT / "benchmarks" / "fuzz.py"
COLUMN = (ROOT / "resources" / "verification" / "column-pinned.sway").read_text(encoding="utf-8")
UNITS = Units("m", "kN")
JOINTS = "id,x,y\nA,0,0\nB,0,4\nC,0.001,4\n"


def test_damaged_input_gives_a_sound_result_or_a_refusal(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(FUZZ.parent)
    from fuzzing.damage import damaged
    from fuzzing.judging import READERS, judge, written_to

    seen = set()
    # Many of those that are only read, and few of those that are analysed.
    for name, case in damaged(120, 1, r"bad_project|^bad.* [12]?\d$|project 1 \d$|building 1 [1-4]$"):
        outcome = judge(case.reader, written_to(tmp_path, "input", case), case.options)
        assert outcome.kind != "fault", f"{name}: {outcome.text}"
        seen.add((case.reader, outcome.kind))
    assert seen >= {(reader, "result") for reader in READERS}


@pytest.mark.skipif(sys.platform != "linux", reason="needs RLIMIT_AS")
def test_endless_input_is_refused_under_the_memory_cap():
    names = (
        "million deep|21 million|blocks that double|ring of|1e18|comments without|pasted empty rows|: 9.*9"
    )
    run = subprocess.run(
        [sys.executable, FUZZ, "0", "--only", names], capture_output=True, text=True, timeout=300
    )
    kinds = [line.split()[0] for line in run.stdout.partition("\n\n")[0].splitlines()]
    assert (run.returncode, kinds) == (0, ["refusal"] * 12), run.stdout + run.stderr


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_project_as_windows_saves_it(tmp_path, encoding, ending):
    text = json.dumps(
        json.loads(COLUMN) | {"title": "Stütze\xa0–\xa0“Ø” à 20\xa0°C"}, ensure_ascii=False, indent=1
    )
    (folder := tmp_path / "Halle Süd (été)").mkdir()
    (folder / "é 1.SWAY").write_bytes(text.replace("\n", ending).encode(encoding))
    assert load(folder / "é 1.SWAY") == loads(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"a": [1, 2,\n]}', "a comma follows the last item"),
        ('// mine\n{"a": 1}', "line 1, column 1: a project file cannot hold comments"),
        ("{“a”: 1}", "straight double quotation marks"),
        ('{"x": 2,5}', "decimal point"),
        ('{"title": "C:\\Users"}', "backslash"),
        ("{\\rtf1\\ansi", "rich text"),
        ("```json\n{}", "at '```json'"),
        ('{"format": "sidesway", "version": Infinity}', "must be a number from 1 to 2"),
    ],
)
def test_slips_in_a_project_are_named(text, cause):
    with pytest.raises(FileError, match=cause):
        loads(text)


@pytest.mark.parametrize(
    ("key", "values", "cause"),
    [
        ("materials", {"E": float("nan")}, "'E': must be a finite number"),
        ("materials", {"E": 1e-320}, "'E': is too small"),
        ("materials", {"E": -1.0}, "'E': must be greater than zero"),
        ("materials", {"unit_weight": 1e-320}, "'unit_weight' is too small"),
        ("supports", {"x": float("nan")}, "'x': must be a finite number"),
        ("supports", {"x": 1e-300}, "Support 'B', key 'x': is too small"),
        ("members", {"ends": ["pinned", 1e-320]}, "Member 'c', key 'ends': is too small"),
        ("members", {"foundation": 1e-320}, "'foundation': is too small"),
        ("nodes", {"y": 1e-300}, "Member 'c' is shorter than 1e-40"),
        ("sections", {"shape": {"type": "box", "h": 1, "b": 1, "t": 1e-14}}, "billionth"),
        ("sections", {"shape": {"type": "I", "h": 1, "b": 1, "tw": 1e-14, "tf": 1e-14}}, "billionth"),
        ("load_cases", {"loads": [{"type": "nodal", "node": "B", "fy": -1e-320}]}, "1e-100"),
        ("load_cases", {"loads": [{"type": "line", "member": "c", "qy": [0, -1e-320]}]}, "'qy' is too small"),
        ("nodes", {"k" * 100_000: 1}, "^Joint 'B': unknown key 'k{1,300}…k+'.$"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_numbers_that_an_analysis_would_misread(key, values, cause):
    data = json.loads(COLUMN)
    data[key][-1] |= values
    with pytest.raises(FileError, match=cause):
        loads(json.dumps(data))


def test_round_off_in_a_coordinate_or_a_load_is_no_fault():
    data = json.loads(COLUMN)
    data["nodes"][1]["x"] = 1e-300
    data["load_cases"][0]["loads"][0]["fx"] = 1e-50
    assert loads(json.dumps(data)).nodes[1].x == 1e-300


def test_a_message_does_not_grow_with_a_name():
    text = str(SideswayError(f"There is no joint '{'x' * 100_000}'. Add it."))
    assert len(text) < 1000 and text.startswith("There is no joint") and text.endswith("Add it.")


@pytest.mark.parametrize("text", ["1/1e999", "1e-999", "1e999^0", "1e-200*1e-200*1e200*1e200", "0.1^400+1"])
def test_typed_arithmetic_does_not_hide_an_overflow(text):
    with pytest.raises(EntryError, match="too large or too small"):
        parse_quantity(text, Quantity.LENGTH, UNITS)


def test_a_typed_point_stays_in_range():
    with pytest.raises(EntryError, match="too large"):
        parse_point("@1e40;0", UNITS, (1e40, 0.0))


def test_columns_in_reverse_and_spaces_from_a_web_page():
    source = read_pasted(JOINTS + "section,end,start,id\nHEB\xa0200,B\u200b,A,post\n")
    assert (source.ids, source.sections, source.joints.links.tolist()) == (("post",), ("HEB 200",), [[0, 1]])


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("0,0,0,(4)", "Line 3: .* minus sign"),
        ("0,0,0,4 m", "Line 3: .* unit in the heading"),
        ('0,0,0,"4\n1,1,2,2', "Line 3: a quoted cell does not end"),
        ("0,0,0," + "4" * 140_000, "Line 3: a cell is longer than the limit"),
    ],
    ids=lambda value: value[:12],
)
def test_slips_in_a_table_are_named(row, cause):
    with pytest.raises(FileError, match=cause):
        read_pasted(f"x1,y1,x2,y2\n0,0,1,1\n{row}\n")


def test_a_joining_distance_that_swallows_a_tables_members():
    source = read_pasted(JOINTS + "id,start,end\na,A,B\nb,B,C\n")
    assert "Merged 1 joint" in " ".join(build(source, Choices(tolerance=0.01)).warnings)
    with pytest.raises(FileError, match="No line is longer than the joining distance of 9 m"):
        build(source, Choices(tolerance=9))


def test_text_that_looks_like_a_drawings_comments(tmp_path):
    (tmp_path / "a.txt").write_text("999\n\n\n\n\n\n\n\n" * 150)
    with pytest.raises(FileError, match="no rows of joints"):
        read_files([tmp_path / "a.txt"])


def test_a_paste_has_the_limits_of_a_table():
    with pytest.raises(PasteError, match="limit of 1,100,000 lines"):
        paste(Joints(Frame(units=UNITS)), "\n" * 2_000_000 + "1", Target([]))


def test_pasted_names_in_another_case_find_their_joints():
    frame = Frame(units=UNITS, nodes=tuple(Node(f"J{n}", n, 0) for n in range(3000)))
    text = "On\tFx\n" + "".join(f"j{n}\t{n}\n" for n in range(3000))
    loaded = paste(Loads(frame), text, Target([])).frame.load_cases[0].loads
    assert [(each.node, each.fx) for each in loaded] == [(f"J{n}", n) for n in range(3000)]


def test_a_pasted_number_in_brackets_does_not_turn_a_load_round():
    listing = Loads(Frame(units=UNITS, nodes=(Node("A", 0, 0),)))
    with pytest.raises(PasteError, match=r"Row 2, column 'Fy': '\(3.51\)' may be a negative number"):
        paste(listing, "On\tFy\nA\t(3.51)\n", Target([]))
    for heading, cell in (("Fy", "-(3 + 0.5)"), ("Fy \uff08N\uff09", "-3500")):
        assert (
            paste(listing, f"On\t{heading}\nA\t{cell}\n", Target([])).frame.load_cases[0].loads[0].fy == -3.5
        )


def test_a_sliver_of_a_section_still_has_its_fibres():
    fibres = fibres_of(Rectangle(1e-20, 0.2))
    assert fibres.area @ fibres.y**2 / 1e-20 == pytest.approx(0.2**3 / 12)
