"""What a sound result and a plain refusal are."""

import contextlib
import io
import json
import re
import time
import traceback
import warnings
from collections.abc import Callable
from math import isfinite
from pathlib import Path
from typing import Any, NamedTuple

from mixed.verbs import run_verb
from sidesway.cli import main as command
from sidesway.core import Frame, SideswayError, Units, load
from sidesway.core.io.importing.adding import add_imported
from sidesway.core.io.importing.building import Choices, build
from sidesway.core.io.importing.reading import read_files
from sidesway.core.io.model_tables.paste import Target, paste
from sidesway.core.io.project import dumps, loads
from sidesway.core.model.drafting.typed_points import parse_point
from sidesway.core.units.parsing import parse_quantity
from sidesway.core.units.quantities import Quantity

from .samples import LISTINGS, Input

# Signs of an error that was passed on, and not put in words.
JARGON = re.compile(r"Traceback|<class |NoneType|\w+Error\b|too little memory")


class Outcome(NamedTuple):
    kind: str  # result, refusal or fault
    seconds: float  # of the processor
    text: str


def sound(frame: Frame) -> str:
    assert loads(dumps(frame)) == frame, "the model does not survive saving"
    return f"{len(frame.members)} members"


def analysed(path: Path, flags: list[str]) -> dict[str, Any]:
    out, complaints = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(complaints):
        code = command([flags[0], str(path), *flags[1:], "--json", "--no-search"])
    if code:
        raise SideswayError(complaints.getvalue().rpartition("sidesway: ")[2].strip())
    return json.loads(out.getvalue())


def check_analysis(path: Path, flags: list[str]) -> str:
    result = analysed(path, flags)
    for state in result.get("modes", [result]):
        numbers = [
            value for key in ("nodes", "reactions") for row in state.get(key, {}).values() for value in row
        ]
        numbers += [row.get("axial", row.get("max_moment")) for row in state["members"].values()]
        assert all(value is not None and isfinite(value) for value in numbers), "a number is not finite"
    factors = [mode["factor"] for mode in result.get("modes", ())]
    assert all(factor and factor > 0 for factor in factors), f"factors {factors}"
    assert factors == sorted(factors), f"factors {factors}"
    if factors and "fe" not in flags:
        # Finite elements approach the same factor from above. Where they give no answer, nothing is learnt.
        with contextlib.suppress(SideswayError):
            for mode in analysed(path, ["buckle", "--modes", "1", "--method", "fe"])["modes"]:
                assert abs(mode["factor"] / factors[0] - 1) < 0.01, (
                    f"{factors[0]}, but {mode['factor']} by fe"
                )
    if flags == ["static"]:
        check_balance(json.loads(path.read_bytes()), result)
    return f"factors {factors[:2]}"


def check_balance(data: dict[str, Any], result: dict[str, Any]) -> None:
    """Where all loads act on joints, the reactions are easily summed against them."""
    acting = [each for case in data["load_cases"] for each in case["loads"]]
    if (
        len(data["load_cases"]) > 1
        or data.get("combinations")
        or any("foundation" in m for m in data["members"])
    ):
        return
    if all(each["type"] == "nodal" and "mz" not in each for each in acting):
        forces = [[each.get("fx", 0), each.get("fy", 0)] for each in acting] + list(
            result["reactions"].values()
        )
        largest = max(abs(force[axis]) for force in forces for axis in (0, 1))
        worst = max(abs(sum(force[axis] for force in forces)) for axis in (0, 1))
        assert worst <= 1e-4 * largest + 1e-300, (
            f"the reactions miss the loads by {worst / largest:.2g} of them"
        )


def check_scaling(path: Path, options: tuple[str, float]) -> str:
    found = [mode["factor"] for mode in analysed(path, ["buckle", "--modes", "1"])["modes"]]
    (original := path.with_name("original.sway")).write_text(options[0], encoding="utf-8")
    known = [mode["factor"] * options[1] for mode in analysed(original, ["buckle", "--modes", "1"])["modes"]]
    assert len(found) == len(known), f"{found} for {known}"
    assert all(abs(a / b - 1) < 1e-6 for a, b in zip(found, known, strict=True)), f"{found} for {known}"
    return f"factors {found}"


def check_import(path: Path, options: Choices | None) -> str:
    imported = build(read_files([path]), options or Choices())
    frame = add_imported(Frame(units=Units("m", "kN")), imported).frame
    ends = frame.coordinates[frame.connectivity]
    assert len(ends) and (ends[:, 0] != ends[:, 1]).any(axis=1).all(), "a member has no length"
    assert not JARGON.search(" ".join(imported.warnings)), imported.warnings
    return sound(frame)


def check_paste(path: Path, options: tuple[str, int, list[int], list[int]]) -> str:
    listing = LISTINGS[options[1]](loads(options[0]))
    return sound(
        paste(listing, path.read_bytes().decode(), Target(range(len(listing.items)), *options[2:])).frame
    )


def check_typed(path: Path, options: Any) -> str:
    text, units = path.read_bytes().decode(errors="surrogatepass"), Units("m", "kN")
    if isinstance(options, Quantity):
        values = [parse_quantity(text, options, units)]
    else:
        values = list(parse_point(text, units, options, (1.0, 1.0)))
    assert all(abs(value) <= 1e40 for value in values), values
    return str(values)


READERS: dict[str, tuple[str, Callable[[Path, Any], str]]] = {
    "project": (".sway", lambda path, _: sound(load(path))),
    "analysis": (".sway", check_analysis),
    "scaling": (".sway", check_scaling),
    "drawing": (".dxf", check_import),
    "verb": (".sway", run_verb),
    "workbook": (".xlsx", check_import),
    "table": (".csv", check_import),
    "paste": (".txt", check_paste),
    "quantity": (".txt", check_typed),
    "point": (".txt", check_typed),
}


def written_to(folder: Path, name: str, case: Input) -> Path:
    path = folder / (re.sub(r"\W+", "-", name) + READERS[case.reader][0])
    path.write_bytes(case.data)
    return path


def judge(reader: str, path: Path, options: Any) -> Outcome:
    start, heard = time.process_time(), []
    try:
        with warnings.catch_warnings(record=True) as heard:
            warnings.simplefilter("always", RuntimeWarning)  # NumPy's, which a user would see
            kind, text = "result", READERS[reader][1](path, options)
    except SideswayError as error:
        text = str(error)
        kind = "fault" if JARGON.search(text) or not 10 < len(text) <= 2000 else "refusal"
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        kind, text = "fault", f"{error!r:.200} in {Path(place.filename).name}:{place.lineno}"
    if noise := next((each for each in heard if each.category is RuntimeWarning), None):
        kind, text = "fault", f"{noise.message} in {Path(noise.filename).name}:{noise.lineno}; then {text}"
    return Outcome(kind, time.process_time() - start, text)
