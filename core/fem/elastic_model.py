"""What all the combinations of a frame share: its stiffness and mechanisms, for each set of acting ties."""

from collections.abc import Iterator
from copy import copy
from functools import cached_property

import numpy as np

from ..errors import MechanismError, listed, named
from ..model.findings import Finding, Severity
from ..model.frame import Frame
from .dofs.basis import PlaneBasis, choose_basis
from .dofs.dof_map import perpendicular
from .dofs.kinematics import Kinematics, Natural
from .dofs.mechanism import Linkage, SoftestMotion, mechanism_error, movement, plainly_held
from .structure.structure import Structure

LENT = 1e-6  # of its stiffness, lent to a slack tie while the frame would be a mechanism without it
_BASES_KEPT = 3
_DIGITS_WORTH_SAYING = 1e10


class ElasticModel:
    """`acting` is always a mask of links, from which only those that are one-way may be missing."""

    def __init__(self, frame: Frame) -> None:
        self.frame, self.structure = frame, Structure(frame)
        self.kinematics, self._still = Kinematics(self.structure), plainly_held(self.structure)
        self._softest: dict[bytes, SoftestMotion] = {}
        self._bases: dict[bytes, PlaneBasis] = {}
        self.leaned: dict[float, ElasticModel] = {}  # by sway: the last few that an analysis has made

    def softened(self, softening: np.ndarray) -> "ElasticModel":
        """With each member's EI multiplied by this."""
        other = copy(self)
        other.structure, other._bases = self.structure.softened(softening), {}
        other.kinematics = Kinematics(other.structure)
        return other

    @cached_property
    def _linkage(self) -> Linkage:
        return Linkage(self.structure)

    def softest(self, acting: np.ndarray) -> SoftestMotion:
        if self._still:
            return self._still
        if (key := acting.tobytes()) not in self._softest:
            self._softest[key] = self._linkage.softest(acting)
        return self._softest[key]

    def refuse_mechanism(self) -> None:
        """Raises MechanismError if the frame can move freely even with every tie acting."""
        if (softest := self.softest(self.structure.all_links)).free:
            raise mechanism_error(self.structure, softest.motion)

    def basis(self, acting: np.ndarray) -> PlaneBasis:
        """If the acting members leave a mechanism, the others are lent a trace of their stiffness."""
        basis = self._bases.pop(acting.tobytes(), None) or choose_basis(
            self.kinematics, self._stiffness(acting)
        )
        self._bases = dict([*self._bases.items(), (acting.tobytes(), basis)][-_BASES_KEPT:])
        return basis

    def _stiffness(self, acting: np.ndarray) -> np.ndarray:
        structure, stiffness = self.structure, self.kinematics.stiffness.copy()
        if not acting.all():
            lent = np.minimum(structure.link_stiffness[~acting], structure.typical_stiffness)
            stiffness[self.kinematics.link_rows[~acting]] = LENT * self.softest(acting).free * lent
        return stiffness

    def leaning(self, acting: np.ndarray, one_way: np.ndarray, sign: int) -> np.ndarray:
        """`acting`, with those of the ties `one_way` that a sway to the right (1) or left (-1) stretches.

        Raises MechanismError if the frame can then move without stretching any of them.
        """
        # The ties that a sway picks could hide a movement that is free one way, so start without them.
        holding = acting
        while (softest := self.softest(holding)).free:
            ways = [self.tightened(holding, way * softest.motion, one_way) for way in (sign, -sign)]
            holding = holding | ways[0]
        cos, sin = self.structure.along.T
        stretched = self.structure.for_links(sign * cos * sin > 1e-9, False)
        return self.restored(acting | one_way & stretched, one_way, sign)

    def restored(self, acting: np.ndarray, one_way: np.ndarray, sign: int) -> np.ndarray:
        """With those of the ties `one_way` that the free movements tighten, taken in the direction `sign`."""
        while (softest := self.softest(acting)).free:
            acting = acting | self.tightened(acting, sign * softest.motion, one_way)
        return acting

    def tightened(self, acting: np.ndarray, motion: np.ndarray, one_way: np.ndarray) -> np.ndarray:
        """Those of the ties `one_way` that this movement stretches. Refuses the frame if there is none."""
        tightened = ~acting & one_way & (self._stretch(motion) > 1e-7)
        if not tightened.any():
            raise self.mechanism(acting, motion, one_way)
        return tightened

    def mechanism(self, acting: np.ndarray, motion: np.ndarray, one_way: np.ndarray) -> MechanismError:
        """The refusal of a frame that moves by `motion`, (joints, 3), with no tie or support to stop it."""
        structure, stretch = self.structure, self._stretch(motion)
        if names := structure.member_ids(~acting & (stretch > 1e-7) & ~one_way):
            cause = f", since the design load leaves {named('tie', names)} slack by over 1/500 of the length"
        else:
            ties = structure.member_ids(~acting & (stretch < -1e-7))
            joints = structure.lifted(acting | (abs(stretch) < 1e-7))
            events = [f"{named('tie', ties, 'goes', 'go')} slack"] * bool(ties)
            events += [f"{named('joint', joints, 'lifts', 'lift')} off"] * bool(joints)
            cause = f" once {' and '.join(events)}" if events else ""
        return mechanism_error(structure, motion, cause)

    def _stretch(self, motion: np.ndarray) -> np.ndarray:
        """(links,), for a movement of size 1."""
        structure = self.structure
        motion = motion / movement(structure, motion).max()
        ends = motion[structure.ends, :2] + motion[structure.ends, 2:] * perpendicular(structure.arms)
        rise = (motion[structure.lifting, :2] * structure.axes[structure.lifting, 1]).sum(1)
        return np.append(((ends[:, 1] - ends[:, 0]) * structure.along).sum(1), -rise)


