"""A table as cells for CSV or the clipboard, with every digit."""

from collections.abc import Iterable, Iterator, Sequence
from math import isnan

from ..files.spreadsheet import written
from .columns import Column


def spreadsheet_rows(
    columns: Sequence[Column], items: Iterable[int], decimal: str, *, titled: bool = True
) -> Iterator[list[str]]:
    if titled:
        yield [written(column.title, decimal) for column in columns]
    for item in items:
        values = (column.values[item] for column in columns)
        yield [
            "" if isinstance(value, float) and isnan(value) else written(value, decimal) for value in values
        ]
