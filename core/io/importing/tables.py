"""Tables of joints and members, or of members' end coordinates."""

import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from ...errors import FileError, listed
from ...model.frame import LengthUnit
from ...model.units import METRES
from ...tables.spreadsheet import unguarded
from ..delimited import Row, Table, parse_table
from ..pacing import paced
from .blocks import Block, cut, filled, possible_joint_ids
from .headings import Layout
from .source import LARGEST_COORDINATE, Joints, Source, check_member_count, counted
from .unheaded import key, with_layouts

# Text copied from a web page or a PDF has spaces that look like others, or like none.
_SPACES = {"\xa0": " ", "\u202f": " ", "\u2009": " ", "\u200b": ""}

Part = tuple[Block, Layout, list[Row]]


def read_tables(texts: Sequence[tuple[str, str]]) -> Source:
    """From pairs of a name, for messages, and a text. Raises FileError."""
    tables = [_parse(name, text) for name, text in texts]
    joint_ids = possible_joint_ids(tables)
    blocks, warnings, titled = [], [], set[LengthUnit]()
    for (name, _), table in zip(texts, tables, strict=True):
        found, skipped, units = cut(name, table, joint_ids)
        if not found:
            raise FileError(f"{name} has no rows of joints, members or end coordinates.")
        blocks += found
        titled |= units
        if skipped:
            shown = ", ".join(f"line {row.line} ('{' '.join(filled(row))[:30]}')" for row in skipped[:3])
            more = ", …" * (len(skipped) > 3)
            warnings.append(f"{name}: skipped {counted(len(skipped), 'row')}: {shown}{more}.")
    parts = _parts(with_layouts(blocks), warnings)
    joints = [part for part in parts if part[1].kind == "joints"]
    members = [part for part in parts if part[1].kind != "joints"]
    check_member_count(sum(len(rows) for _, _, rows in members))
    declared: list[LengthUnit] = [unit for _, layout, _ in parts for unit in layout.units.values()]
    unit: LengthUnit | None = declared[0] if declared else titled.pop() if len(titled) == 1 else None
    if len(set(declared)) > 1:
        warnings.append(f"The columns have different units; all were converted to {unit}.")
    if joints:
        connected = _connected(joints, members, unit, warnings)
        ends = connected.points[connected.links]
    else:
        connected = None
        ends = np.stack([np.vstack([_points(part, side, unit) for part in members]) for side in "12"], axis=1)
    return Source(
        ends[:, [0, 1, 1]],
        np.zeros(len(ends)),
        unit,
        tuple(dict.fromkeys(warnings)),
        ids=tuple(_ids(members, "member")),
        sections=tuple(_cell(layout, row, "section") for _, layout, rows in members for row in rows),
        joints=connected,
    )


def _parse(name: str, text: str) -> Table:
    if "\0" in text:
        raise FileError(f"{name} is not a text table. Save it as CSV.")
    for odd, usual in _SPACES.items():
        text = text.replace(odd, usual)
    try:
        return parse_table(_composed(text))
    except FileError as error:
        raise FileError(f"{name}: {error}") from None


def _composed(text: str) -> str:
    """One spelling of an accent in every file. In pieces, as a long run of accents takes quadratic time."""
    if text.isascii():
        return text
    pieces = (found[0] for found in re.finditer(r"(?s).{1,200}[^\0-\x7f]{0,200}", text))
    return "".join(unicodedata.normalize("NFC", piece) for piece in paced(pieces, 200))


def _parts(blocks: list[Block], warnings: list[str]) -> list[Part]:
    kinds = {layout.kind for block in blocks for layout in block.layouts}
    if "ends" in kinds and not {"joints", "members"} <= kinds:
        wanted = {"ends"}
    elif {"joints", "members"} <= kinds:
        wanted = {"joints", "members"}
    else:
        have, lack = ("joints", "members") if "joints" in kinds else ("members", "joints")
        raise FileError(f"{blocks[0].name} has {have} but no {lack}. Import both tables together.")
    parts = []
    for block in blocks:
        chosen = [layout for layout in block.layouts if layout.kind in wanted]
        if not chosen:
            raise FileError(
                f"{block.name} does not go with the other tables. Import either joints and members, "
                "or end coordinates."
            )
        for layout in chosen:
            rows = [row for row in paced(block.rows) if any(map(row.cell, layout.columns.values()))]
            parts += [(block, layout, rows)] if rows else []
        warnings += _check_columns(block, chosen)
    if {layout.kind for _, layout, _ in parts} != wanted:
        raise FileError(f"{blocks[0].name}: a table has nothing under its headings.")
    return parts


