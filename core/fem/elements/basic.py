"""How corotational elements deform under their three basic forces."""

from typing import NamedTuple, Protocol

import numpy as np

from .corotational import CorotationalMesh


class BasicResponse(NamedTuple):
    """`stiffness` is the inverse of `flexibility`, unless `capped`: then it only steers the iteration."""

    deformation: np.ndarray  # (elements, 3)
    flexibility: np.ndarray  # (elements, 3, 3): the tangent
    stiffness: np.ndarray
    capped: bool = False


class BasicElements(Protocol):
    """All the elements of a mesh. `forces` are (elements, 3)."""

    def respond(self, forces: np.ndarray) -> BasicResponse:
        """To trial forces, reached in one step from those that were last committed."""
        ...

    def commit(self, forces: np.ndarray) -> None: ...

    def revert(self) -> None: ...


class ElasticElements:
    """No stiffness in the tangent exceeds `stiffest`, yet rigid members stay exact."""

    def __init__(self, mesh: CorotationalMesh, stiffest: float) -> None:
        self._flexibility, length = mesh.flexibility, mesh.length
        capped = mesh.flexibility.copy()
        least = 1 / (stiffest * np.column_stack([length**0, length**0 * mesh.structure.size**2, length**2]))
        capped[:, range(3), range(3)] = np.maximum(capped[:, range(3), range(3)], least)
        changed = (capped != mesh.flexibility).any(2)
        self._capped = bool(changed[:, 0].any() or changed[mesh.bends].any())
        self._stiffness = np.linalg.inv(capped)
        self._stiffness[~mesh.bends, 1:] = 0

    def respond(self, forces: np.ndarray) -> BasicResponse:
        deformation = np.einsum("eab,eb->ea", self._flexibility, forces)
        return BasicResponse(deformation, self._flexibility, self._stiffness, self._capped)

    def commit(self, forces: np.ndarray) -> None:
        """Elastic elements have no history."""

    def revert(self) -> None:
        """Elastic elements have no history."""
