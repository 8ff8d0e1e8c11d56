"""Finding the columns of tables without headings, from the one reading in which they fit together."""

from dataclasses import replace
from itertools import pairwise

from ....errors import FileError, listed
from ....files.cancellation import cancellable
from ....files.delimited import Row
from .blocks import Block, filled, numeric, spaced_headings, take_units
from .headings import Layout, roles_of

_ADVICE = "Add a row of headings, such as id, x, y for joints and id, start, end for members."
_END_ROLES = {4: "x1 y1 x2 y2", 6: "x1 y1 z1 x2 y2 z2"}


def id_key(name: str) -> str:
    """A spreadsheet may write joint 1 as 1.0 or 01 in one table and not in the other."""
    whole, _, rest = name.replace(",", ".").partition(".")
    return whole.lstrip("0") or "0" if whole.isdecimal() and not rest.strip("0") else name


def with_layouts(blocks: list[Block]) -> list[Block]:
    """The same rows, each block with a layout. Raises FileError where that would be a guess."""
    if all(block.layouts for block in blocks):
        return blocks
    found = _best_reading([block if block.layouts else _without_empty_end(block) for block in blocks])
    for block in found:
        if not block.heading:
            _check_unknown_headings(block)
    return found


def _without_empty_end(block: Block) -> Block:
    """A template's last rows have a number and nothing else."""
    rows = list(block.rows)
    while len(rows) > 1 and len(filled(rows[-1])) == 1:
        rows.pop()
    return replace(block, rows=rows)


def _check_unknown_headings(block: Block) -> None:
    """What was skipped just above the rows may be headings, and say that the columns mean something else."""
    layout, span = block.layouts[0], _span(block.rows)
    for row in reversed(block.above[-2:]):
        if layout.coordinates and take_units(block, row):
            continue
        if block.table.separator == " ":
            row = spaced_headings(row)
            if len(row.cells) != len(span) or not {*"xyz"} & {*roles_of(row.cells)[0]}:
                return
        needed = [column for name, column in layout.columns.items() if name != "id"]
        if not all(map(row.cell, needed)) or any(numeric(row.cell(column)) for column in needed):
            return
        # With no column to spare, a member's two joints can only be these, and their order does not matter.
        if layout.kind == "members" and len(span) == len(layout.columns):
            return
        wanted = "the members' two joints" if layout.kind == "members" else "the coordinates"
        advice = "start and end" if layout.kind == "members" else "x and y, or x1, y1, x2 and y2"
        raise block.fault(
            row,
            f"the headings {listed(filled(row))} do not say which columns hold {wanted}. "
            f"Head those {advice}.",
        )


def _best_reading(blocks: list[Block]) -> list[Block]:
    if len(blocks) == 1:
        if (parts := _parts(blocks[0])) is None:
            return [replace(blocks[0], layouts=[_ends(blocks[0])])]
        blocks = parts
    if len(blocks) > 2:
        name = next(block.name for block in blocks if not block.layouts)
        raise FileError(f"{name}: with more than two tables, each needs headings. {_ADVICE}")
    readings = [
        (
            _fit(joints, first, members, second),
            [replace(joints, layouts=[first]), replace(members, layouts=[second])],
        )
        for joints, members in (blocks, blocks[::-1])
        for first in _joint_layouts(joints)
        for second in _member_layouts(members)
    ]
    readings.sort(key=lambda reading: reading[0], reverse=True)
    if not readings or readings[0][0][0] < 0.5:
        names = " and ".join(dict.fromkeys(block.name for block in blocks))
        raise FileError(f"{names}: no table of members refers to the joints of another. {_ADVICE}")
    fit, best = readings[0]
    if any(other == fit and pair[0].rows is not best[0].rows for other, pair in readings):
        raise FileError(f"Either table could be the joints and the other the members. {_ADVICE}")
    return best


def _span(rows: list[Row]) -> range:
    used = {column for row in rows for column, cell in enumerate(row.cells) if cell}
    return range(min(used), max(used) + 1)


def _column(block: Block, column: int) -> list[str]:
    return [id_key(row.cell(column)) for row in cancellable(block.rows)]


def _holds_numbers(block: Block, column: int) -> bool:
    """Mostly, so that one slip is reported as such."""
    sample = block.rows[:200]
    return 2 * sum(numeric(row.cell(column)) for row in sample) >= len(sample)


