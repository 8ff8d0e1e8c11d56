"""A ball that rolls, with friction, on a curve as it is drawn."""

import numpy as np

from .....core.analyses.explain.energy.well import Section

_GRAVITY, _FRICTION = 5.0, 3.5  # in widths of the plot, and seconds
_TICK = 0.005
_NEAR = 0.004  # of the plot's width


class Ball:
    """It shows where the frame goes, not how fast: it has none of the frame's mass."""

    def __init__(self) -> None:
        self.amplitude = self._speed = 0.0

    def place(self, amplitude: float, section: Section) -> None:
        """At rest. It cannot balance on a hump."""
        low, high = section.amplitudes[[0, -1]]
        near = 3 * _NEAR * (high - low)
        for hump in section.humps[abs(section.humps - amplitude) < near]:
            amplitude = hump + np.copysign(near, amplitude - hump + 1e-3 * near)
        self.amplitude, self._speed = float(np.clip(amplitude, low, high)), 0.0

    def roll(self, section: Section, view: np.ndarray, seconds: float) -> bool:
        """On a plot with this range of energy, at whose edges it stops. Returns whether it still moves."""
        low, high = section.amplitudes[[0, -1]]
        width, height, pull = high - low, view[1] - view[0], 0.0
        for _ in range(max(round(seconds / _TICK), 1)):
            slope = np.interp(self.amplitude, section.amplitudes, section.slope) * width / height
            pull = -_GRAVITY * slope / np.hypot(1, slope)
            self._speed += (pull - _FRICTION * self._speed) * _TICK
            self.amplitude += self._speed * _TICK * width
            fallen = np.interp(self.amplitude, section.amplitudes, section.energy) < view[0] - 0.05 * height
            if fallen or not low <= self.amplitude <= high:
                self.amplitude, self._speed = float(np.clip(self.amplitude, low, high)), 0.0
                return False
        wells = section.wells[abs(section.wells - self.amplitude) < _NEAR * width]
        if len(wells) and abs(self._speed) < 5 * _NEAR:
            self.amplitude, self._speed = float(wells[0]), 0.0
            return False
        return bool(abs(self._speed) > 1e-4 or abs(pull) > 1e-3)
