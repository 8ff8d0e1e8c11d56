"""The .sway project file."""

import json
import os
from collections import Counter
from typing import Any

import msgspec

from ..errors import FileError, ModelError, located
from ..files.other_formats import PROJECT, format_of, refusal
from ..files.text import MAX_FILE_BYTES, StrPath, read_text, write_atomically
from ..model.frame import Frame
from ..model.member import MEMBER_FIELDS
from ..model.validate import frame_data, frame_from_data
from .versions import in_version_1, lowest_version

VERSION = 2
# More than a valid file of the largest size can hold. Empty ones take 20 times their text in memory.
_MOST_CONTAINERS = 6_000_000
_REQUIRED_LISTS = ("materials", "sections", "nodes", "members", "supports", "load_cases")


def load(path: StrPath) -> Frame:
    """Read a project file. Raises FileError, naming the cause."""
    try:
        text = read_text(path)
        with located(os.fspath(path)):
            return loads(text)
    except FileError:
        if (found := format_of(path)) and found is not PROJECT:
            raise FileError(refusal(os.fspath(path), found)) from None
        raise


def save(frame: Frame, path: StrPath) -> None:
    """Write a project file, replacing an old one only on success. Raises FileError or ModelError."""
    data = dumps(frame).encode()
    if len(data) > MAX_FILE_BYTES:
        raise FileError(f"Cannot write {os.fspath(path)}: it would be larger than the limit of 64 MB a file.")
    write_atomically(path, data)


def loads(text: str) -> Frame:
    data = _parse(text)
    if not isinstance(data, dict) or data.pop("format", None) != "sidesway":
        raise FileError('This is not a Sidesway project: it lacks "format": "sidesway".')
    version = data.pop("version", None)
    if type(version) not in (int, float) or not 1 <= version < 1e6:
        raise FileError(f"The key 'version' must be a number from 1 to {VERSION}.")
    if version > VERSION:
        raise FileError(
            f"It was written by a newer release of Sidesway (format version {version}; "
            f"this release reads up to version {VERSION}). Update Sidesway to open it."
        )
    try:
        return frame_from_data(data)
    except ModelError as error:
        raise FileError(str(error)) from None


def dumps(frame: Frame) -> str:
    """The file's text, one object a line."""
    # The round trip refuses what could not be reopened, and writes every number as a float.
    data = frame_data(frame_from_data(frame_data(frame)))
    data["members"] = [_without_idle_keys(member) for member in data.get("members", ())]
    shapes = (section.get("shape", {}) for section in data.get("sections", ()))
    loads = (load for case in data.get("load_cases", ()) for load in case["loads"])
    for key, items in (("r", shapes), ("height", loads), ("hardening", data.get("materials", ()))):
        for item in items:
            if item.get(key) == 0:  # the default, which version 1 holds by leaving it out
                del item[key]
    content: dict[str, Any] = {"format": "sidesway", "version": lowest_version(data)}
    for field in msgspec.structs.fields(Frame):
        if field.name in data or field.name in _REQUIRED_LISTS:
            content[field.name] = data.get(field.name, ())
    entries = (f'  "{key}": {_layout(value, "  ")}' for key, value in content.items())
    return "{\n" + ",\n".join(entries) + "\n}\n"


def _without_idle_keys(member: dict[str, Any]) -> dict[str, Any]:
    """msgspec leaves out only the default object itself, and an equal one would raise the file's version."""
    return {key: value for key, value in member.items() if key not in _IDLE or value != _IDLE[key]}


_IDLE = {key: field.default for key, field in MEMBER_FIELDS.items() if not in_version_1("members", key)}
_one_line = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def _layout(value: Any, indent: str) -> str:
    if isinstance(value, list | tuple) and value:
        deeper = indent + "  "
        return "[\n" + ",\n".join(deeper + _layout(item, deeper) for item in value) + f"\n{indent}]"
    if isinstance(value, dict) and isinstance(value.get("loads"), list | tuple):
        head = _one_line({key: item for key, item in value.items() if key != "loads"})
        return f'{head[:-1]}, "loads": {_layout(value["loads"], indent)}}}'
    return _one_line(value)


def _parse(text: str) -> Any:
    if not text or text.isspace():
        raise FileError("The file is empty.")
    if text.count("{") + text.count("[") > _MOST_CONTAINERS:
        raise FileError(f"It has more than the limit of {_MOST_CONTAINERS:,} lists and objects.")
    try:
        data = json.loads(text, object_pairs_hook=_without_repeats)
        if "\\ud" in text or "\\uD" in text:
            _one_line(data).encode()  # half a surrogate pair could be neither shown nor saved
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise FileError(f"Not valid JSON at {place}: {_cause(error)}.") from None
    except RecursionError:
        raise FileError("Its lists and objects are nested too deeply for a project file.") from None
    except UnicodeError:
        raise FileError("A key or a name holds a broken character.") from None
    except ValueError:
        raise FileError("It holds a number that is too long or not finite.") from None
    return data


def _cause(error: json.JSONDecodeError) -> str:
    """The parser says what it expected. For the usual slips, say what it found."""
    before, rest = error.doc[: error.pos].rstrip()[-30:], error.doc[error.pos :].lstrip()[:30]
    if not rest or error.msg.startswith("Unterminated"):
        return "the text ends too soon"
    if error.doc.startswith("{\\rtf"):
        return "the file is rich text. Save it as plain text"
    if "trailing comma" in error.msg or (before.endswith(",") and rest[0] in "]}"):
        return "a comma follows the last item"
    if rest.startswith(("//", "/*", "#")):
        return "a project file cannot hold comments"
    if rest[0] in "'‘’“”„":
        return f'text needs straight double quotation marks ("), not {rest[0]}'
    if before.endswith(",") and before[-2:-1].isdecimal() and rest[0].isdecimal():
        return "a number needs a decimal point, not a comma"
    if error.msg.startswith("Invalid \\escape"):
        return "a backslash in text must be written twice"
    expected = error.msg.removesuffix(" at")
    found = error.doc[error.pos : error.pos + 12].partition("\n")[0] or "\n"
    return f"{expected[0].lower()}{expected[1:]}, at {found!r}"


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data = dict(pairs)
    if len(data) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        owner = f" in '{data['id']}'" if isinstance(data.get("id"), str) else ""
        raise FileError(f"The key '{key}' is repeated{owner}.")
    return data
