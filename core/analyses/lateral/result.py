"""What the out-of-plane check returns."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...errors import named
from ...model.findings import Finding, Severity
from ...model.frame import Frame

ASSUMPTIONS = (
    "Each member alone, held against sideways movement and twist at both ends and at its lateral restraints; "
    "first-order N and M; loads at the shear centre; doubly symmetric sections; elastic."
)
FLEXURE_ONLY = "Twisting is not checked"  # the headline of that finding


def unheld_warning(joints: Sequence[str]) -> str:
    them, they_are = ("them", "they are") if joints[1:] else ("it", "it is")
    return (
        f"{named('Joint', joints, 'is', 'are')} taken as held out of plane, though nothing in the model "
        f"holds {them}. Unless {they_are} braced, the true out-of-plane factor can be far lower."
    )


def unheld_finding(joints: tuple[str, ...]) -> Finding:
    headline = "Joints are assumed held out of plane"
    return Finding(unheld_warning(joints), joints, severity=Severity.UNSAFE, headline=headline)


@dataclass(frozen=True, eq=False)
class LateralResult:
    """Sequences follow the frame's members.

    A factor is infinite where nothing destabilises the member, NaN where it is not checked, and 0 where
    the held loads alone buckle it.
    """

    frame: Frame
    load: str
    factors: np.ndarray
    critical_moments: np.ndarray  # the greatest moment at the factor; NaN without a factor
    kinds: tuple[str | None, ...]  # "flexural", "torsional" or "lateral-torsional"
    not_checked: dict[str, str]  # the reason, by member id
    notes: dict[str, str]  # what to know about a member's factor, by member id
    slack: tuple[str, ...]
    findings: tuple[Finding, ...]
    upper_bounds: tuple[str, ...] = ()  # members with a factor and an end at one of `unheld_joints`
    unheld_joints: tuple[str, ...] = ()  # taken as held, though nothing in the model holds them

    @cached_property
    def ranking(self) -> np.ndarray:
        """The positions of the members that have a factor, the lowest first."""
        return np.argsort(self.factors, kind="stable")[: np.isfinite(self.factors).sum()]

    def before(self, factor: float | None) -> np.ndarray:
        """The part of `ranking` that comes before this in-plane factor, by more than round-off."""
        return self.ranking[self.factors[self.ranking] < (factor or np.inf) * (1 - 1e-6)]

    @cached_property
    def _unheld(self) -> frozenset[str]:
        return frozenset(self.unheld_joints)

    def unheld_ends(self, row: int) -> list[str]:
        """Those of `unheld_joints` on which the factor of the member at this position relies."""
        ends = self.frame.members[row].nodes if 0 < self.factors[row] < np.inf else ()
        return [name for name in ends if name in self._unheld]

    @property
    def warnings(self) -> tuple[str, ...]:
        by_reason: dict[str, list[str]] = {}
        for member in self.frame.members:
            if member.id in self.not_checked and member.kind not in ("rigid", "spring"):
                by_reason.setdefault(self.not_checked[member.id], []).append(member.id)
        unchecked = (
            f"{named('Member', names, 'is', 'are')} not checked. {why}" for why, names in by_reason.items()
        )
        return (*(finding.message for finding in self.findings), *unchecked)