def _holds_ids(block: Block, column: int) -> bool:
    names = _column(block, column)
    whole = all(name.isdecimal() for name in names) and len(set(names)) == len(names)
    return whole or not _holds_numbers(block, column)


def _layout(kind: str, roles: str, first: int) -> Layout:
    return Layout(kind, {role: first + place for place, role in enumerate(roles.split())})


def _parts(block: Block) -> list[Block] | None:
    """Joints and members one under the other, split by a change of width, a restart or an empty row."""
    rows = block.rows
    spans = [_span([row]) for row in cancellable(rows)]
    if min(map(len, spans)) > 3:
        return None
    first = spans[0].start
    names = _column(block, first)
    for breaks in (
        [i for i, (a, b) in enumerate(pairwise(spans), 1) if a != b],
        [i for i, (a, b) in enumerate(pairwise(rows), 1) if b.line > a.line + 1],
        [
            i
            for i, (a, b) in enumerate(pairwise(cancellable(rows)), 1)
            if numeric(a.cell(first + 2)) != numeric(b.cell(first + 2))
        ],
        [i for i, name in enumerate(names) if i and name == names[0]],
    ):
        if len(breaks) == 1 and (len(spans[0]) < 4 or len(spans[-1]) < 4):
            upper, lower = rows[: breaks[0]], rows[breaks[0] :]
            return [replace(block, topic="", rows=upper), replace(block, topic="", rows=lower, above=[])]
    return None


def _ends(block: Block) -> Layout:
    span = _span(block.rows)
    numbers = [column for column in span if _holds_numbers(block, column)]
    count, first = len(numbers), numbers[0] if numbers else 0
    if count < 4:
        raise FileError(
            f"{block.name} is not a table of end coordinates, x1, y1, x2, y2. "
            f"If it holds joints or members, import both together. {_ADVICE}"
        )
    names = _column(block, first)
    counting = len(names) > 2 and names == [str(number + 1) for number in range(len(names))]
    if numbers == list(range(first, first + count)):
        if count in _END_ROLES and not (counting and first == span.start):
            named = first > span.start
            return _layout("ends", "id " * named + _END_ROLES[count], first - named)
        if count - 1 in _END_ROLES and _holds_ids(block, first):
            return _layout("ends", "id " + _END_ROLES[count - 1], first)
    raise FileError(
        f"{block.name} has {count} columns of numbers, and it is not clear whether the first holds ids or "
        "coordinates. Add a row of headings, such as id, x1, y1, x2, y2."
    )


def _joint_layouts(block: Block) -> list[Layout]:
    if block.layouts or block.topic == "members":
        return [layout for layout in block.layouts if layout.kind == "joints"]
    span = _span(block.rows)
    first = span.start
    count = next((n for n, column in enumerate(span[1:]) if not _holds_numbers(block, column)), len(span) - 1)
    if count == 1 and _holds_numbers(block, first):
        return [_layout("joints", "x y", first)]
    if count == 2 and not _holds_ids(block, first):
        flat = any(len(set(_column(block, first + place))) == 1 for place in range(3))
        return [_layout("joints", "x y z" if flat else "id x y", first)]
    return [_layout("joints", "id x y" + " z" * (count - 2), first)] if count in (2, 3) else []


def _member_layouts(block: Block) -> list[Layout]:
    if block.layouts or block.topic == "joints":
        return [layout for layout in block.layouts if layout.kind == "members"]
    span = _span(block.rows)
    named = [_layout("members", "id start end", span.start)] if len(span) > 2 else []
    return [*named, _layout("members", "start end", span.start)]


def _fit(joints: Block, first: Layout, members: Block, second: Layout) -> tuple[float, float]:
    """The share of the members that connect two known joints, and of the joints that they use."""
    pairs = list(zip(*(_column(members, second.columns[end]) for end in ("start", "end")), strict=True))
    used = {name for pair in pairs for name in pair}
    if "id" in first.columns:
        known = set(_column(joints, first.columns["id"]))
    else:
        known = {str(number + ("0" not in used)) for number in range(len(joints.rows))}
    sound = sum(start != end and start in known and end in known for start, end in pairs)
    return sound / len(pairs), len(used & known) / len(joints.rows)
