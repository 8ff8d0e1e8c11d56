"""Critical points: where they lie, what kind they are, and the branch that leaves them."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from .stepping import ArcLength, Equilibrium

CriticalKind = Literal["limit", "bifurcation"]
BranchKind = Literal["stable", "unstable", "asymmetric"]

# Any closer to a bifurcation, and round-off would act as an imperfection. Interpolation does the rest.
_BRACKET = 2e-4


@dataclass(frozen=True, eq=False)
class Crossing:
    kind: CriticalKind
    state: np.ndarray
    modes: list[np.ndarray]  # as changes of state; more than one to try where the eigenvalue is repeated
    before: Equilibrium
    after: Equilibrium


def narrow(
    stepper: ArcLength, here: Equilibrium, there: Equilibrium
) -> tuple[Equilibrium, Equilibrium | None]:
    """Close in on the first change in the number of unstable modes.

    Without a second point there is none: the step had jumped across a sharp bend to another path.
    """
    while (length := stepper.norm(there.state - here.state)) > _BRACKET:
        middle = stepper.step(here, 0.5 * length) or stepper.step(here, 0.37 * length)
        if middle is None:
            return here, None
        if middle[0].unstable == here.unstable:
            here = middle[0]
        else:
            there = middle[0]
        if stepper.norm(there.state - here.state) > 0.8 * length:
            return here, None
    return here, there


def locate(stepper: ArcLength, before: Equilibrium, after: Equilibrium, monitored: np.ndarray) -> Crossing:
    """Where the eigenvalue that changes sign is zero. If repeated, the mode that moves `monitored` most."""
    system, size = stepper.system, stepper.system.dofs
    low, high = (system.linearise(point.state, point.active) for point in (before, after))
    weights = stepper.system.scales[:size] ** 2
    push = np.sqrt(weights) * np.random.default_rng(0).uniform(0.5e-6, 1e-6, size)
    push += monitored[:size] / (np.linalg.norm(monitored[:size] / np.sqrt(weights)) or 1)

    def mode_near(push: np.ndarray) -> np.ndarray:
        mode = push
        for _ in range(6):
            mode = low.factors.solve(push) - high.factors.solve(push)
            mode /= abs(np.sqrt(weights) * mode).max()
            push = weights * mode
        return mode

    modes = [mode_near(push)]
    if abs(after.unstable - before.unstable) > 1:  # most often like members: let one buckle alone
        modes.append(mode_near(np.eye(1, size, int(abs(np.sqrt(weights) * modes[0]).argmax()))[0]))
    push, modes = weights * modes[0], [low.change(mode) for mode in modes]
    first, second = (
        push @ linearisation.factors.solve(push) for linearisation in (low, high)
    )  # the eigenvalues' reciprocals
    fraction = float(second / (second - first)) if first * second < 0 else 0.5
    state = before.state + fraction * (after.state - before.state)
    if before.tangent[-1] * after.tangent[-1] > 0:
        return Crossing("bifurcation", state, modes, before, after)
    exact = stepper.between(before, after, fraction)
    return Crossing("limit", exact.state if exact else state, modes, before, after)


def branches(stepper: ArcLength, crossing: Crossing, mode: np.ndarray, amplitude: float) -> list[Equilibrium]:
    """The points on the buckled branch, one to each side, as far as they can be found."""
    primary = crossing.after.state - crossing.before.state
    normal = mode - primary * stepper.dot(mode, primary) / stepper.dot(primary, primary)
    reach = stepper.reach
    stepper.grow(crossing.state + amplitude * mode)
    if stepper.reach > 10 * reach:  # the path so far has hardly moved, so its direction says nothing
        normal = mode
    found = []
    for sign in (1, -1):
        push = sign * amplitude * mode
        found.append(
            stepper.correct(crossing.state + push, crossing.before.active, stepper.weights * normal, push)
        )
    return [point for point in found if point]


def branch_kind(crossing: Crossing, sides: list[Equilibrium]) -> BranchKind:
    stable = {point.unstable == 0 for point in sides}
    if len(stable) == 2 or len({point.factor > crossing.state[-1] for point in sides}) == 2:
        return "asymmetric"
    return "stable" if True in stable else "unstable"
