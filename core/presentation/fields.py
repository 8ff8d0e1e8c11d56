"""The declaration of a result's column, from which both its table column and its JSON are made."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np

from ..model.frame import Frame
from ..units.quantities import Quantity, format_number, shown_unit
from ..units.systems import Units
from .columns import Column

_S = TypeVar("_S", contravariant=True)
RoundOff = Mapping[Quantity, float]  # the size up to which a value is shown as zero


@dataclass(frozen=True)
class Field(Generic[_S]):
    """`values` takes a result, and gives an array in the file's units or a list of anything else."""

    heading: str
    values: Callable[[_S], Any]
    quantity: Quantity = Quantity.NUMBER
    tip: str = ""
    key: str = ""  # in the JSON
    show: Callable[[float], str] = format_number
    tabulated: Callable[[_S], Any] | None = None  # what a table has in place of the JSON's values
    doubtful: Callable[[_S], np.ndarray] | None = None

    def column(self, source: _S, units: Units, round_off: RoundOff | None = None) -> Column:
        return self.column_of(self.cells(source), units, round_off, self.doubtful and self.doubtful(source))

    def cells(self, source: _S) -> Any:
        return (self.tabulated or self.values)(source)

    def column_of(
        self, values: Any, units: Units, round_off: RoundOff | None = None, doubtful: np.ndarray | None = None
    ) -> Column:
        """Of these values, converted to the unit that the heading names."""
        unit, scale = shown_unit(self.quantity, units)
        if isinstance(values, np.ndarray):
            values = np.where(abs(values) <= (round_off or {}).get(self.quantity, 0), 0.0, values * scale)
            values[np.isinf(values)] = np.nan
        return Column(
            f"{self.heading} ({unit})" if unit else self.heading, values, self.tip, self.show, doubtful
        )


def columns(
    fields: Iterable[Field[_S]], source: _S, units: Units, round_off: RoundOff | None = None
) -> list[Column]:
    return [field.column(source, units, round_off) for field in fields]


def take_rows(table: Iterable[Column], rows: np.ndarray) -> list[Column]:
    return [column.take(rows) for column in table]


def by_key(fields: Iterable[Field[_S]], source: _S) -> dict[str, Any]:
    """Each field's values under its JSON key."""
    return {field.key: field.values(source) for field in fields}


def records(table: Mapping[str, Any]) -> list[dict[str, Any]]:
    """A JSON object for each row."""
    lists = (plain(values) if isinstance(values, np.ndarray) else values for values in table.values())
    return [dict(zip(table, row, strict=True)) for row in zip(*lists, strict=True)]


def member_records(frame: Frame, table: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    return dict(zip(frame.member_index, records(table), strict=True))


def plain(numbers: Any) -> Any:
    """A number or an array in Python's own types, with None for what is not finite."""
    if numbers is None:
        return None
    return np.where(np.isfinite(numbers), np.asarray(numbers).astype(object), np.array(None)).tolist()


MEMBER = Field[Frame]("Member", lambda frame: list(frame.member_index))
JOINT = Field[Frame]("Joint", lambda frame: list(frame.node_index))
LENGTH = Field[Frame](
    "L",
    lambda frame: np.hypot(*np.diff(frame.coordinates[frame.connectivity], axis=1)[:, 0].T),
    Quantity.LENGTH,
    "Length",
)


def load_heading(frame: Frame) -> str:
    return "Combination" if frame.combinations else "Load case"
