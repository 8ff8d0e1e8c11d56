"""The motion after a small disturbance, at one frequency and amplitude of the load."""

from dataclasses import dataclass
from math import log, tau

import numpy as np

from ....errors import ModelError
from ....linalg.floquet import TooFast
from ....linalg.guard import analysis
from .result import PulsatingResult
from .search import NEUTRAL

_SWINGS = (4, 30)  # the fewest and the most that are followed
_CHANGE = 10  # it ends when the motion is so many times greater, or smaller


@dataclass(frozen=True, eq=False)
class Response:
    """Where motion grows, it is the motion that grows fastest. Elsewhere it starts in the first mode."""

    frequency: float  # of the load, in hertz
    amplitude: float
    rate: float  # of the least stable motion, which goes as exp(rate × seconds); 0 if it is neutral
    mode: int  # that moves most, counted from 0
    swing: float  # that mode's natural period
    times: np.ndarray
    coordinates: np.ndarray  # (times, the first shapes of the modal model)


def response(result: PulsatingResult, frequency: float, amplitude: float) -> Response:
    floquet, period = result.modal_model.floquet(amplitude), 1 / frequency
    with analysis():
        try:
            found = floquet.multipliers(tau * frequency)
        except TooFast:
            raise ModelError("The frame buckles within one cycle of the load.") from None
        size, fastest = len(found.logs) // 2, found.logs.argmax()
        growth, start, mode = float(found.logs[fastest]), np.eye(2 * size)[0], 0
        if growth > 100:
            raise ModelError("The frame buckles within one cycle of the load.")
        if growth > NEUTRAL:
            start, mode = np.real(found.vectors[:, fastest]), int(found.shares[:, fastest].argmax() % size)
        rate = growth * frequency if abs(growth) > NEUTRAL else 0.0
        swing = tau / float(floquet.modal.omegas[mode])
        duration = min(log(_CHANGE) / abs(rate) if rate else np.inf, _SWINGS[1] * swing)
        duration = max(duration, swing if rate > 0 else _SWINGS[0] * swing)
        periods = min(int(np.ceil(duration / period)), 2000)
        coordinates = floquet.history(tau * frequency, start, periods)
    times = np.linspace(0, periods * period, len(coordinates))
    every = max(1, int(swing / times[1] / 64))
    return Response(frequency, amplitude, rate, mode, swing, times[::every], coordinates[::every])
