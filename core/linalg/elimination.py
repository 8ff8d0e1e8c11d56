"""A change of unknowns by sparse Gaussian elimination, for rigid and for very stiff deformations."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from .sparse import Matrix, from_entries

CANCELLED = 1e-11  # a sum this much smaller than its terms is zero

Terms = dict[int, float]


class TooDense(Exception):
    """The new unknowns would couple too much of the frame."""


@dataclass(frozen=True, eq=False)
class Elimination:
    transform: Matrix  # old unknowns = transform @ new unknowns
    rigid_pivots: np.ndarray  # the old unknowns that the rigid rows removed


def eliminate(rows: Matrix, rigid: int, budget: float, negligible: float = 0.0) -> Elimination:
    """Make the first `rigid` rows zero. Each later row becomes an unknown itself, unless earlier rows fix it.

    A rigid row is dropped if the earlier ones leave no more of it than `negligible` times its largest entry.
    Raises TooDense after `budget` multiplications.
    """
    size = rows.shape[1]
    solved: dict[int, Terms] = {}
    users: dict[int, set[int]] = defaultdict(set)
    rigid_pivots = []
    columns, values, starts = rows.indices.tolist(), rows.data.tolist(), rows.indptr.tolist()
    for row in range(rows.shape[0]):
        terms: Terms = {}
        for entry in range(starts[row], starts[row + 1]):
            _add(terms, solved.get(columns[entry], {columns[entry]: 1.0}), values[entry])
        candidates = {column: abs(value) for column, value in terms.items() if column < size}
        least = (
            negligible * max(map(abs, values[starts[row] : starts[row + 1]]))
            if negligible and row < rigid and candidates
            else 0
        )
        if not candidates or max(candidates.values()) <= least:
            continue
        enough = 0.9 * max(candidates.values())
        pivot = min((c for c in candidates if candidates[c] >= enough), key=lambda c: len(users[c]))
        if row < rigid:
            rigid_pivots.append(pivot)
        else:
            terms[size + row] = -1.0
        scale = -1 / terms.pop(pivot)
        solved[pivot] = terms = {column: value * scale for column, value in terms.items()}
        affected = users.pop(pivot)
        for user in affected:
            if pivot in solved[user]:
                _add(solved[user], terms, solved[user].pop(pivot))
        for column in terms:
            users[column].update(affected, (pivot,))
        budget -= len(terms) * (len(affected) + 1)
        if budget < 0:
            raise TooDense
    return Elimination(_transform(solved, size), np.array(rigid_pivots, int))


def _add(total: Terms, terms: Terms, factor: float) -> None:
    for column, value in terms.items():
        term = factor * value
        result = total.get(column, 0.0) + term
        if abs(result) > CANCELLED * abs(term):
            total[column] = result
        else:
            total.pop(column, None)


def _transform(solved: dict[int, Terms], size: int) -> Matrix:
    kept = np.setdiff1d(np.arange(size), list(solved))
    entries = np.array([(old, *term) for old, terms in solved.items() for term in terms.items()]).reshape(
        -1, 3
    )
    unknowns, new = np.unique(np.concatenate([kept, entries[:, 1]]), return_inverse=True)
    old, values = np.concatenate([kept, entries[:, 0]]), np.concatenate([np.ones(len(kept)), entries[:, 2]])
    return from_entries([(old, new, values)], (size, len(unknowns)))
