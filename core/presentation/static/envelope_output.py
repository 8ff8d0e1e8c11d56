"""What `sidesway static --envelope` prints."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ...analyses.static.envelope import FORCES, Envelope, Range
from ..fields import member_records, plain, records, take_rows
from ..output import Output, Shown, table_caption, text_table
from ..wording import precise_factor
from .envelope_tables import force_range_table, reaction_range_table
from .output import greatest_rows
from .tables import supported_joints
from .wording import describe_envelope

_FORCES = {"axial": "Axial force, tension positive", "shear": "Shear force", "moment": "Bending moment"}
_REACTIONS = {"fx": "to the right", "fy": "upwards", "mz": "counter-clockwise"}


class EnvelopeOutput(Output[Envelope]):
    @property
    def load(self) -> None:
        return None

    @property
    def slack(self) -> Sequence[str]:
        return list(dict.fromkeys(name for names in self.result.slack.values() for name in names))

    def cautions(self) -> list[str]:
        return [finding.message for finding in self.result.gaps]

    def shown(self) -> Shown:
        return Shown(min(self.result.critical_factors.values(), default=None), refused=self.result.refused)

    def own_keys(self) -> dict[str, Any]:
        envelope, frame = self.result, self.result.frame
        members, reactions = {}, {}
        for name in FORCES:
            found = envelope.ranges[name]
            members[name], members[f"{name}_loads"] = _pairs(found, "value"), _pairs(found, "load").tolist()
            members[f"{name}_at"] = _pairs(found, "at")
        values, loads = (
            _pairs(envelope.ranges["reactions"], part)[supported_joints(frame)] for part in ("value", "load")
        )
        for axis, name in enumerate(_REACTIONS):
            reactions[name], reactions[f"{name}_loads"] = values[:, axis], loads[:, axis].tolist()
        return {
            "order": envelope.order,
            "complete": not envelope.refused,
            "included": envelope.loads,
            "refused": envelope.refused,
            "critical_factor": plain(self.shown().factor),
            "members": member_records(frame, members),
            "reactions": dict(zip((each.node for each in frame.supports), records(reactions), strict=True)),
        }

    def heading(self) -> Iterator[str]:
        yield from (f"{describe_envelope(self.result)}.", "")

    def headline(self) -> Iterator[str]:
        if factors := self.result.critical_factors:
            load = min(factors, key=factors.__getitem__)
            among = " of those in the envelope" * bool(self.result.refused)
            yield f"Lowest critical load factor αcr{among}: {precise_factor(factors[load])}, under '{load}'"

    def own_lines(self) -> Iterator[str]:
        envelope, blocks = self.result, []
        for name, title in _FORCES.items():
            table = force_range_table(envelope, name)
            blocks.append((title, table, envelope.ranges[name].peak.value, "members with the greatest"))
        sizes = envelope.ranges["reactions"].peak.value[supported_joints(envelope.frame)]
        for axis, (name, sense) in enumerate(_REACTIONS.items()):
            title = f"Reaction {name.capitalize()}, positive {sense}"
            blocks.append((title, reaction_range_table(envelope, axis), sizes[:, axis], "greatest"))
        for number, (title, table, peaks, which) in enumerate(blocks):
            yield from [""] * bool(number)
            if not any(table[2].values):  # no combination is named for what is always zero
                yield f"{title.split(',')[0]}: none."
                continue
            rows = greatest_rows(abs(peaks))
            yield table_caption(title, len(rows), len(peaks), which)
            yield from text_table(take_rows(table, rows))


def _pairs(found: Range, part: str) -> np.ndarray:
    return np.stack([getattr(found.lowest, part), getattr(found.highest, part)], axis=-1)
