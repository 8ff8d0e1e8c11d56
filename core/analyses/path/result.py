"""What a path analysis returns."""

from dataclasses import dataclass

from ...model.findings import Finding
from ...model.frame import Frame
from ...units.quantities import format_number
from .monitor import Monitor
from .point import PathPoint
from .slack import BELOW_LINEARISED, TakeUp


@dataclass(frozen=True, eq=False)
class PathResult:
    """The equilibrium path of `frame` under `load`. If `complete`, its last point lies on `until`."""

    frame: Frame
    load: str
    scaling: str  # a sentence that says what the factor multiplies
    watch: Monitor
    until: float
    linearised_factor: float | None
    points: tuple[PathPoint, ...]
    complete: bool
    findings: tuple[Finding, ...]
    take_up: tuple[TakeUp, ...] = ()  # where slack ties catch the frame; these are not critical points

    @property
    def critical(self) -> tuple[PathPoint, ...]:
        return tuple(point for point in self.points if point.kind)

    @property
    def early_failure(self) -> str:
        """A warning if the first critical point lies more than 5 % below the linearised factor."""
        first, linearised = next(iter(self.critical), None), self.linearised_factor
        if first is None or (linearised and first.factor >= BELOW_LINEARISED * linearised):
            return ""
        reached = f"The frame reaches a {first.kind} point at a factor of {format_number(first.factor)}"
        if linearised is None:
            return (
                f"{reached}, though the linearised analysis finds no buckling. Do not rely on that analysis."
            )
        return (
            f"{reached}, which is {100 * (1 - first.factor / linearised):.0f} % below the linearised "
            f"critical factor of {format_number(linearised)}. The linearised factor is unsafe for this frame."
        )

    @property
    def slack(self) -> tuple[str, ...]:
        """At the last point."""
        return self.points[-1].slack if self.points else ()

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(finding.message for finding in self.findings)
