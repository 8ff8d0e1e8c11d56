"""A static result as JSON and as tables."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..core.analyses.static.diagrams import Extremes
from ..core.analyses.static.first_yield import FirstYield
from ..core.analyses.static.result import StaticResult
from ..core.errors import listed
from ..core.model.combinations import find_combination
from ..core.model.edits.properties import member_lengths
from ..core.units.quantities import Quantity, format_number, format_quantity, shown_unit
from .console import table
from .json_numbers import plain

_MOST_ROWS = 20
_NOISE = 1e-10  # of the frame's own scale; the tables show less as 0


@dataclass(frozen=True, eq=False)
class StaticOutput:
    result: StaticResult
    warnings: list[str]
    amplification: np.ndarray | None  # in second order
    first_yield: FirstYield | None

    def _maxima(self) -> dict[str, Extremes]:
        result = self.result
        return {
            "max_moment": result.moment.peak,
            "max_deflection": result.deflection.peak,
            "max_stress": result.stress.highest,
        }

    def _supported(self) -> np.ndarray:
        frame = self.result.frame
        return np.array([frame.node_index[support.node] for support in frame.supports], int)

    def as_json(self) -> dict[str, Any]:
        result, frame, balance = self.result, self.result.frame, self.result.balance
        columns = {}
        for key, peak in self._maxima().items():
            columns[key] = plain(abs(peak.value))
            columns[f"{key}_at"] = plain(np.where(np.isnan(peak.value), np.nan, peak.at))
        columns["energy"] = _records({name: plain(energy) for name, energy in result.energy.items()})
        if self.amplification is not None:
            columns["amplification"] = plain(self.amplification)
        supported = (support.node for support in frame.supports)
        parts = ("loads", "reactions", "foundation", "second_order", "error")
        data = {
            "load": result.load,
            "units": {"length": frame.units.length, "force": frame.units.force},
            "warnings": self.warnings,
            "slack": list(result.slack),
            "order": result.order,
            "critical_factor": plain(result.critical_factor),
            "nodes": dict(zip(frame.node_index, plain(result.nodes), strict=True)),
            "reactions": dict(zip(supported, plain(result.reactions[self._supported()]), strict=True)),
            "members": dict(zip(frame.member_index, _records(columns), strict=True)),
            "equilibrium": {part: plain(getattr(balance, part)) for part in parts},
        }
        if self.amplification is not None:
            data["estimated_amplification"] = plain(result.estimated_amplification)
        if found := self.first_yield:
            data["first_yield"] = {
                "factor": None if found.member is None else plain(found.factor),
                "member": found.member,
                "unchecked": list(found.unchecked),
            }
            if found.member is None and not np.isinf(found.factor):  # a bare null would read as "safe"
                data["warnings"] = [*self.warnings, found.outcome(_factor)]
        return data

    def as_text(self) -> Iterator[str]:
        result = self.result
        if result.frame.title:
            yield from (result.frame.title, "")
        yield f"Load: {result.load}. {('First', 'Second')[result.order - 1]} order{self._imperfection()}."
        if result.slack:
            yield f"Slack ties, left out: {listed(result.slack)}."
        if result.critical_factor is not None:
            yield f"Critical load factor: {_factor(result.critical_factor)}"
            if result.order == 2 and (estimate := result.estimated_amplification):
                yield f"Estimated amplification, 1/(1 - 1/factor): {format_number(estimate)}"
        if bar := result.bar_buckling:
            yield f"Own Euler load of bar '{bar.member}': at a factor of about {format_number(bar.factor)}"
        if found := self.first_yield:
            yield from filter(None, (found.outcome(_factor), found.omissions()))
        # Rotations and moments are compared with movements and forces through the frame's size.
        size = member_lengths(result.frame).max()
        force = max(abs(result.reactions / (1, 1, size)).max(), abs(result.axial.peak.value).max())
        force = max(force, abs(result.moment.peak.value).max() / size)
        movement = max(abs(result.nodes * (1, 1, size)).max(), abs(result.deflection.peak.value).max())
        yield from ("", *self._joints(_NOISE * movement, size))
        yield from ("", *self._reactions(_NOISE * force, size))
        yield from ("", *self._members(_NOISE * force, _NOISE * movement, size))
        if self.warnings:
            yield from ("", *(f"Warning: {warning}" for warning in self.warnings))

    def _imperfection(self) -> str:
        result = self.result
        flaw = find_combination(result.frame, result.load).imperfection
        if result.order == 1 or flaw is None:
            return ""
        if flaw.mode:
            amplitude = format_quantity(flaw.amplitude or 0.0, Quantity.DISPLACEMENT, result.frame.units)
            return f", with mode {flaw.mode} as an imperfection of {amplitude}"
        return f", with a lean of {format_number(flaw.sway or 0.0)}"

    def _column(self, name: str, quantity: Quantity, values: np.ndarray, noise: float = 0.0) -> list[str]:
        """A heading and its cells."""
        label, factor = shown_unit(quantity, self.result.frame.units)
        label = label.replace("·", " ")  # not in every console's code page
        shown = np.where(abs(values) <= noise, 0, values) * factor
        cells = ("-" if np.isnan(value) else format_number(value) for value in shown.tolist())
        return [f"{name} ({label})" if label else name, *cells]

    def _joints(self, noise: float, size: float) -> Iterator[str]:
        nodes = self.result.frame.nodes
        rows = _greatest(np.hypot(*self.result.nodes[:, :2].T))
        ux, uy, rz = self.result.nodes[rows].T
        yield _caption("Displacements", len(rows), len(nodes), "joints that move most")
        yield from _table(
            ["Joint", *(nodes[row].id for row in rows)],
            self._column("ux", Quantity.DISPLACEMENT, ux, noise),
            self._column("uy", Quantity.DISPLACEMENT, uy, noise),
            self._column("rz", Quantity.ROTATION, rz, noise / size),
        )

    def _reactions(self, noise: float, size: float) -> Iterator[str]:
        result, supported = self.result, self._supported()
        rows = supported[_greatest(np.hypot(*result.reactions[supported, :2].T))]
        fx, fy, mz = result.reactions[rows].T
        yield _caption("Reactions", len(rows), len(supported), "greatest")
        yield from _table(
            ["Joint", *(result.frame.nodes[row].id for row in rows)],
            self._column("Fx", Quantity.FORCE, fx, noise),
            self._column("Fy", Quantity.FORCE, fy, noise),
            self._column("Mz", Quantity.MOMENT, mz, noise * size),
        )
        yield f"Equilibrium: out of balance by {max(result.balance.error, 1e-12):.0e} of the forces at most."

    def _members(self, force: float, movement: float, size: float) -> Iterator[str]:
        members = self.result.frame.members
        moment, deflection, stress = self._maxima().values()
        axial = self.result.axial.peak.value
        stressed = _greatest(np.nan_to_num(stress.value), _MOST_ROWS // 2)
        ranked = dict.fromkeys([*stressed.tolist(), *np.argsort(-abs(moment.value), kind="stable").tolist()])
        rows = np.sort(list(ranked)[:_MOST_ROWS])
        place = np.where(abs(moment.value) > force * size, moment.at.round(3), np.nan)
        columns = [
            ["Member", *(members[row].id for row in rows)],
            self._column("Axial", Quantity.FORCE, axial[rows], force),
            self._column("Moment", Quantity.MOMENT, abs(moment.value[rows]), force * size),
            self._column("at x/L", Quantity.NUMBER, place[rows]),
            self._column("Deflection", Quantity.DISPLACEMENT, abs(deflection.value[rows]), movement),
            self._column(
                "Stress",
                Quantity.STRESS,
                stress.value[rows],
                _NOISE * np.nan_to_num(stress.value).max(),
            ),
        ]
        if self.amplification is not None:
            columns.append(self._column("Amplification", Quantity.NUMBER, self.amplification[rows]))
        yield _caption("Greatest values", len(rows), len(members), "members most stressed or bent")
        yield from _table(*columns)


def _records(columns: dict[str, list[Any]]) -> list[dict[str, Any]]:
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _greatest(sizes: np.ndarray, count: int = _MOST_ROWS) -> np.ndarray:
    return np.sort(np.argsort(-sizes, kind="stable")[:count])


def _caption(title: str, shown: int, total: int, which: str) -> str:
    return f"{title}:" if shown == total else f"{title}, the {shown} {which} of {total:,} (--json gives all):"


def _table(*columns: list[str]) -> list[str]:
    header, *rows = zip(*columns, strict=True)
    return table(header, rows, "<" + ">" * (len(columns) - 1))


def _factor(value: float) -> str:
    return format_number(value, 6)
