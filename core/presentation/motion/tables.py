"""The table of a vibration result."""

from collections.abc import Sequence

import numpy as np

from ...analyses.motion.result import VibrationMode, VibrationResult
from ...units.quantities import format_number
from ..columns import Column
from ..fields import Field, columns

Modes = Sequence[VibrationMode]
_PER_CENT = "{:z.1f}".format


def _participation(axis: int) -> Field[Modes]:
    name = "xy"[axis]

    def shares(modes: Modes) -> np.ndarray:
        return np.array([mode.participation[axis] for mode in modes])

    return Field(
        f"Mass {name} (%)",
        shares,
        tip=f"Mass participation: the share of the total mass that shaking the ground in {name} moves in "
        "this mode",
        key=f"participation_{name}",
        show=_PER_CENT,
        tabulated=lambda modes: 100 * shares(modes),
    )


MODE_FIELDS: tuple[Field[Modes], ...] = (
    Field(
        "Frequency (Hz)",
        lambda modes: np.array([mode.frequency for mode in modes]),
        tip="The natural frequency under load",
        key="frequency",
        show=lambda value: format_number(value, 5),
    ),
    Field("Period (s)", lambda modes: np.array([mode.period for mode in modes]), key="period"),
    _participation(0),
    _participation(1),
)


def mode_table(result: VibrationResult) -> list[Column]:
    numbers = Column("Mode", np.arange(1.0, len(result.modes) + 1))
    return [numbers, *columns(MODE_FIELDS, result.modes, result.frame.units)]
