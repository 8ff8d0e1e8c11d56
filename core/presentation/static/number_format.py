"""The numbers of a static result in their shown units, without round-off."""

import numpy as np

from ...analyses.static.result import StaticResult
from ...model.frame import extent_of
from ...units.quantities import Quantity, format_quantity, shown_unit

_ROUND_OFF = 1e-9


class NumberFormat:
    """Shows as zero what is only round-off beside the forces and displacements of a result."""

    def __init__(self, result: StaticResult) -> None:
        self.units = result.frame.units
        size = extent_of(result.frame)
        force = abs(result.axial.peak.value).max() + abs(result.moment.peak.value).max() / size
        displacement = max(abs(result.nodes[:, :2]).max(), abs(result.deflection.peak.value).max())
        self.round_off = {
            Quantity.FORCE: _ROUND_OFF * force,
            Quantity.MOMENT: _ROUND_OFF * force * size,
            Quantity.DISPLACEMENT: _ROUND_OFF * displacement,
            Quantity.ROTATION: _ROUND_OFF * displacement / size,
            Quantity.STRESS: _ROUND_OFF * np.nan_to_num(result.stress.highest.value).max(),
        }

    def clean(self, values: np.ndarray | float, quantity: Quantity) -> np.ndarray:
        return np.where(np.abs(values) <= self.round_off.get(quantity, 0), 0.0, values)

    def shown(self, values: np.ndarray | float, quantity: Quantity) -> np.ndarray:
        return self.clean(values, quantity) * shown_unit(quantity, self.units)[1]

    def text(self, value: np.ndarray | float, quantity: Quantity) -> str:
        return format_quantity(float(self.clean(value, quantity)), quantity, self.units)