def model_warnings(model: ElasticModel, acting: np.ndarray) -> Iterator[Finding]:
    """Those that hold for any analysis."""
    structure, basis, softest = model.structure, model.basis(acting), model.softest(acting)
    if softest.nearly_free and not softest.free:
        joints = structure.node_ids(movement(structure, softest.motion) > 0.1)
        yield Finding(
            f"The frame is very nearly a mechanism: {named('joint', joints, 'is', 'are')} held only "
            "by members or supports that are almost in line. Its forces depend on tiny details of "
            "the geometry.",
            nodes=joints,
            severity=Severity.UNSAFE,
            headline="The frame is nearly a mechanism",
        )
    if joints := structure.lifted(acting):
        yield Finding(
            f"{named('Joint', joints, 'lifts', 'lift')} off, so the support does not hold along its y.",
            nodes=joints,
            severity=Severity.NOTE,
            headline=f"{named('Joint', joints, 'lifts', 'lift', most=2)} off",
        )
    if basis.condition > _DIGITS_WORTH_SAYING:
        names = basis.stiffest_members()
        yield Finding(
            f"About {np.log10(basis.condition):.0f} of 16 digits are lost to round-off, because members "
            f"{listed(names)} are very short or stiff beside the frame as a whole. Factors closer than "
            f"{10 * np.finfo(float).eps * basis.condition:.0e} of their size cannot be told apart.",
            members=names,
            headline="Digits are lost to round-off",
        )
    if names := structure.member_ids(basis.open_rigid_forces()[basis.kinematics.rows(Natural.STRETCH)]):
        yield Finding(
            f"Statics does not fix the axial force in {named('rigid member', names)}. "
            "It is shared out as if all rigid members had one section.",
            members=names,
            headline="Rigid members' forces are assumed",
        )
    unbending = (
        structure.frame.members[index] for index in np.flatnonzero(structure.rigid | structure.spring)
    )
    if names := tuple(member.id for member in unbending if member.section or member.section_end):
        yield Finding(
            f"The section of {named('member', names)} is not used: rigid members and springs have none, "
            "and no weight.",
            members=names,
            severity=Severity.NOTE,
            headline=f"Section not used: {named('member', names, most=2)}",
        )
