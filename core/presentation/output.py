"""What a verb prints: the JSON keys and lines of text that all analyses share, and tables as text."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Generic, Protocol, TypeVar

from ..model.combinations import describe_scaling, find_combination
from ..model.frame import Frame
from .columns import Column
from .wording import describe_slack

# A name in a file must not move the cursor or start a line of its own.
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


class Result(Protocol):
    @property
    def frame(self) -> Frame: ...
    @property
    def load(self) -> str: ...
    @property
    def slack(self) -> Sequence[str]: ...
    @property
    def warnings(self) -> Sequence[str]: ...


_R = TypeVar("_R", bound=Result)


@dataclass(frozen=True, eq=False)
class Output(ABC, Generic[_R]):
    """A result as JSON and as text. `checked` is the warnings of the model check."""

    result: _R

    @abstractmethod
    def own_keys(self) -> dict[str, Any]: ...

    @abstractmethod
    def own_lines(self) -> Iterator[str]: ...

    def warnings(self, checked: Sequence[str]) -> list[str]:
        return [*checked, *self.result.warnings]

    def load_remark(self) -> str:
        return describe_scaling(find_combination(self.result.frame, self.result.load))

    def slack_remark(self) -> str:
        return describe_slack(self.result.slack)

    def as_json(self, checked: Sequence[str] = ()) -> dict[str, Any]:
        result = self.result
        return common_keys(result.frame, result.load, self.warnings(checked), result.slack) | self.own_keys()

    def as_text(self, checked: Sequence[str] = ()) -> Iterator[str]:
        if title := self.result.frame.title:
            yield from (title, "")
        yield f"Load: {self.result.load}. {self.load_remark()}"
        if slack := self.slack_remark():
            yield slack
        yield ""
        yield from self.own_lines()
        if warnings := self.warnings(checked):
            yield from ("", *(f"Warning: {warning}" for warning in warnings))


def common_keys(frame: Frame, load: str | None, warnings: list[str], slack: Sequence[str]) -> dict[str, Any]:
    units = {"length": frame.units.length, "force": frame.units.force}
    return {"load": load, "units": units, "warnings": warnings, "slack": list(slack)}


def printable(text: str) -> str:
    return _CONTROL.sub(lambda found: ascii(found[0])[1:-1], text)


def text_table(columns: Sequence[Column]) -> list[str]:
    padded = []
    for column in columns:
        # Neither · nor – is in every console's code page.
        texts = ("-" if text == "–" else text for text in map(column.text, range(len(column.values))))
        heading, *cells = map(printable, (column.title.replace("·", " "), *texts))
        width, pad = max(map(len, (heading, *cells))), str.rjust if column.right_aligned else str.ljust
        padded.append([pad(text, width) for text in (heading, "-" * width, *cells)])
    return ["  ".join(row).rstrip() for row in zip(*padded, strict=True)]


def table_caption(title: str, shown: int, total: int, which: str) -> str:
    """It says so if only `shown` rows are printed, and which those are."""
    return f"{title}:" if shown == total else f"{title}, the {shown} {which} of {total:,} (--json gives all):"
