"""The finite-element method: cubic elements with the consistent geometric stiffness matrix."""

from dataclasses import dataclass

import numpy as np

from ...errors import ModelError
from ...fem.assembly.linear import AxialForces
from ...fem.assembly.load_stiffness import LoadStiffness
from ...fem.assembly.stability import StabilityMatrix
from ...fem.dofs.basis import PlaneBasis
from ...fem.dofs.kinematics import Natural
from ...fem.elements.polynomial import PolynomialBeams
from ...fem.structure.subdivision import equal_pieces
from ...linalg.eigen.search import Spectrum, lowest_modes
from ...model.findings import Finding, Severity
from ...progress import Progress
from .following import Span, real_modes
from .search_range import clamped_bound, compressed, highest_resolvable, shear_limit, turning_reach

TARGET = 1e-6  # the relative error at which refinement stops
MAX_ELEMENTS, MAX_PER_MEMBER = 1_000_000, 10_000
FINEST, _AFFORDABLE = 2048, 200_000  # elements per member, and in all, at which refinement gives up


@dataclass(frozen=True, eq=False)
class MeshedModes:
    spectrum: Spectrum[StabilityMatrix] | None
    elements: int
    error: float | None
    findings: list[Finding]


def fe_spectrum(
    basis: PlaneBasis,
    forces: AxialForces,
    modes: int,
    elements: int | None,
    progress: Progress,
    following: LoadStiffness | None = None,
    span: Span | None = None,
) -> MeshedModes:
    """With `elements` per member; without, the number doubles until the factors settle.

    `span` goes with following loads that are not conservative: then a compressed frame may have no mode.
    """
    structure = basis.kinematics.structure
    beams = int(structure.beam.sum())
    if elements is not None:
        if elements > MAX_PER_MEMBER:
            raise ModelError(
                f"{elements:,} elements per member were asked for; the limit is {MAX_PER_MEMBER:,}."
            )
        if elements * beams > MAX_ELEMENTS:
            raise ModelError(f"That makes {elements * beams:,} elements; the limit is {MAX_ELEMENTS:,}.")
        spectrum = _on_mesh(basis, forces, modes, elements, progress, following, span)
        if not span:
            _refuse_false_safety(basis, forces, spectrum, elements)
        return MeshedModes(spectrum, elements, None, _too_coarse(spectrum, elements))

    bows = not span and (structure.beam & compressed(structure, forces)).any()
    elements, history, error = 2 if beams else 1, [], np.inf
    while True:
        spectrum = _on_mesh(
            basis,
            forces,
            modes,
            elements,
            lambda step, n=elements: progress(f"{step}, {n} elements"),
            following,
            span,
        )
        if spectrum is None or not beams:
            return MeshedModes(spectrum, elements, 0.0, [])
        if len(spectrum.factors) == modes or not bows:
            history = [factors for factors in history if len(factors) == len(spectrum.factors)]
            history.append(spectrum.factors)
            error = max(_error(history), _unresolved_tension(spectrum, elements))
        if error <= TARGET or (elements >= 8 and (elements >= FINEST or 2 * elements * beams > _AFFORDABLE)):
            break
        elements *= 2
    if not span:
        _refuse_false_safety(basis, forces, spectrum, elements)
    if error <= TARGET:
        return MeshedModes(spectrum, elements, error, [])
    size = f"about {100 * error:.2g} %" if error < np.inf else "an unknown amount"
    message = (
        f"The finite elements have not converged at {elements} per member: factors may be too high by {size}."
    )
    return MeshedModes(
        spectrum,
        elements,
        error if error < np.inf else None,
        [Finding(message, severity=Severity.UNSAFE, headline="The elements have not converged")],
    )


