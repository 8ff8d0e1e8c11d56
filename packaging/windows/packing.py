"""A frozen folder, packed as a setup.exe by NSIS or as an MSI by WiX 3 (on Linux, by wixl)."""

import os
import shutil
import sys
import tempfile
import uuid
from pathlib import Path, PurePath, PureWindowsPath
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from building import PUBLISHER, regular_files, run
from windows.signing import signing_command

HERE = Path(__file__).resolve().parent
NATIVE = sys.platform == "win32"
WINDOW_PROGRAM = "Sidesway-window.exe"
# Windows knows a new version by this code. Never change it.
UPGRADE_CODE = uuid.UUID("07118fc2-3e9d-4ac5-b5eb-b7d7133aa225")


def tool(name: str) -> str:
    """The installers of NSIS and WiX do not add to PATH."""
    homes = [
        Path(os.environ[key], sub)
        for key, sub in (("WIX", "bin"), ("PROGRAMFILES(X86)", "NSIS"))
        if key in os.environ
    ]
    if found := shutil.which(name, path=os.pathsep.join(map(str, [*os.get_exec_path(), *homes]))):
        return found
    needed = (
        "NSIS 3.08 or later and WiX Toolset 3.14" if NATIVE else f"the packages in {HERE}/system-packages.txt"
    )
    raise SystemExit(f"{name} not found: install {needed}")


def require_tools() -> None:
    for name in ("makensis", "candle", "light") if NATIVE else ("makensis", "wixl"):
        tool(name)


def pack(folder: Path, icon: Path, version: str, installer: Path) -> None:
    """The installer's suffix says which kind to make."""
    make = make_msi if installer.suffix == ".msi" else make_setup
    values = {"VERSION": version, "PUBLISHER": PUBLISHER, "ICON": icon, "WINDOW_PROGRAM": WINDOW_PROGRAM}
    with tempfile.TemporaryDirectory(prefix="sidesway-pack-") as work:
        make(folder, values, installer, Path(work).resolve())


def escaped(path: PurePath) -> str:
    """To NSIS and WiX alike, a dollar starts a variable."""
    return str(path).replace("$", "$$")


def removal_script(folder: Path) -> str:
    """Names every file, so that uninstalling takes nothing of the user's. RMDir takes only empty folders."""
    lines = []
    for path in sorted(folder.rglob("*"), reverse=True):  # a folder's content comes before it
        name = escaped(PureWindowsPath(path.relative_to(folder)))
        lines.append(f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{name}"\n')
    return "".join(lines)


def make_setup(folder: Path, values: dict[str, object], installer: Path, work: Path) -> None:
    (work / "remove.nsh").write_text(removal_script(folder), encoding="utf-8-sig")
    values = values | {
        "FILES": folder / "*",
        "REMOVE": work / "remove.nsh",
        "OUT": installer,
        "KIBIBYTES": sum(path.stat().st_size for path in regular_files(folder)) // 1024,
        # NSIS for Windows comes with 32-bit installers only, and a 64-bit Wine cannot run those.
        "TARGET": "x86-unicode" if NATIVE else "amd64-unicode",
    }
    if signing_command():
        values |= {"PYTHON": sys.executable, "SIGNING": HERE / "signing.py"}
    run(tool("makensis"), "-V2", *(f"-D{name}={value}" for name, value in values.items()), HERE / "setup.nsi")


def files_fragment(folder: Path) -> Element:
    """One component a file, whose identity follows from its path and so lasts from version to version."""
    root = Element("Wix", xmlns="http://schemas.microsoft.com/wix/2006/wi")
    fragment = SubElement(root, "Fragment")
    parents = {folder: SubElement(fragment, "DirectoryRef", Id="INSTALLFOLDER")}
    group = SubElement(fragment, "ComponentGroup", Id="Files")
    for path in sorted(folder.rglob("*")):
        code = uuid.uuid5(UPGRADE_CODE, path.relative_to(folder).as_posix().lower())
        key, parent = f"_{code.hex}", parents[path.parent]
        relative = Path(escaped(path.relative_to(folder)))
        if path.is_dir():
            parents[path] = SubElement(parent, "Directory", Id=key, Name=relative.name)
        elif path != folder / WINDOW_PROGRAM:  # sidesway.wxs has that one, with its shortcut
            component = SubElement(parent, "Component", Id=key, Guid=str(code).upper(), Win64="yes")
            source = f"$(var.FOLDER){os.sep}{relative}"
            SubElement(component, "File", Id=key, Name=relative.name, Source=source, KeyPath="yes")
            SubElement(group, "ComponentRef", Id=key)
    return root


def make_msi(folder: Path, values: dict[str, object], installer: Path, work: Path) -> None:
    ElementTree.ElementTree(files_fragment(folder)).write(work / "files.wxs", "utf-8", xml_declaration=True)
    sources = (HERE / "sidesway.wxs", "files.wxs")
    values = values | {"FOLDER": folder, "UPGRADE_CODE": str(UPGRADE_CODE).upper()}
    if not NATIVE:  # wixl takes relative paths only
        values |= {name: os.path.relpath(str(values[name]), work) for name in ("FOLDER", "ICON")}
    pairs = [f"{name}={value}" for name, value in values.items()]
    if NATIVE:
        run(tool("candle"), "-arch", "x64", *(f"-d{pair}" for pair in pairs), *sources, cwd=work)
        run(
            tool("light"),
            "-spdb",
            "-dcl:high",
            "-out",
            installer,
            "sidesway.wixobj",
            "files.wixobj",
            cwd=work,
        )
    else:
        run(
            tool("wixl"),
            "--arch=x64",
            *(f"--define={pair}" for pair in pairs),
            "-o",
            installer,
            *sources,
            cwd=work,
        )
