"""Lists the packages, which setuptools cannot find by itself in folders that install under another name."""

from pathlib import Path

from setuptools import setup

modules = (path for top in ("cli", "core", "gui", "resources") for path in Path(top).rglob("__init__.py"))
setup(packages=["sidesway.docs", *(".".join(("sidesway", *path.parent.parts)) for path in modules)])
