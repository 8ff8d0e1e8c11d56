"""The motion after the release, in steps as long as its accuracy allows."""

from dataclasses import dataclass, field

import numpy as np

from ....fem.assembly.potential import Potential
from ....fem.elements.corotational import CorotationalMesh
from ....model.frame import extent_of
from ...path.equations import demands
from .equilibrium import Position, Statics
from .integrator import Instant, Integrator

_STEPS = 40  # to a period; up to three times as many to resolve small fast motions
_MOST_STEPS = 2500
_ERROR = (2 * np.pi / _STEPS) ** 3  # the third difference of a unit sine wave in such steps
_ROUGH = 25  # times that, in the steps of a motion that would need too many
_SUDDEN = 4  # times that, as in an impact: a long step is taken again, shorter
_ABSURD_STRAIN = 0.25, 1.0  # in a beam, and in a bar or tie


@dataclass(eq=False)
class History:
    """`energies` are kinetic, potential and dissipated. `most` holds the greatest `demands`."""

    most: np.ndarray
    times: list[float] = field(default_factory=list)
    positions: list[Position] = field(default_factory=list)
    energies: list[tuple[float, float, float]] = field(default_factory=list)
    ran_away: bool = False
    complete: bool = False


def beyond_reason(mesh: CorotationalMesh, state: np.ndarray) -> bool:
    """Whether a part has turned upside down, left the frame's neighbourhood or been strained absurdly."""
    farthest = np.where(mesh.dofs.is_translation, 3 * extent_of(mesh.structure.frame), np.pi)
    strain = abs(state[mesh.size : -1 : 3]) * mesh.flexibility[:, 0, 0] / mesh.length
    limit = np.where(mesh.structure.spring[mesh.parts.member], np.inf, np.where(mesh.beam, *_ABSURD_STRAIN))
    return bool((abs(state[: mesh.size]) > farthest).any() or (strain > limit).any())


class _Energy:
    """The potential energy since the `start`. Following loads have none, so their work is summed instead."""

    def __init__(self, integrator: Integrator, start: Instant, pushed: Instant) -> None:
        self._integrator, self._potential = integrator, Potential(integrator.system)
        self._following, self._datum = not integrator.system.conservative, 0.0
        self._datum = self(start)
        if self._following:
            self._datum += integrator.work(start, pushed)

    def __call__(self, now: Instant) -> float:
        system, at = self._integrator.system, self._integrator.position(now, exact=True)
        pressed = np.maximum(system.mix(at.state) @ system.ground - now.u[system.lifting], 0)
        at.active[len(system.mesh.parts) :] = False  # those supports are softer here than the frame's own
        if self._following:
            energy = self._potential.stored(at.state, at.active) - now.work
        else:
            energy = self._potential(at.state, at.active)
        return energy + float(system.bearing @ pressed**2) / 2 - self._datum


def integrate(
    integrator: Integrator, statics: Statics, start: Position, pushed: Position, period: float, swings: float
) -> History:
    """From rest at `pushed`. The error of a step is how far it lands from the parabola through the last."""
    mesh, mass, scales = integrator.system.mesh, integrator.mass, statics.system.scales[: statics.system.dofs]
    origin, now = integrator.at_rest(start), integrator.at_rest(pushed)
    energy, history = _Energy(integrator, origin, now), History(demands(mesh, pushed.state))
    time, seconds, longest = 0.0, swings * period, period / _STEPS
    h, rates, spans = longest / 8, [0 * now.u] * 2, [0.0, 0.0]
    amplitude = reach = 0.0

    def size(u: np.ndarray) -> float:
        return float(np.sqrt(max(u @ (mass @ u), 0)))

    for _ in range(_MOST_STEPS):
        statics.progress("Following the motion")
        at = integrator.position(now)
        history.times.append(time)
        history.positions.append(at)
        history.energies.append(
            (float(now.velocity @ (mass @ now.velocity)) / 2, energy(now), now.dissipated)
        )
        history.most = np.maximum(history.most, demands(mesh, at.state))
        history.ran_away, history.complete = beyond_reason(mesh, at.state), time >= seconds
        if history.ran_away or history.complete:
            break
        amplitude = max(amplitude, size(now.u - origin.u))
        reach = max(reach, abs(scales * (now.u - origin.u)).max())
        while True:
            bend = (rates[1] - rates[0]) * (h + spans[1]) / (sum(spans) or 1)
            guess = now.u + h * (rates[1] + bend)
            later = integrator.step(now, h, guess, reach)
            error = size(later.u - guess) / (amplitude * _ERROR) if later else np.inf
            if later and error < (_SUDDEN if h > longest / 2 else 2 * _ROUGH):
                break
            if (h := h / 3) < 1e-6 * longest:
                return history
        time, rates, spans = time + h, [rates[1], (later.u - now.u) / h], [spans[1], h]
        fine, rough = (h * (allowed / (error + 1e-9)) ** (1 / 3) for allowed in (1, _ROUGH))
        now, h = later, min(max(fine, min(rough, longest / 3)), 1.2 * h, longest)
    return history
