"""How displacements and moments grow with the load factor."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from .analysis import StaticAnalysis
from .diagrams import Diagram
from .equilibrium import Unstable
from .response import Response


def total_displacement(response: Response) -> Diagram:
    """How far each point of each member moves, in whatever direction."""
    return Diagram(
        response.deflection.cells,
        lambda member, at, _cell: np.linalg.norm(response.displacement(member, at), axis=-1),
    )


@dataclass(frozen=True, eq=False)
class CurvePoint:
    factor: float
    nodes: np.ndarray  # (joints, 3)
    travel: np.ndarray  # (members,): the greatest size of each, as are the next two
    moment: np.ndarray
    deflection: np.ndarray

    @classmethod
    def of(cls, response: Response) -> "CurvePoint":
        sizes = (abs(diagram.peak.value) for diagram in (response.moment, response.deflection))
        return cls(
            float(response.state.mix[1]), response.nodes, total_displacement(response).highest.value, *sizes
        )


def load_curve(analysis: StaticAnalysis, order: int, factors: Iterable[float]) -> list[CurvePoint]:
    """At rising factors below the critical one. It ends early where no stable state is found."""
    points = []
    for factor in factors:
        analysis.progress(f"Load factor {factor:.3g}")
        try:
            points.append(CurvePoint.of(Response(analysis.state(factor, order))))
        except Unstable:
            break
    return points
