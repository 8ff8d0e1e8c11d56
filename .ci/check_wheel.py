"""Run by an installed wheel's Python: it holds every file of the checkout, and works."""

import json
import subprocess
import sys
from importlib import import_module
from pathlib import Path

from sidesway import resources
from sidesway.core import buckle, load

checkout, installed = Path(sys.argv[1]), resources.FOLDER.parent
assert not installed.is_relative_to(checkout), "this is the checkout, not the wheel"

for page in [*checkout.glob("docs/*.*"), *checkout.glob("docs/pictures/*")]:
    assert (installed / page.relative_to(checkout)).is_file(), f"{page.name} is not in the wheel"

modules = 0
for folder in ("core", "gui", "cli", "resources"):
    for path in sorted((checkout / folder).rglob("*")):
        name = path.relative_to(checkout)
        if path.is_file() and "__pycache__" not in name.parts:
            assert (installed / name).is_file(), f"{name} is not in the wheel"
            if path.suffix == ".py":
                import_module(".".join(("sidesway", *name.with_suffix("").parts)).removesuffix(".__init__"))
                modules += 1

command = Path(sys.executable).with_name("sidesway")
result = json.loads(subprocess.check_output([command, "buckle", resources.examples()[0], "--json"]))
assert result["modes"][0]["factor"] > 1, "the command does not solve the first example"
for example in resources.examples():
    assert (buckle(load(example), 1).factors > 1).all(), f"{example.name} does not solve"
print(f"{modules} modules import and {len(resources.examples())} examples solve.")
