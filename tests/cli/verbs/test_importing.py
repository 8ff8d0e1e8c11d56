import json
import subprocess
import sys

import ezdxf
import pytest
from sidesway.cli import main
from sidesway.core import load


@pytest.fixture
def braced(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    doc = ezdxf.new(units=4)
    space = doc.modelspace()
    space.add_lwpolyline([(0, 0), (0, 4), (6, 4), (6, 0)], dxfattribs={"layer": "Steel"})
    space.add_line((0, 0), (6, 4)), space.add_line((6, 0), (0, 4)), space.add_text("Hall")
    doc.saveas("a.dxf")
    return ["import", "a.dxf", "-o", "a.sway"]


def test_it_says_what_it_skipped_and_doubts(braced, capsys):
    assert main(braced) == 0
    printed = capsys.readouterr().out
    assert "7 members and 5 joints" in printed and "1 text" in printed and "6 mm across" in printed
    assert main(["buckle", "a.sway"]) == 1
    assert {member.section for member in load("a.sway").members} == {None}


@pytest.mark.parametrize(("flags", "members"), [(["--no-crossings"], 5), (["--layer", "steel"], 3)])
def test_choices(braced, capsys, flags, members):
    assert main([*braced, "--length-unit", "m", "--json", *flags]) == 0
    result, frame = json.loads(capsys.readouterr().out), load("a.sway")
    assert result["members"] == len(frame.members) == members
    assert frame.units.length == "m" and frame.coordinates.max() == 6


def test_a_refusal_writes_nothing(braced, tmp_path, capsys):
    before = (tmp_path / "a.dxf").read_bytes()
    assert main([*braced, "--layer", "Timber"]) == main(["import", "a.dxf", "-o", "a.dxf"]) == 1
    assert "'Timber'" in capsys.readouterr().err
    assert not (tmp_path / "a.sway").exists() and (tmp_path / "a.dxf").read_bytes() == before


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_tables_in_usual_encodings(tmp_path, encoding):
    table = tmp_path / "träger.csv"
    table.write_text("Stab;x1;z1;x2;z2\r\nStütze;0;0;0;3,5\r\n", encoding)
    assert main(["import", str(table), "-o", str(tmp_path / "a.sway")]) == 0
    frame = load(tmp_path / "a.sway")
    assert (frame.members[0].id, frame.nodes[1].y) == ("Stütze", 3.5)


@pytest.mark.parametrize(
    "verb", ["buckle", "static", "lateral", "path", "report -o a.pdf", "import -o a.sway"]
)
def test_every_verb_names_another_programs_file(tmp_path, monkeypatch, capsys, verb):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "hall.3dd").write_text("Hall\n2\n1 0 0 0 0\n2 0 4 0 0\n")
    assert main([*verb.split(), "hall.3dd"]) == 1
    assert "hall.3dd is a Frame3DD input file" in capsys.readouterr().err


def test_tables_load_neither_qt_nor_ezdxf(tmp_path):
    (tmp_path / "a.csv").write_text("0,0,0,4\n")
    script = (
        "import sys; from sidesway.cli import main; code = main(['import', 'a.csv', '-o', 'a.sway']);"
        "sys.exit(code or 'PySide6' in sys.modules or 'ezdxf' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], cwd=tmp_path).returncode == 0
