"""Build the Linux installers: a Debian package and a portable archive."""

import argparse
import os
import platform
import shutil
import sys
import tempfile
from functools import partial
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import building
from building import CHECKOUT, ICON, NOTICES, PUBLISHER, freeze, regular_files, run

HERE = Path(__file__).resolve().parent

CONTROL = """\
Package: sidesway
Version: {version}
Architecture: {architecture}
Maintainer: {maintainer}
Installed-Size: {kibibytes}
Depends: {libraries}, fonts-dejavu-core
Recommends: shared-mime-info, hicolor-icon-theme, xdg-utils
Section: science
Priority: optional
Description: exact buckling analysis of plane frames
 Draw a plane frame, give it sections, supports and loads, and see at what
 load it buckles, in what shape, and why.
"""


def make_program(python: Path, work: Path) -> Path:
    folder = freeze(partial(run, python, cwd=work), work)
    # Only Python's own: stripping breaks the libraries that wheels have patched.
    run("strip", "--strip-unneeded", *folder.rglob("libpython*.so*"), *folder.rglob("lib-dynload/*.so"))
    shutil.copyfile(ICON, folder / ICON.name)
    return folder


def is_elf(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4) == b"\x7fELF"


def lay_out(folder: Path, root: Path) -> None:
    """Put the program and its desktop files where the package installs them."""
    shutil.copytree(folder, root / "opt" / "sidesway", symlinks=True)
    for source, name in (
        (HERE / "sidesway.desktop", "applications/sidesway.desktop"),
        (HERE / "sidesway.xml", "mime/packages/sidesway.xml"),
        (ICON, "icons/hicolor/scalable/apps/sidesway.svg"),
        (folder / NOTICES, "doc/sidesway/copyright"),
    ):
        target = root / "usr" / "share" / name
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, target)
    (root / "usr" / "bin").mkdir()
    (root / "usr" / "bin" / "sidesway").symlink_to("/opt/sidesway/sidesway")


def linked_packages(root: Path, work: Path) -> str:
    """The system packages, with their least versions, that the frozen files link to."""
    (work / "debian").mkdir()
    (work / "debian" / "control").write_text("Source: sidesway\n\nPackage: sidesway\nArchitecture: any\n")
    binaries = list(filter(is_elf, regular_files(root)))
    private = f"-l{root / 'opt' / 'sidesway' / '_internal'}"
    found = run("dpkg-shlibdeps", "-O", "--warnings=0", private, *binaries, cwd=work)
    return found.removeprefix("shlibs:Depends=")


def make_deb(folder: Path, work: Path, out: Path, version: str, maintainer: str) -> Path:
    root = work / "root"
    lay_out(folder, root)
    (root / "DEBIAN").mkdir()
    architecture = run("dpkg", "--print-architecture")
    control = CONTROL.format(
        version=version,
        architecture=architecture,
        maintainer=maintainer,
        kibibytes=sum(path.stat().st_size for path in regular_files(root)) // 1024,
        libraries=linked_packages(root, work),
    )
    (root / "DEBIAN" / "control").write_text(control, encoding="utf-8")
    deb = out / f"sidesway_{version}_{architecture}.deb"
    run("dpkg-deb", "--root-owner-group", "-Zzstd", "-z9", "--build", root, deb)
    return deb


def make_archive(folder: Path, out: Path, version: str) -> Path:
    path = out / f"sidesway-{version}-linux-{platform.machine()}.tar.xz"
    options = ("--owner=root:0", "--group=root:0", "--use-compress-program=xz -2 -T0")
    renaming = f"--transform=s,^{folder.name},sidesway-{version},S"
    run("tar", "--create", "--file", path, *options, renaming, folder.name, cwd=folder.parent)
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=CHECKOUT / "dist", help="where to put them (dist)")
    parser.add_argument("--maintainer", default=PUBLISHER, help="as 'Name <address>'")
    arguments = parser.parse_args()
    if missing := [tool for tool in ("strip", "xz", "dpkg-deb", "dpkg-shlibdeps") if not shutil.which(tool)]:
        parser.error(f"{', '.join(missing)} not found: install the packages in {HERE}/system-packages.txt")
    version = building.project_version()
    out = arguments.out.resolve()
    out.mkdir(parents=True, exist_ok=True)
    os.umask(0o022)  # every user must be able to read what root installs
    with tempfile.TemporaryDirectory(prefix="sidesway-build-") as scratch:
        work = Path(scratch)
        print("Installing the wheel", flush=True)
        python = building.install_wheel(work, HERE / "constraints.txt")
        print("Freezing", flush=True)
        folder = make_program(python, work)
        print("Packing", flush=True)
        for path in (
            make_archive(folder, out, version),
            make_deb(folder, work, out, version, arguments.maintainer),
        ):
            building.announce(path)


if __name__ == "__main__":
    main()
