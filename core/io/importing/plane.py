"""Finding the plane that the lines lie in."""

import numpy as np

from ...errors import FileError
from ...units.quantities import format_number

PLANES = {"xy": (0, 1), "xz": (0, 2), "yz": (1, 2), "zy": (2, 1)}  # across, then up
_FLAT = 1e-3  # of the frame's size


def flattened(
    points: np.ndarray, outline: np.ndarray, plane: str | None
) -> tuple[np.ndarray, str, list[str]]:
    """`points` (..., 3) as (..., 2), the plane, and warnings. `outline` (n, 3) lies on the lines.

    Lines that lie in no one plane are refused, unless `plane` says what to project them on.
    """
    spans = np.ptp(outline, axis=0)
    depths = {name: spans[3 - sum(axes)] for name, axes in PLANES.items()}
    flat = [name for name, depth in depths.items() if depth <= _FLAT * spans.max()]
    if plane is None and not flat:
        return _upright(points, outline), "upright", ["The frame stands askew in plan; x now runs along it."]
    chosen = plane or flat[0]
    warnings = []
    if depths[chosen] > 1e-9 * spans.max():
        warnings.append(
            f"The lines are up to {format_number(depths[chosen])} apart across the {chosen.upper()} plane, "
            "and were flattened onto it." + " Lines behind one another now coincide." * (chosen not in flat)
        )
    return points[..., PLANES[chosen]], chosen, warnings


def _upright(points: np.ndarray, outline: np.ndarray) -> np.ndarray:
    spans = np.ptp(outline, axis=0)
    longer = outline[:, spans[:2].argmax()]
    start, end = outline[longer.argmin(), :2], outline[longer.argmax(), :2]
    along = (end - start) / np.hypot(*(end - start))
    if np.ptp((outline[:, :2] - start) @ (-along[1], along[0])) > _FLAT * spans.max():
        sizes = ", ".join(f"{format_number(span)} in {axis}" for span, axis in zip(spans, "XYZ", strict=True))
        raise FileError(
            f"This is a 3D model: its lines span {sizes}, and lie in no level or upright plane. "
            "Sidesway analyses plane frames. Choose the layers of one frame, or a plane to project it on."
        )
    return np.stack([(points[..., :2] - start) @ along, points[..., 2]], axis=-1)
