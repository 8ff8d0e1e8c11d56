"""What `-o` may write over."""

import json
import os
import sys
from pathlib import Path

import pytest
from frames import columns
from PIL import Image
from sidesway.cli import main
from sidesway.core import load, save

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs links, pipes and permission bits")
REPORT = ["report", "a.sway", "--parts", "", "--logo", "logo.png", "-o"]
IMPORT = ["import", "ends.csv", "-o"]


@pytest.fixture(autouse=True)
def folder(qapp, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("a.sway", "b.sway", "b.json"):
        save(columns(100), name)
    Path("ends.csv").write_text("0,0,0,4\n")
    Path("joints.csv").write_text("id,x,y\nA,0,0\n")
    Image.new("RGB", (4, 4)).save("logo.png")


def state():
    return {path: (path.lstat().st_mode, path.is_file() and path.read_bytes()) for path in Path().iterdir()}


def refused(capsys, arguments):
    before = state()
    assert main(arguments) == 1
    assert state() == before
    return capsys.readouterr().err


@pytest.mark.parametrize(
    ("verb", "output", "cause"),
    [
        (REPORT, "logo.png", "the report's logo"),
        (REPORT, "a.sway", "the project itself"),
        (REPORT, "b.sway", "is a project"),
        (REPORT, "b.json", "is a project"),
        (REPORT, "new.SWAY", "named like a project"),
        (REPORT, "joints.csv", "not a .pdf file"),
        (REPORT, ".", "a folder"),
        (IMPORT, "ends.csv", "being imported"),
        (IMPORT, "joints.csv", "not a .sway file"),
        (IMPORT, "logo.png", "not a .sway file"),
        (IMPORT, ".", "a folder"),
    ],
)
def test_other_files_are_refused(capsys, verb, output, cause):
    assert cause in refused(capsys, [*verb, output])


@posix
@pytest.mark.parametrize("link", [os.symlink, os.link])
@pytest.mark.parametrize(
    ("verb", "output", "behind", "cause"),
    [
        (REPORT, "out.pdf", "a.sway", "the project itself"),
        (REPORT, "out.pdf", "b.sway", "link to"),
        (REPORT, "out.pdf", "logo.png", "the report's logo"),
        (IMPORT, "out.sway", "b.sway", "link to"),
        (IMPORT, "out.sway", "ends.csv", "being imported"),
    ],
)
def test_files_behind_links_are_refused(capsys, link, verb, output, behind, cause):
    link(behind, output)
    assert cause in refused(capsys, [*verb, output])


@posix
@pytest.mark.parametrize(("verb", "output"), [(REPORT, "out.pdf"), (IMPORT, "out.sway")])
def test_a_pipe_is_refused(capsys, verb, output):
    os.mkfifo(output)
    assert "a pipe or a device" in refused(capsys, [*verb, output])


@pytest.mark.parametrize("output", ["out.pdf", "out", "out.tmp"])
@pytest.mark.parametrize("verb", [REPORT, IMPORT])
def test_a_script_can_run_again_whatever_it_calls_its_output(verb, output):
    Path(output).touch()  # as mktemp leaves it
    assert main([*verb, output]) == main([*verb, output]) == 0
    assert Path(output).read_bytes().startswith(b"%PDF" if verb is REPORT else b"{")


@posix
def test_a_link_to_an_older_report_is_followed():
    assert main([*REPORT, "out.pdf"]) == 0
    old = Path("out.pdf").read_bytes()
    os.symlink("out.pdf", "latest.pdf")
    assert main([*REPORT, "latest.pdf", "--job", "24-117"]) == 0
    assert Path("latest.pdf").is_symlink() and Path("out.pdf").read_bytes() != old


def test_import_keeps_each_version_that_it_replaces_once(capsys):
    assert main([*IMPORT, "new.sway", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["backup"] is None
    assert main([*IMPORT, "a.sway"]) == 0
    assert "kept as a.sway.bak" in capsys.readouterr().out
    for _ in range(3):
        assert main([*IMPORT, "a.sway", "--json"]) == 0
        assert json.loads(capsys.readouterr().out)["backup"] == "a.sway.2.bak"
    assert load("a.sway.bak") == columns(100)
    assert load("a.sway") == load("a.sway.2.bak") == load("new.sway")
    assert len(list(Path().glob("*.bak"))) == 2


@posix
def test_a_backup_is_as_private_as_its_project_even_a_damaged_one():
    Path("a.sway").write_text("half a proj")
    Path("a.sway").chmod(0o600)
    assert main([*IMPORT, "a.sway"]) == 0
    assert Path("a.sway.bak").read_text() == "half a proj"
    assert Path("a.sway.bak").stat().st_mode & 0o777 == 0o600


def test_a_refused_import_makes_no_backup(capsys):
    assert "joints.csv" in refused(capsys, ["import", "joints.csv", "-o", "a.sway"])
