"""The lowest load factor at which undamped motion grows, by divergence or by flutter."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from ...errors import ModelError, PastCritical
from ...fem.prepared import PreparedModel
from ...fem.ties import Bracing
from ...linalg.guard import analysis
from ...model.findings import Finding, Severity
from ...model.frame import Frame
from ...progress import Progress
from ..buckling.analysis import critical_modes
from ..buckling.following import MAY_FLUTTER
from ..buckling.mode import Mode
from ..buckling.result import BucklingResult
from .critical_scan import bisect
from .critical_search import Flutter, Searched, search_flutter
from .equations import Equations, mass_of, ways_to_lean
from .result import hertz
from .warnings import mass_warnings

MAX_MEMBERS = 2000  # for flutter
_MOST_STATES = 8  # of the ties and supports, as the factor grows
_WITHOUT_SCALE = 10.0  # the factor to search to, if the growing loads soften nothing
_WORTH_SAYING = 0.01  # of the factor
_FAINT = 0.005  # a growth that the damping of bare steel would match
_POINTS = 17  # along each member, by which a motion is scaled


@dataclass(frozen=True, eq=False)
class Instability:
    """The motion is cosine × cos ωt + sine × sin ωt, growing, and its largest translation is about 1."""

    factor: float
    kind: Literal["divergence", "flutter"]
    frequency: float  # Hz; 0 for divergence
    source: Mode | Flutter

    @property
    def bracing(self) -> Bracing:
        return self.source.bracing

    def shapes(self, points: int) -> tuple[np.ndarray, np.ndarray]:
        """The cosine and the sine part, each (members, points, 2)."""
        if isinstance(source := self.source, Mode):
            return (shape := source.lean * source.shape(points)), 0 * shape
        shapes = source.mesh.shapes(self._parts, points)
        return shapes[..., 0], shapes[..., 1]

    @property
    def joints(self) -> tuple[np.ndarray, np.ndarray]:
        """The same for the joints, each (joints, 3)."""
        if isinstance(source := self.source, Mode):
            return source.lean * source.nodes, 0 * source.nodes
        joints = source.mesh.joint_shapes(self._parts)
        return joints[..., 0], joints[..., 1]

    @cached_property
    def _parts(self) -> np.ndarray:
        flutter = self.source
        assert isinstance(flutter, Flutter)
        parts = np.column_stack([np.real(flutter.vector), -np.imag(flutter.vector)])
        moves = np.vstack(
            [
                flutter.mesh.shapes(parts, _POINTS).reshape(-1, 2),
                flutter.mesh.joint_shapes(parts)[:, :2].reshape(-1, 2),
            ]
        )
        cos, sin = moves[(moves**2).sum(1).argmax()]
        return parts @ np.array([[cos, -sin], [sin, cos]]) / (cos**2 + sin**2)

    @cached_property
    def members(self) -> tuple[str, ...]:
        """Ids of those that drive a divergence, or that move most in flutter, the most telling first."""
        if isinstance(source := self.source, Mode):
            return source.drivers
        moves = np.square(self.shapes(_POINTS)).sum((0, 3)).max(1).astype(np.float32)
        order = np.argsort(-moves, kind="stable")[:12]
        return source.mesh.structure.member_ids(order[moves[order] >= moves.max() / 2])


@dataclass(frozen=True, eq=False)
class CriticalResult:
    """Without a `critical` factor, no motion grows below `searched_to`; or at all, if that is None too."""

    frame: Frame
    load: str
    scaling: str  # a sentence that says what the factor multiplies
    critical: Instability | None
    buckling_factor: float | None  # the lowest at which the frame diverges
    findings: tuple[Finding, ...] = ()
    slack: tuple[str, ...] = ()
    conservative: bool = True  # so it cannot flutter
    searched_to: float | None = None  # the factor up to which flutter was sought
    highest_frequency: float | None = None  # Hz: the search held every mode up to this; None if it held all
    damped_factor: float | None = None  # where flutter starts with the least internal damping, if sooner
    doubts: tuple[Finding, ...] = ()  # those of the `findings` that say why motion may grow sooner

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(finding.message for finding in self.findings)


def dynamic_stability(
    frame: Frame, *, load: str | None = None, progress: Progress | None = None
) -> CriticalResult:
    """The lowest load factor at which a small, undamped motion of `frame` grows.

    That is by divergence, at the critical factor of `buckle`, where a frequency falls to zero. Or it is by
    flutter, where two frequencies merge: that needs following loads, and depends on the mass.
    `load` names a combination or a case; by default the first combination, else the first case.
    Raises ModelError for a model that has no answer.
    """
    with analysis():
        return first_instability(PreparedModel(frame, load, progress))


def _too_large(model: PreparedModel) -> ModelError:
    count = model.structure.count
    return ModelError(f"The frame has {count:,} members; the limit for flutter is {MAX_MEMBERS:,}.")


def first_instability(model: PreparedModel, buckling: BucklingResult | None = None) -> CriticalResult:
    """As `dynamic_stability`, for a model that other analyses may share. `buckling` spares a solution."""
    with analysis():
        large = model.structure.count > MAX_MEMBERS
        if large and not model.is_conservative():
            raise _too_large(model)
        buckling = buckling or critical_modes(model, 1)
        mode = buckling.modes[0] if buckling.modes else None
        critical = mode and Instability(mode.factor, "divergence", 0.0, mode)
        common = model.frame, buckling.load, buckling.scaling
        findings = tuple(each for each in buckling.findings if each is not MAY_FLUTTER)
        if buckling.conservative:
            return CriticalResult(*common, critical, mode and mode.factor, findings, buckling.slack)
        if large:
            raise _too_large(model)
        end = mode.factor if mode else buckling.searched_to or _WITHOUT_SCALE
        searches, of_mass = _search(model, end)
    flutter = min(
        filter(None, (each.flutter for each in searches)), key=lambda each: each.factor, default=None
    )
    if flutter:
        if not flutter.factor:
            raise PastCritical(
                "The held loads alone make the frame flutter. Reduce them, or let the factor multiply "
                "them too.",
                0.0,
            )
        end, kind = flutter.factor, "flutter" if flutter.square > 0 else "divergence"
        critical = Instability(end, kind, float(hertz(max(flutter.square, 0))), flutter)
    damped = min((each.damped for each in searches if each.damped is not None), default=end)
    damped = damped if damped < (1 - _WORTH_SAYING) * end else None
    highest = min(each.highest for each in searches)
    own = tuple(_findings(flutter, damped, searches))
    return CriticalResult(
        *common,
        critical,
        mode and mode.factor,
        (*own, *of_mass, *findings),
        buckling.slack,
        conservative=False,
        searched_to=end,
        highest_frequency=float(hertz(highest)) if highest < np.inf else None,
        damped_factor=damped,
        doubts=tuple(each for each in own if each.severity == Severity.UNSAFE),
    )


def _search(model: PreparedModel, end: float) -> tuple[list[Searched], list[Finding]]:
    """In each range of the factor in which the same ties are slack, for each set that may act in it."""
    masses, searches, start = mass_of(model), list[Searched](), 0.0
    for _ in range(_MOST_STATES):
        state = model.ties.at(start)

        def changed(factor: float, engaged: np.ndarray = state.engaged) -> bool:
            return bool((model.ties.at(factor).engaged != engaged).any())

        stop = bisect(changed, start, end, 1e-6) if model.structure.one_way.any() and changed(end) else end
        ways = ways_to_lean(model, start)
        if ways[0].tightened.any() and not model.elastic.softest(state.engaged).free:
            ways.append(Bracing(state, state.engaged))  # a motion too small to take up the slack
        options = [Equations(model, (start, stop), 0.0, bracing, masses) for bracing in ways]
        searches += [search_flutter(equations, start, stop) for equations in options]
        if stop == end or any(each.flutter for each in searches):
            return searches, list(mass_warnings(options[0]))
        start = stop
    raise ModelError("Ties and supports change state too often, as the factor grows, to search for flutter.")


def _findings(flutter: Flutter | None, damped: float | None, searches: list[Searched]) -> Iterator[Finding]:
    if damped is not None:
        yield Finding(
            "Slight damping makes it worse: with the least damping in the material, and none from outside, "
            f"the frame flutters at a factor of {damped:.4g}. The motion then grows slowly. Every real frame "
            "has some such damping, so do not count on more than that factor.",
            severity=Severity.UNSAFE,
            headline=f"With slight damping it flutters at {damped:.4g}",
        )
    if not all(each.converged for each in searches):
        yield Finding(
            "Each time more modes were included, flutter came at a lower factor. It may come lower still.",
            severity=Severity.UNSAFE,
            headline="Flutter has not converged",
        )
    if flutter and flutter.square <= 0:
        yield Finding(
            "A frequency rises without bound at this factor, because members have no mass of their own. With "
            "any, they flutter, and at a lower factor. Give their material a unit weight.",
            severity=Severity.UNSAFE,
            headline="Members without mass hide flutter",
        )
    elif flutter and flutter.until:
        yield Finding(
            f"The two frequencies part again at a factor of {flutter.until:.6g}. Until then the motion grows "
            f"as if the damping ratio were −{100 * flutter.growth:.2g} % at worst, so that much damping may "
            "stop it. The frame may flutter again at a higher factor.",
            severity=Severity.NOTE,
            headline="It flutters in a narrow range only",
        )
    elif flutter and flutter.growth < _FAINT:
        yield Finding(
            "Just past this factor the motion grows only as if the damping ratio were "
            f"−{100 * flutter.growth:.2g} %, so the frame's own damping may hold it off for longer.",
            severity=Severity.NOTE,
            headline="The flutter is faint",
        )
