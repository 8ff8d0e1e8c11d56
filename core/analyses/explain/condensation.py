"""The frame's stiffness at one load factor, with the insides of its members condensed out."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh

from ...errors import ModelError
from ...fem.dof_map import Joints
from ...fem.first_order import FirstOrder
from ...fem.loading import Loading
from ...fem.structure import Structure, without_round_off
from ...fem.ties import Ties
from ...linalg.guard import analysis
from ...linalg.sparse import from_entries
from ...model.combinations import find_combination
from ...model.frame import Frame
from ...progress import Progress, no_progress
from ..buckling.analysis import buckle
from ..buckling.exact import exact_pencil
from ..buckling.search_range import shear_limit

_MOST_EULER_LOADS = 1e4
_POLE = 1e-9  # of its elastic stiffness: an inner shape with less has none left


@dataclass(frozen=True, eq=False)
class Matrices:
    """`geometric` is the part of `exact` − `elastic` that is linear in the axial forces."""

    labels: tuple[str, ...]
    elastic: np.ndarray
    geometric: np.ndarray
    exact: np.ndarray  # infinite where a member is at a critical load of its own with clamped ends


class Loaded:
    """At `factor`; by default the critical one, or 1 if the frame does not buckle."""

    def __init__(
        self, frame: Frame, load: str | None, factor: float | None = None, progress: Progress | None = None
    ) -> None:
        progress = progress or no_progress
        modes = buckle(frame, 1, load=load, progress=progress).modes
        self.frame = frame
        self.critical = modes[0].factor if modes else None
        self.factor = (self.critical or 1.0) if factor is None else factor
        with analysis():
            source = modes[0].bracing if modes else None
            # Under held loads, which ties are slack depends on the factor.
            if source is None or (factor is not None and source.basis.joints.structure.tie.any()):
                structure = Structure(frame)
                loading = Loading(structure, find_combination(frame, load))
                ties = Ties(FirstOrder.for_forces(Joints(structure), loading), progress)
                state = ties.at(self.factor or ties.small_factor())
                if source is None or (state.slack != source.ties.slack).any():
                    source = ties.bracing(state, ties.leaning(~state.slack, state.slack & ~ties.loose, 1))
            self.basis, self.forces = source.basis, source.forces
            self.joints, self.structure = self.basis.joints, self.basis.joints.structure
            self._refuse_out_of_range()
            self.pencil = exact_pencil(self.basis, self.forces, self.factor)
        self.axial = np.array([1.0, self.factor]) @ self.forces.mean  # (members,): mean, tension positive
        self.slack = ~source.acting

    def _refuse_out_of_range(self) -> None:
        structure = self.structure
        limit, member = shear_limit(structure, self.forces)
        if self.factor >= limit:
            name = self.frame.members[member].id
            raise ModelError(
                f"Member '{name}' buckles in shear at a factor of {limit:.6g}. Choose a lower one.",
                members=(name,),
            )
        crushed = -self.forces.least(1, self.factor) > _MOST_EULER_LOADS * structure.euler_load
        if names := structure.member_ids(structure.beam & crushed):
            raise ModelError(
                f"At this factor member '{names[0]}' carries over {_MOST_EULER_LOADS:,.0f} times its Euler "
                "load. Choose a lower one.",
                members=names,
            )

    def matrices(
        self, labels: tuple[str, ...], rows: np.ndarray, natural: np.ndarray, members: np.ndarray
    ) -> Matrices:
        """For freedoms that move the natural `rows` by `natural`, (rows, freedoms); `members` own them."""
        pencil = self.pencil
        geometric = pencil.base - pencil.elastic + self.factor * pencil.scaled
        tail = (
            pencil.beams.tail_rows,
            pencil.beams.tail_rows,
            pencil.beams.tail(np.array([self.factor]))[0][:, 0],
        )
        whole = (
            pencil.elastic,
            geometric,
            pencil.elastic + geometric + from_entries([tail], geometric.shape),
        )
        found = np.array([matrix[rows][:, rows].toarray() for matrix in whole])
        infinite = np.zeros((len(labels), len(labels)), bool)
        first_inner = len(self.joints.owner)
        with analysis():
            for member in members:
                inner = first_inner + np.flatnonzero(pencil.owner[first_inner:] == member)
                if not len(inner):
                    continue
                here = np.flatnonzero(pencil.owner[rows] == member)
                own = np.concatenate([rows[here], inner])
                blocks = [matrix[own][:, own].toarray() for matrix in whole]
                condensed, poles = _condensed(*blocks, outer=len(here))
                found[:, here[:, None], here] = condensed
                for pole in poles:
                    moves = abs(pole @ natural[here]) > 1e-7 * abs(pole).max() * abs(natural[here]).max(0)
                    infinite |= np.outer(moves, moves)
        elastic, geometric, exact = without_round_off(
            natural.T @ found @ natural, 100 * abs(natural).T @ abs(found) @ abs(natural)
        )
        return Matrices(labels, elastic, geometric, np.where(infinite, np.inf, exact))


def _condensed(
    elastic: np.ndarray, geometric: np.ndarray, exact: np.ndarray, *, outer: int
) -> tuple[np.ndarray, np.ndarray]:
    """The three on their first `outer` coordinates; and the infinitely stiff combinations of those."""
    ends, inside = slice(outer), slice(outer, None)
    sizes, shapes = eigh(exact[inside, inside], elastic[inside, inside])
    unloaded = np.vstack([np.eye(outer), -shapes @ (shapes.T @ elastic[inside, ends])])
    links, finite = shapes.T @ exact[inside, ends], abs(sizes) > _POLE
    loaded = exact[ends, ends] - links[finite].T @ (links[finite] / sizes[finite, None])
    return (
        np.array([unloaded.T @ elastic @ unloaded, unloaded.T @ geometric @ unloaded, loaded]),
        links[~finite],
    )
