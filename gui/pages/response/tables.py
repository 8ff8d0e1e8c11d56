"""The response of each member and each joint, for the drawer."""

import numpy as np

from ....core.errors import listed
from ....core.presentation.static.wording import describe_balance
from ....core.units.quantities import Quantity
from ...base.document import Document
from ...drawing.results.overlay import describe_level
from ...drawing.results.response import Response
from ...widgets.table_model import Column
from ..framework.linked_table import LinkedTable
from .controller import ResponseController

_MOMENT_TIP = "Positive where it stretches the right-hand side, looking from the member's start to its end."
_PEAKS = (
    ("moment", "M", Quantity.MOMENT, f"The moment of greatest size. {_MOMENT_TIP}"),
    ("stress", "σ", Quantity.STRESS, "The greatest |N|/A + |M|/W. A beam needs a section with W."),
    ("axial", "N", Quantity.FORCE, "The axial force of greatest size. Tension is positive."),
    ("shear", "V", Quantity.FORCE, "The shear force of greatest size, dM/dx."),
    ("deflection", "δ", Quantity.DISPLACEMENT, "The greatest deflection from the chord."),
)


class _ResponseTable(LinkedTable):
    def __init__(self, document: Document, controller: ResponseController) -> None:
        super().__init__(document)
        self._controller = controller
        self._shown: Response | None = None
        self.table.horizontalHeader().setStretchLastSection(False)
        controller.changed.connect(self.refresh)

    def columns(self, response: Response) -> list[Column]:
        raise NotImplementedError

    def remark(self, response: Response) -> str:
        raise NotImplementedError

    def show_rows(self) -> None:
        response = self._controller.response
        if response is not self._shown:
            self._shown = response
            self.fill(self.columns(response) if response and response.sampled else [])
        if response and response.sampled:
            refused = list(response.envelope.refused) if response.envelope else []
            gap = f" Incomplete: no result for {listed(refused, 3)}." if refused else ""
            title = f"{describe_level(response)}.{gap} {self.remark(response)}"
        else:
            title = (
                "No equilibrium is stable at this load." if response and response.refusal else "No result."
            )
        self.describe(title, outdated=self._controller.outdated)


class ForceTable(_ResponseTable):
    def remark(self, response: Response) -> str:
        return "Each member's maxima, and how far from its start they lie."

    def columns(self, response: Response) -> list[Column]:
        frame, numbers = response.frame, response.governing.numbers
        results = [each.result for each in response.sampled]
        lengths = np.hypot(*np.diff(frame.coordinates[frame.connectivity], axis=1)[:, 0].T)
        columns, rows = [Column("Member", list(frame.member_index))], np.arange(len(lengths))
        for name, symbol, quantity, tip in _PEAKS:
            peaks = [getattr(r, name).highest if name == "stress" else getattr(r, name).peak for r in results]
            values, places = np.array([(peak.value, peak.at) for peak in peaks]).swapaxes(0, 1)
            worst = np.nan_to_num(abs(values)).argmax(axis=0)
            shown = numbers.shown(values[worst, rows], quantity)
            at = np.where(abs(shown) > 0, places[worst, rows].round(7) * lengths, np.nan)
            columns.append(Column(numbers.title(symbol, quantity), shown, tip))
            columns.append(Column(numbers.title("at", Quantity.LENGTH), at, "From the member's start"))
            if response.envelope:
                columns.append(Column("under", [results[index].load for index in worst]))
            if name == "moment" and response.first:
                estimate = np.full(len(rows), results[0].estimated_amplification)
                ratio = results[0].amplification(response.first.result)
                columns += [
                    Column(
                        "Amplified", ratio, "The greatest moment over that of first order", "{:.3f}".format
                    ),
                    Column(
                        "Estimate", estimate, "1/(1 − α/αcr), where α is the load factor", "{:.3f}".format
                    ),
                ]
        used = np.fmax.reduce([result.utilisation for result in results])
        return [*columns, Column("σ/fy", used, "A dash: not checked, lacking W or fy", "{:.3f}".format)]


class JointTable(_ResponseTable):
    kind = "nodes"

    def remark(self, response: Response) -> str:
        return "" if response.envelope else describe_balance(response.sampled[0].result).replace("\n", " ")

    def columns(self, response: Response) -> list[Column]:
        frame, sampled = response.frame, response.sampled
        supported = {support.node for support in frame.supports}
        held = np.array([node.id in supported for node in frame.nodes])[:, None]
        values = [
            np.hstack([each.result.nodes, np.where(held, each.result.reactions, np.nan)]) for each in sampled
        ]
        columns = [Column("Joint", list(frame.node_index) * len(sampled))]
        if response.envelope:
            columns.append(Column("under", [each.result.load for each in sampled for _ in frame.nodes]))
        quantities = (*[Quantity.DISPLACEMENT] * 2, Quantity.ROTATION, *[Quantity.FORCE] * 2, Quantity.MOMENT)
        for axis, name in enumerate(("ux", "uy", "rz", "Reaction x", "Reaction y", "Reaction M")):
            quantity = quantities[axis]
            shown = [
                each.numbers.shown(part[:, axis], quantity)
                for each, part in zip(sampled, values, strict=True)
            ]
            tip = "Positive to the right, upwards and counter-clockwise"
            columns.append(Column(sampled[0].numbers.title(name, quantity), np.concatenate(shown), tip))
        return columns
