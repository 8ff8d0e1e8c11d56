"""What the unstable bands assume, and what they leave out."""

from collections.abc import Iterator
from math import tau

import numpy as np

from ....errors import ModelError, named
from ....fem.elastic_model import model_warnings
from ....model.findings import Finding, Severity
from ..equations import Equations
from ..warnings import mass_warnings, straight_member_warnings
from .model import ModalModel


def pulsating_warnings(
    equations: Equations, small: ModalModel, amplitude: float, high: float
) -> Iterator[Finding]:
    """`high` is the top of the range searched, in radians per second."""
    model, critical = equations.model, small.critical_amplitude
    if critical is not None and amplitude >= critical:
        how = "buckle" if small.modal.symmetric else "buckle or flutter"
        yield Finding(
            f"If the load stood still at its peak, or at its reverse, the frame would {how}: the critical "
            f"amplitude is {critical:.4g}. Slow pulsation is then unstable too, below the range searched, "
            "and only inertia holds the frame between the bands. Do not rely on the gaps.",
            severity=Severity.UNSAFE,
            headline="The peak load is past critical",
        )
    yield from _one_way(equations, amplitude)
    if not model.combination.held:
        yield Finding(
            f"No load is held, so all of '{model.combination.id}' pulsates about zero and reverses, any self "
            "weight too. To keep a case steady, hold it in a combination.",
            headline="All the load pulsates and reverses",
        )
    omegas = small.modal.omegas[: small.modes]
    # Bolotin: a principal band opens where the stiffness swings by four times the damping ratio.
    swings = amplitude * abs(small.modal.scaled.diagonal()[: small.modes])
    if len(above := np.flatnonzero((2 * omegas > high) & (swings > max(4 * small.modal.damping, 1e-4)))):
        yield Finding(
            f"There are more bands above the range searched, such as that of mode {above[0] + 1} near "
            f"{2 * omegas[above[0]] / tau:.4g} Hz. Ask for more modes to see them.",
            headline="More bands lie above the range",
        )
    yield Finding(
        "Ordinary resonance is another matter, and is not in these bands: a load that bends the "
        f"frame also shakes it hard at each natural frequency, from {omegas[0] / tau:.4g} Hz. The axial "
        "forces are taken as quasi-static, which is untrue near the frequency of a mode that it drives.",
        headline="Ordinary resonance is not included",
    )
    for factor in (amplitude, -amplitude):
        yield from straight_member_warnings(equations, factor, (high / 2) ** 2 * (factor > 0))
    yield from mass_warnings(equations)
    yield from model_warnings(model.elastic, equations.bracing.acting)


def _one_way(equations: Equations, amplitude: float) -> Iterator[Finding]:
    """The equations are linear, so no tie may slacken or tighten, and no support lift or land."""
    model, acting = equations.model, equations.bracing.acting
    structure = model.structure
    if not structure.one_way.any():
        return
    try:
        changing = np.any([model.ties.acting(factor) != acting for factor in (amplitude, -amplitude)], 0)
    except ModelError:
        changing = structure.one_way
    changing = changing | acting & ~equations.bracing.ties.engaged
    ties, joints = structure.member_ids(changing[: structure.count]), structure.lifted(~changing)
    said = [named("Tie", ties, "slackens and tightens", "slacken and tighten")] * bool(ties)
    said += [named("Support", joints, "lifts and lands", "lift and land")] * bool(joints)
    if said:
        yield Finding(
            f"{'. '.join(said)} in each cycle, or as the frame sways. The bands leave that out: they keep "
            "the ties and supports that act as the load starts to grow, so they are only a guide.",
            members=ties,
            nodes=joints,
            severity=Severity.UNSAFE,
            headline="Ties or supports change in each cycle",
        )
