"""The frame's stiffness at one load factor, with the insides of its members condensed out."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh

from ....errors import ModelError
from ....fem.elastic_model import ElasticModel
from ....fem.prepared import PreparedModel
from ....fem.ties import Bracing
from ....linalg.guard import analysis
from ....linalg.sparse import without_round_off
from ....model.frame import Frame
from ....progress import Progress, no_progress
from ...buckling.analysis import critical_modes
from ...buckling.exact import stability_matrix
from ...buckling.search_range import shear_limit
from ...static.following import refuse_turning
from ..lifting import as_it_stands

_MOST_EULER_LOADS = 1e4
_POLE = 1e-9  # of its elastic stiffness: an inner shape with less has none left


@dataclass(frozen=True, eq=False)
class Matrices:
    """`geometric` is the part of `exact` − `elastic` that is linear in the axial forces."""

    labels: tuple[str, ...]
    elastic: np.ndarray
    geometric: np.ndarray
    exact: np.ndarray  # infinite where a member is at a critical load of its own with clamped ends


class CondensedStiffness:
    """At `factor`; by default the critical one, or 1 if the frame does not buckle.

    A support that can lift is an ordinary one, or if its joint is among `lifted`, free along its y.
    """

    def __init__(
        self, frame: Frame, load: str | None, factor: float | None = None, progress: Progress = no_progress
    ) -> None:
        model = PreparedModel(frame, load, progress)
        refuse_turning(model, "Stiffness matrices")
        modes, ties = critical_modes(model, 1).modes, model.ties
        self.frame = frame
        self.critical = modes[0].factor if modes else None
        self.factor = (self.critical or 1.0) if factor is None else factor
        with analysis():
            source = modes[0].bracing if modes else None
            # Under held loads, which ties are slack depends on the factor.
            if source is None or factor is not None:
                state = ties.at(self.factor)
                if source is None or (state.engaged != source.ties.engaged).any():
                    one_way = model.structure.for_links(state.slack & ~ties.loose, False)
                    source = Bracing(state, model.elastic.leaning(state.engaged, one_way, 1))
            elastic, acting = model.elastic, source.acting[: model.structure.count]
            self.lifted = model.structure.lifted(source.acting)
            if len(model.structure.lifting):
                elastic = ElasticModel(as_it_stands(frame, self.lifted))
            self.kinematics, self.structure = elastic.kinematics, elastic.structure
            self.basis, self.forces = elastic.basis(acting), source.forces
            self._refuse_out_of_range()
            self.pencil = stability_matrix(self.basis, self.forces, self.factor)
        self.axial = np.array([1.0, self.factor]) @ self.forces.mean  # (members,): mean, tension positive
        self.slack = ~acting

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
        """For DOFs that move the natural `rows` by `natural`, (rows, DOFs); `members` own them."""
        pencil = self.pencil
        geometric = pencil.base - pencil.elastic + self.factor * pencil.scaled
        whole = pencil.elastic, geometric, pencil.unassembled(self.factor)
        found = np.array([matrix[rows][:, rows].toarray() for matrix in whole])
        infinite = np.zeros((len(labels), len(labels)), bool)
        first_inner = len(self.kinematics.owner)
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