def _on_mesh(
    basis: PlaneBasis,
    forces: AxialForces,
    modes: int,
    elements: int,
    progress: Progress,
    following: LoadStiffness | None,
    span: Span | None,
) -> Spectrum[StabilityMatrix] | None:
    structure, parts = basis.kinematics.structure, forces.along.parts
    pushed = compressed(structure, forces)
    if span:
        ceiling = span[1]
    elif (pushed & structure.beam).any():
        ceiling = 1e5 * clamped_bound(structure, forces, modes)
    elif not (ceiling := highest_resolvable(basis, forces) or turning_reach(basis, following)):
        return None
    progress("Assembling")
    polynomial = (
        PolynomialBeams(basis.kinematics, equal_pieces(structure, elements, parts), 1, parts)
        if structure.beam.any()
        else None
    )
    pencil = StabilityMatrix(basis, forces, polynomial, ceiling, following)
    return (
        real_modes(pencil, modes, span, progress) if span else lowest_modes(pencil, modes, ceiling, progress)
    )


def _error(history: list[np.ndarray]) -> float:
    """What is still to come if the changes keep shrinking as they last did, and at best twofold."""
    if len(history) < 3:
        return np.inf
    before, last = abs(np.diff(history[-3:], axis=0)) / history[-1]
    rate = np.clip(before / np.maximum(last, 1e-300), 1.1, 2)
    return float((np.maximum(last, before / 32) / (rate - 1)).max(initial=0))


def _unresolved_tension(spectrum: Spectrum[StabilityMatrix], elements: int) -> float:
    """The part of the factors that is owed to bowing in rods too taut for their elements.

    Such a rod's end is held too stiffly until the mesh resolves it, and meanwhile the factors hardly change.
    """
    pencil, largest = spectrum.pencil, 0.0
    structure, chord = pencil.structure, pencil.basis.kinematics.rows(Natural.ROTATION)
    own, coordinates = pencil.elements, (pencil.expand @ spectrum.vectors)[: len(pencil.owner)]
    for factor, y in zip(spectrum.factors, coordinates.T, strict=True):
        force = pencil.forces.mean[0] + factor * pencil.forces.mean[1]
        taut = structure.beam & (force > elements**2 * structure.euler_load)
        work = y * ((own.base - own.elastic + factor * own.scaled) @ y) if taut.any() else 0 * y
        bowing = (
            np.bincount(pencil.owner, work, structure.count + 1)[:-1]
            - force * structure.length * y[chord] ** 2
        )
        largest = max(largest, abs(bowing[taut]).sum() / (y @ (own.base @ y)))
    return float(largest)


def _refuse_false_safety(
    basis: PlaneBasis, forces: AxialForces, spectrum: Spectrum[StabilityMatrix] | None, elements: int
) -> None:
    structure = basis.kinematics.structure
    names = structure.member_ids(structure.beam & compressed(structure, forces))
    if spectrum is not None and names and not len(spectrum.factors):
        raise ModelError(
            f"With {elements} element{'s' * (elements > 1)} per member, member '{names[0]}' has no way to "
            "bow, though it is compressed. Use more elements, or the exact method.",
            members=names,
        )


def _too_coarse(spectrum: Spectrum[StabilityMatrix] | None, elements: int) -> list[Finding]:
    if spectrum is None or not len(spectrum.factors):
        return []
    structure, forces, factor = spectrum.pencil.structure, spectrum.pencil.forces, spectrum.factors[-1]
    force = np.maximum(abs(forces.least(1, factor)), abs(forces.mean[0] + factor * forces.mean[1]))
    u = structure.length / elements * np.sqrt(force / (structure.E * structure.I))
    coarse = structure.beam & (u**4 / 720 > 0.005)  # the cubic element's error in a sine wave
    limit, member = shear_limit(structure, forces)
    coarse[member] |= factor > limit
    if not coarse.any():
        return []
    message = (
        f"{elements} element{'s' * (elements > 1)} per member is too coarse for the highest mode listed: "
    )
    return [
        Finding(
            message + "finite-element factors err on the unsafe side.",
            members=structure.member_ids(coarse),
            severity=Severity.UNSAFE,
            headline="The elements are too coarse",
        )
    ]