def _check_columns(block: Block, layouts: list[Layout]) -> list[str]:
    read = {column: role for layout in layouts for role, column in layout.columns.items()}
    unread = sorted({c for row in paced(block.rows) for c, cell in enumerate(row.cells) if cell} - set(read))
    if not block.heading:
        order = ", ".join(read[column] for column in sorted(read))
        rest = f" Skipped {counted(len(unread), 'other column')}." if unread else ""
        return [f"{block.name} has no headings for its {layouts[0].kind}: read as {order}.{rest}"]
    for row in paced(block.rows):
        # Decimal commas between commas would shift every number into the wrong column.
        if any(cell[:1].isdigit() for cell in row.cells[len(block.heading.cells) :]):
            raise block.fault(
                row, "there are more cells than headings. Is the separator also the decimal mark?"
            )
    names = [block.heading.cell(column)[:30] or f"column {column + 1}" for column in unread]
    return [f"{block.name}: skipped {counted(len(names), 'column')}: {listed(names)}."] if names else []


def _cell(layout: Layout, row: Row, role: str) -> str:
    return unguarded(row.cell(layout.columns[role])) if role in layout.columns else ""


def _ids(parts: list[Part], noun: str) -> list[str]:
    ids, lines = [], {}
    for block, layout, rows in parts:
        for row in paced(rows):
            name = _cell(layout, row, "id")
            if name in lines:
                raise block.fault(row, f"the {noun} id '{name[:60]}' is already used on line {lines[name]}.")
            if name:
                lines[name] = row.line
            ids.append(name)
    return ids


def _points(part: Part, side: str, unit: LengthUnit | None) -> np.ndarray:
    """(rows, 3), with zero on an axis that has no column."""
    block, layout, rows = part
    roles = [role for role in layout.columns if role[0] in "xyz"]
    try:  # both ends at once, as either may show which the decimal mark is
        values = np.array(block.table.numbers(rows, [layout.columns[role] for role in roles]), float)
    except FileError as error:
        raise FileError(f"{block.name}: {error}") from None
    points = np.zeros((len(rows), 3))
    for role, column in zip(roles, values.T, strict=True):
        if role[1:] != side or (len(roles) % 3 == 0 and np.isnan(column).all()):
            continue
        if not (sound := abs(column) <= LARGEST_COORDINATE).all():
            bad = int(sound.argmin())
            cause = "is empty" if np.isnan(column[bad]) else f"is past the limit of {LARGEST_COORDINATE:g}"
            raise block.fault(rows[bad], f"{role} {cause}.")
        own = layout.units.get(layout.columns[role], unit)
        points[:, "xyz".index(role[0])] = column * (METRES[own] / METRES[unit] if own and unit else 1)
    return points


def _connected(
    joints: list[Part], members: list[Part], unit: LengthUnit | None, warnings: list[str]
) -> Joints:
    ids = _ids(joints, "joint")
    ends = [
        (block, row, _cell(layout, row, end))
        for block, layout, rows in members
        for row in paced(rows)
        for end in ("start", "end")
    ]
    if not any(ids):
        first = 0 if any(key(name) == "0" for _, _, name in ends) else 1
        ids = [str(first + number) for number in range(len(ids))]
        warnings.append(f"The joints have no ids, so they were numbered from {first}, in order.")
    elif not all(ids):
        block, row = [(block, row) for block, _, rows in joints for row in rows][ids.index("")]
        raise block.fault(row, "the joint has no id.")
    exact = {name: number for number, name in enumerate(ids)}
    loose = {key(name): number for number, name in enumerate(paced(ids))}
    links = []
    for block, row, name in paced(ends):
        number = exact.get(name, loose.get(key(name)) if len(loose) == len(ids) else None)
        if number is None:
            cause = f"there is no joint '{name[:60]}'." if name else "the member lacks one of its joints."
            raise block.fault(row, cause)
        links.append(number)
    return Joints(ids, np.vstack([_points(part, "", unit) for part in joints]), np.reshape(links, (-1, 2)))
