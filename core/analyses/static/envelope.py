"""The extremes of a diagram over all combinations."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...errors import ModelError
from ...fem.prepared import PreparedModel
from ...model.combinations import design_loads
from ...model.frame import Frame
from ...progress import Progress, no_progress
from .analysis import StaticAnalysis
from .diagrams import Diagram
from .result import StaticResult

DiagramName = Literal["axial", "shear", "moment", "deflection", "stress"]


@dataclass(frozen=True, eq=False)
class Envelope:
    """`refused` holds the cause for each load that has no answer; the envelope is then incomplete."""

    frame: Frame
    order: int
    results: tuple[StaticResult, ...]
    refused: dict[str, str]

    def bounds(self, name: DiagramName) -> tuple[Diagram, Diagram]:
        """The lowest and the highest value at each point. Needs at least one result."""
        diagrams: list[Diagram] = [getattr(result, name) for result in self.results]
        cells = diagrams[0].cells
        for diagram in diagrams[1:]:
            cells = cells.cut(diagram.cells.member, diagram.cells.start)
        sources = [diagram.cells.locate(cells.member, cells.start) for diagram in diagrams]

        def values(member: np.ndarray, at: np.ndarray, cell: np.ndarray) -> np.ndarray:
            return np.array(
                [d.within(member, at, source[cell]) for d, source in zip(diagrams, sources, strict=True)]
            )

        return Diagram(cells, lambda *at: values(*at).min(0)), Diagram(cells, lambda *at: values(*at).max(0))

    def governing(self, name: DiagramName) -> tuple[np.ndarray, list[str]]:
        """For each member, the value of greatest size and the load that gives it."""
        peaks = np.array([getattr(result, name).peak.value for result in self.results])
        worst = np.nan_to_num(abs(peaks)).argmax(0)
        return peaks[worst, np.arange(len(worst))], [self.results[index].load for index in worst]


def envelope(frame: Frame, order: int, progress: Progress = no_progress) -> Envelope:
    """Over the combinations, or over the cases if there are no combinations."""
    results, refused, shared = [], {}, frame
    for name in design_loads(frame):
        try:
            shared = (model := PreparedModel(shared, name, progress)).elastic
            results.append(StaticAnalysis(model).at(1.0, order))
        except ModelError as error:
            refused[name] = str(error)
    return Envelope(frame, order, tuple(results), refused)
