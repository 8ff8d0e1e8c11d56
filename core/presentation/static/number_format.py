"""The numbers of a static result in their shown units, without round-off."""

import numpy as np

from ...analyses.static.envelope import Envelope
from ...analyses.static.result import StaticResult
from ...model.frame import extent_of
from ...units.quantities import Quantity, format_quantity, shown_unit

_ROUND_OFF = 1e-9


class NumberFormat:
    """Shows as zero what is only round-off beside the forces and displacements of a result or envelope."""

    def __init__(self, result: StaticResult | Envelope) -> None:
        def greatest(name: str) -> float:
            found = result.ranges[name] if isinstance(result, Envelope) else getattr(result, name)
            values = found if isinstance(found, np.ndarray) else found.peak.value
            return np.nan_to_num(abs(values[:, :2] if name == "nodes" else values)).max()

        self.units, size = result.frame.units, extent_of(result.frame)
        force = greatest("axial") + greatest("moment") / size
        displacement = max(greatest("nodes"), greatest("deflection"))
        stress = result.ranges["stress"] if isinstance(result, Envelope) else result.stress
        self.round_off = {
            Quantity.FORCE: _ROUND_OFF * force,
            Quantity.MOMENT: _ROUND_OFF * force * size,
            Quantity.DISPLACEMENT: _ROUND_OFF * displacement,
            Quantity.ROTATION: _ROUND_OFF * displacement / size,
            Quantity.STRESS: _ROUND_OFF * np.nan_to_num(stress.highest.value).max(),
        }

    def clean(self, values: np.ndarray | float, quantity: Quantity) -> np.ndarray:
        return np.where(np.abs(values) <= self.round_off.get(quantity, 0), 0.0, values)

    def shown(self, values: np.ndarray | float, quantity: Quantity) -> np.ndarray:
        return self.clean(values, quantity) * shown_unit(quantity, self.units)[1]

    def text(self, value: np.ndarray | float, quantity: Quantity) -> str:
        return format_quantity(float(self.clean(value, quantity)), quantity, self.units)
