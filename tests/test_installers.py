"""What can be known about the installers without building one."""

import ast
import configparser
import importlib
import json
import runpy
import subprocess
import sys
import tarfile
import tomllib
from pathlib import Path
from xml.etree import ElementTree

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from PIL import Image

ROOT = Path(__file__).parents[1]
PACKAGING = ROOT / "packaging"
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="checks the Linux installers")


def python(*words):
    return subprocess.run([sys.executable, *map(str, words)], capture_output=True, text=True)


def test_the_program_imports_nothing_that_freezing_leaves_out():
    spec = ast.parse((PACKAGING / "sidesway.spec").read_text(encoding="utf-8"))
    excluded = next(
        ast.literal_eval(node.value)
        for node in spec.body
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "EXCLUDED_MODULES"
    )
    # Those inside functions too: they would fail only when a user reaches them.
    imports = {
        ast.unparse(node)
        for folder in ("cli", "core", "gui", "resources")
        for path in (ROOT / folder).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Import) or (isinstance(node, ast.ImportFrom) and not node.level)
    }
    imports = {line for line in imports if line.split()[1] not in sys.stdlib_module_names - set(excluded)}
    assert any("scipy" in line for line in imports)
    blocking = f"import sys; sys.modules.update(dict.fromkeys({json.dumps(excluded)}))"
    done = python("-c", "\n".join([blocking, *sorted(imports, reverse=True)]))
    assert done.returncode == 0, done.stderr


def test_the_frozen_program_loads_one_icon_font_and_no_qt_before_it_is_needed():
    done = python(
        "-c",
        f"""
import runpy, sys
sys.meta_path.insert(0, runpy.run_path({str(PACKAGING / "entry.py")!r})["OneIconFont"]())
import sidesway.cli
assert "PySide6" not in sys.modules
import qtawesome
print(*(font[0] for font in qtawesome._BUNDLED_FONTS))
""",
    )
    assert done.stdout.split() == ["mdi6"], done.stderr


@pytest.mark.parametrize("platform", ["linux", "windows"])
def test_every_dependency_is_pinned_within_its_range(platform):
    lines = (PACKAGING / platform / "constraints.txt").read_text().splitlines()
    pairs = (line.split("==") for line in lines if not line.startswith("#"))
    pins = {canonicalize_name(name): version for name, version in pairs}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for requirement in map(Requirement, project["dependencies"]):
        assert pins[canonicalize_name(requirement.name)] in requirement.specifier


def test_the_notices_have_a_licence_for_every_dependency_but_qt_which_ships_none():
    notices = runpy.run_path(str(PACKAGING / "notices.py"))
    found = notices["dependencies"]("sidesway")
    assert {"numpy", "qtpy", "fonttools", "shiboken6"} <= set(found)  # all but the first are indirect
    assert "pytest" not in found
    for name in set(found) - set(notices["QT_DISTRIBUTIONS"]):
        assert len(notices["licence_of"](found[name])) > 500, name


@on_linux
def test_the_package_ties_sway_files_to_the_command_and_the_icon(tmp_path):
    folder, root = tmp_path / "frozen", tmp_path / "root"
    folder.mkdir()
    (folder / "THIRD-PARTY-NOTICES.txt").write_text("notices")
    (folder / "sidesway").touch()
    runpy.run_path(str(PACKAGING / "linux" / "build.py"))["lay_out"](folder, root)

    desktop = configparser.ConfigParser(interpolation=None)
    desktop.read(root / "usr/share/applications/sidesway.desktop")
    entry = desktop["Desktop Entry"]
    kind = ElementTree.parse(root / "usr/share/mime/packages/sidesway.xml").getroot()[0]
    assert entry["MimeType"] == f"{kind.get('type')};"
    assert [glob.get("pattern") for glob in kind.findall("{*}glob")] == ["*.sway"]
    command = (root / "usr/bin" / entry["Exec"].split()[0]).readlink()
    assert (root / command.relative_to("/")).is_file()
    assert (root / f"usr/share/icons/hicolor/scalable/apps/{entry['Icon']}.svg").is_file()
    assert (root / "usr/share/doc/sidesway/copyright").read_text() == "notices"


@on_linux
def test_an_archive_whose_verification_fails_does_not_pass(tmp_path, capsys):
    folder = tmp_path / "sidesway-1"
    examples = folder / "_internal/sidesway/resources/examples"
    examples.mkdir(parents=True)
    (examples / "portal.sway").touch()
    (folder / "THIRD-PARTY-NOTICES.txt").write_text("GNU LESSER GENERAL PUBLIC LICENSE")
    (folder / "sidesway").write_text("#!/bin/sh\necho a factor is wrong\nexit 1\n")
    (folder / "sidesway").chmod(0o755)
    with tarfile.open(tmp_path / "broken.tar.xz", "w:xz") as archive:
        archive.add(folder, folder.name)
    assert not runpy.run_path(str(PACKAGING / "check_installers.py"))["passes"](tmp_path / "broken.tar.xz")
    assert "verify failed:\na factor is wrong" in capsys.readouterr().out


