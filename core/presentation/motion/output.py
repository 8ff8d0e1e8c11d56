"""What `sidesway vibrate` prints."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ...analyses.motion.result import VibrationResult
from ..fields import by_key, plain, records
from ..output import LoadOutput, text_table
from . import tables
from .wording import describe_count, describe_factor, describe_links, describe_mass, format_frequency


@dataclass(frozen=True, eq=False)
class VibrationOutput(LoadOutput[VibrationResult]):
    def own_keys(self) -> dict[str, Any]:
        result, count = self.result, self.result.count
        modes = records(by_key(tables.MODE_FIELDS, result.modes))
        for record, mode in zip(modes, result.modes, strict=True):
            record["nodes"] = dict(zip(result.frame.node_index, plain(mode.nodes), strict=True))
        return {
            "scaling": result.scaling,
            "factor": result.factor,
            "critical_factor": plain(result.critical_factor),
            "total_mass": result.total_mass,
            "count": count and {"modes": int(count.modes), "below": plain(count.below)},
            "tightened": list(result.tightened),
            "lifted": list(result.lifted),
            "modes": modes,
        }

    def slack_remark(self) -> str:
        return describe_links(self.result)

    def headline(self) -> Iterator[str]:
        yield f"Lowest natural frequency: {format_frequency(self.result.modes[0].frequency)}"
        yield describe_factor(self.result)

    def own_lines(self) -> Iterator[str]:
        result = self.result
        yield from (*text_table(tables.mode_table(result)), "", describe_mass(result), describe_count(result))