def test_an_upgrade_needs_an_older_installer_of_the_same_kind(tmp_path):
    new, old = tmp_path / "new.msi", tmp_path / "old.exe"
    new.touch()
    done = python(PACKAGING / "check_installers.py", new, "--upgrade-from", old)
    assert done.returncode == 2
    assert "names no .msi file" in done.stderr


@pytest.mark.parametrize(("name", "fault"), [("a.zip", "is not an installer"), ("a.deb", "is not a file")])
def test_the_check_names_what_it_cannot_take(tmp_path, name, fault):
    done = python(PACKAGING / "check_installers.py", tmp_path / name)
    assert done.returncode == 2
    assert f"{name} {fault}" in done.stderr


@pytest.fixture
def windows(monkeypatch):
    """Imports a module of the Windows build."""
    monkeypatch.syspath_prepend(PACKAGING)
    return lambda name: importlib.import_module(f"windows.{name}")


@pytest.fixture
def frozen(tmp_path):
    (tmp_path / "_internal/Qt").mkdir(parents=True)
    for name in ("Sidesway-window.exe", "_internal/Qt/a$b.dll", "_internal/Qt.txt"):
        (tmp_path / name).touch()
    return tmp_path


def test_the_uninstaller_names_each_file_and_empties_a_folder_before_removing_it(windows, frozen):
    lines = windows("packing").removal_script(frozen).splitlines()
    inner = [
        r'Delete "$INSTDIR\_internal\Qt.txt"',
        r'Delete "$INSTDIR\_internal\Qt\a$$b.dll"',
        r'RMDir "$INSTDIR\_internal\Qt"',
        r'RMDir "$INSTDIR\_internal"',
    ]
    assert [line for line in lines if "_internal" in line] == inner
    assert set(lines) - set(inner) == {r'Delete "$INSTDIR\Sidesway-window.exe"'}


def test_a_file_keeps_its_identity_in_the_next_version_of_the_msi(windows, frozen):
    def components():
        fragment = windows("packing").files_fragment(frozen)
        found = list(fragment.iter("Component"))
        assert [each.get("Id") for each in found] == [
            each.get("Id") for each in fragment.iter("ComponentRef")
        ]
        return {each[0].get("Name"): each.get("Guid") for each in found}

    old = components()
    assert set(old) == {"a$$b.dll", "Qt.txt"}
    (frozen / "_internal/A.dll").touch()
    new = components()
    assert old.items() < new.items()
    assert len(set(new.values())) == 3
    # Changing this would install a new version beside the old one.
    assert str(windows("packing").UPGRADE_CODE) == "07118fc2-3e9d-4ac5-b5eb-b7d7133aa225"


@on_linux
def test_the_signing_hook_gets_the_file_whatever_its_name(windows, tmp_path, monkeypatch):
    path = tmp_path / "it's $HOME.exe"
    path.write_text("program ")
    monkeypatch.setenv("SIDESWAY_SIGN", "echo signed >>{}")
    windows("signing").sign(path)
    assert path.read_text() == "program signed\n"


@pytest.mark.parametrize(
    ("command", "fault"),
    [
        ("sign", "must have {}"),
        ("exit 3 && echo {}", "a.exe with status 3"),
        ("echo {}", "left a.exe as it was"),
    ],
)
def test_a_hook_that_does_not_sign_stops_the_build(windows, tmp_path, monkeypatch, command, fault):
    (tmp_path / "a.exe").touch()
    monkeypatch.setenv("SIDESWAY_SIGN", command)
    with pytest.raises(SystemExit) as stop:
        windows("signing").sign(tmp_path / "a.exe")
    assert fault in str(stop.value)


def test_the_icon_has_the_sizes_that_windows_shows(tmp_path):
    done = python(PACKAGING / "windows/icon.py", ROOT / "resources/icons/sidesway.svg", tmp_path / "a.ico")
    assert done.returncode == 0, done.stderr
    with Image.open(tmp_path / "a.ico") as icon:
        assert {(16, 16), (32, 32), (48, 48), (256, 256)} <= icon.info["sizes"]
        assert icon.getchannel("A").getextrema() == (0, 255)


@on_linux
def test_the_windows_build_says_what_it_needs_on_linux():
    done = python(PACKAGING / "windows/build.py")
    assert done.returncode == 2
    assert "or --wine on Linux" in done.stderr


def test_the_msi_s_icons_have_the_extension_of_their_target():
    """Windows Installer's rule ICE50."""
    recipe = ElementTree.parse(PACKAGING / "windows/sidesway.wxs")
    (icon,) = (each.get("Id") for each in recipe.iterfind(".//{*}Icon"))
    assert icon.endswith(".exe")
    assert {each.get("Icon") for each in recipe.iterfind(".//{*}Shortcut")} == {icon}
    assert recipe.find(".//{*}Property[@Id='ARPPRODUCTICON']").get("Value") == icon
