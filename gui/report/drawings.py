"""The canvas's drawings on paper, with dimensions."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

import numpy as np
from msgspec.structs import replace
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from ...core.analyses.buckling.mode import Mode
from ...core.analyses.check.result import CheckResult
from ...core.analyses.collapse.result import CollapseResult
from ...core.analyses.lateral.frame.mechanism import SpatialMechanism
from ...core.analyses.lateral.frame.shape import SpatialShape
from ...core.analyses.motion.result import VibrationMode
from ...core.analyses.static.diagrams import points_for
from ...core.analyses.static.envelope import Envelope
from ...core.analyses.static.result import StaticResult
from ...core.model.combinations import find_combination
from ...core.model.frame import Frame
from ...core.units.quantities import format_number
from ..base.document import Selection
from ..drawing.figure import Figure
from ..drawing.painting.camera import Camera
from ..drawing.painting.sheet import Sheet
from ..drawing.results.overlay import ResponseOverlay
from ..drawing.results.response import Response, ResponseRequest, SampledResult, View
from ..drawing.results.utilisation import Utilisations
from ..drawing.results.yielding import Yielding, drawn_reach
from ..drawing.scene import Scene
from ..drawing.section_view import PLAIN_VIEW, SectionView
from ..drawing.spatial.scene import SpatialScene
from ..drawing.symbols.legend import legend_entries, legend_height
from ..widgets.theme import LIGHT
from .layout.blocks import Drawing

_AMPLITUDE = 0.5
_STRIP = 58  # at the left and the bottom, for dimensions
_SYMBOLS = (90, 40)  # the margins that supports and names need
_LOADS = (110, 85)  # and loads with their labels
_KEY = 50  # at the top of a result, for what it says of itself
_FINEST = 1.45  # at which labels come out at 5 points
_ROOMY = 95  # the length of a member that has room for its name
_TALLEST, _CLOSER = 1000, 320
_FEW_JOINTS, _FEW_MEMBERS = 16, 8


def is_small(frame: Frame) -> bool:
    """Whether a diagram's labels find room in half a page's width."""
    return len(frame.members) <= _FEW_MEMBERS or is_upright(frame)


def is_upright(frame: Frame) -> bool:
    """Whether it is so slim that half a page's width will do."""
    across, up = np.ptp(frame.coordinates, axis=0)
    return bool(across <= 0.3 * up) and len(frame.nodes) <= _FEW_JOINTS


def model_drawing(frame: Frame, caption: str, view: SectionView = PLAIN_VIEW) -> Drawing:
    """With names, lateral restraints, dimensions, and a legend of its symbols and sections."""
    figure = Figure(replace(frame, load_cases=(), combinations=()), None, view=view)
    scene = Scene(figure)

    def legend(width: int) -> int:
        return (
            legend_height(figure, None, width - _STRIP) if legend_entries(figure, None, view.colours) else 0
        )

    def paint(painter: QPainter, width: int, height: int) -> None:
        fineness = _fineness(scene, width, height - legend(width), 180)
        width, height = _refine(painter, width, height, fineness)
        above = height - legend(width)
        camera = Camera(width=width - _STRIP, height=above - _STRIP).fitted(figure.points, _SYMBOLS)
        joints = camera.to_screen(frame.coordinates) + np.array([_STRIP, 0])
        sheet = _sheet(painter, Camera(width=width, height=above))
        for axis in (0, 1):
            _dimension(sheet, frame.coordinates[:, axis], joints, axis)
        painter.translate(_STRIP, 0)
        covered = []
        if above < height:  # the drawing runs on under the dimensions, for its legend
            covered = [QRectF(0, camera.height, width, _STRIP)]
            camera = camera.with_height(height)
        _paint(scene, _sheet(painter, camera), names=True, covered=covered)

    def height(width: int) -> int:
        frame_alone = _height(figure.points, np.add(_SYMBOLS, _STRIP / 2), _tallest(frame) + _STRIP, width)
        return min(frame_alone + legend(width), max(frame_alone, _TALLEST + _STRIP))

    return Drawing(caption, paint, height)


def load_drawing(frame: Frame, case: str, caption: str) -> Drawing:
    cases = tuple(item for item in frame.load_cases if item.id == case)
    scene = Scene(Figure(replace(_unrestrained(frame), load_cases=cases, combinations=()), case))
    return _plain(scene, np.array(_LOADS), caption, names=False)


def named_drawing(frame: Frame, marked: Selection, caption: str) -> Drawing:
    """As `model_drawing`, but smaller for having no dimensions."""
    scene = Scene(Figure(replace(frame, load_cases=(), combinations=()), None))
    scene.marked = marked
    return _plain(scene, np.array([45, 34]), caption, names=True)


def failure_drawing(frame: Frame, load: str, marked: Selection, caption: str) -> Drawing:
    """The place of a failure, under the factored loads of its combination."""
    scene = Scene(Figure(_unrestrained(frame), None, find_combination(frame, load)))
    scene.marked = marked
    return _plain(scene, np.array([70, 105]), caption, names=False, fineness=_FINEST)


def _plain(scene: Scene, margin: np.ndarray, caption: str, *, names: bool, fineness: float = 1.0) -> Drawing:
    frame, points = scene.figure.frame, scene.figure.points
    scene.explains_symbols = False

    def paint(painter: QPainter, width: int, height: int) -> None:
        needed = max(_fineness(scene, width, height, 2 * margin), fineness)
        width, height = _refine(painter, width, height, needed)
        camera = Camera(width=width, height=height).fitted(points, tuple(margin))
        _paint(scene, _sheet(painter, camera), names=names)

    return Drawing(caption, paint, partial(_height, points, margin / fineness, _tallest(frame)))


def mode_drawing(frame: Frame, mode: Mode | VibrationMode, slack: Sequence[str], caption: str) -> Drawing:
    scene = _unloaded(frame, slack)
    scene.set_shape(mode.shape(points_for(len(frame.members))), mode.nodes)
    scene.lifted, points = mode.lifted, scene.figure.points
    if scene.shape is not None:
        share = np.linspace(0, 1, scene.shape.shape[1])
        bent = np.stack([1 - share, share], axis=1) @ scene.figure.chords + _AMPLITUDE * scene.shape
        points = np.vstack([points, bent.reshape(-1, 2), frame.coordinates + _AMPLITUDE * scene.joint_moves])

    def paint(painter: QPainter, width: int, height: int) -> None:
        _paint(scene, _sheet(painter, Camera(width=width, height=height).fitted(points, 45)), names=False)

    return Drawing(caption, paint, partial(_height, points, np.array([45, 45]), 420))


def spatial_drawings(movement: SpatialShape, caption: str) -> list[Drawing]:
    """A mode out of the plane in 3D, and then a closer view if the buckle is a small part of the frame."""
    scene = SpatialScene(movement)
    closer = Drawing("The same, closer.", partial(scene.paint, buckle=True), lambda _: _CLOSER)
    return [Drawing(caption, scene.paint, scene.height), *[closer] * scene.is_local()]


def mechanism_drawing(mechanism: SpatialMechanism) -> Drawing:
    scene = SpatialScene(mechanism.movement, mechanism.missing)
    return Drawing(
        "The free movement out of the plane, and the restraints that it lacks.", scene.paint, scene.height
    )


def response_drawing(second: StaticResult, first: StaticResult, view: View, caption: str) -> Drawing | None:
    """Second order beside first. None for a diagram that is zero everywhere."""
    # A drawing waits until all pages are laid out, so it must not keep the analysis.
    sampled, beside = (SampledResult(result, view).arrays_only() for result in (second, first))
    if not (view == "shape" or sampled.trace.size):
        return None
    return _overlaid(Response(second.frame, ResponseRequest(view), [sampled], beside), sampled.slack, caption)


def envelope_drawing(envelope: Envelope, view: View, caption: str) -> Drawing:
    return _overlaid(Response.of_envelope(envelope, view), (), caption)


def _overlaid(response: Response, slack: Sequence[str], caption: str) -> Drawing:
    frame, shaped = response.frame, response.request.view == "shape"
    scene = _unloaded(frame, slack)
    scene.overlays = [ResponseOverlay(response, reactions=shaped)]
    reach = 0.06 * scene.figure.extent  # diagrams stand off the members
    points = np.vstack([scene.figure.points - reach, scene.figure.points + reach])
    margin = np.array([70, 50 if shaped else 25])

    def paint(painter: QPainter, width: int, height: int) -> None:
        for_the_key = min(520 / width, _FINEST)
        fineness = max(_fineness(scene, width, height, 170), for_the_key)
        width, height = _refine(painter, width, height, fineness)
        camera = Camera(width=width, height=height).fitted(points, np.add(margin, (0, _KEY / 2)))
        _paint(scene, _sheet(painter, camera.panned(np.array([0, _KEY / 2]))), names=False)

    return Drawing(caption, paint, partial(_height, points, np.add(margin, (0, _KEY / 2)), _tallest(frame)))


def collapse_drawing(result: CollapseResult, caption: str) -> Drawing:
    """At the highest load, with its yield and hinges."""
    scene = _unloaded(result.frame, result.slack)
    scene.overlays = [Yielding(result, result.peak)]
    points, margin = drawn_reach(result, scene.figure), np.array([60, 35 + _KEY])

    def paint(painter: QPainter, width: int, height: int) -> None:
        camera = Camera(width=width, height=height).fitted(points, tuple(margin))
        _paint(scene, _sheet(painter, camera.panned(np.array([0, _KEY]))), names=True)

    return Drawing(caption, paint, partial(_height, points, margin, max(_tallest(result.frame), 480)))


def utilisation_drawing(result: CheckResult, caption: str) -> Drawing:
    scene = _unloaded(result.frame, ())
    scene.overlays = [Utilisations(result)]
    points, margin = scene.figure.points, np.array([60, 30 + _KEY / 2])

    def paint(painter: QPainter, width: int, height: int) -> None:
        width, height = _refine(painter, width, height, _fineness(scene, width, height, 170))
        camera = Camera(width=width, height=height).fitted(points, tuple(margin))
        _paint(scene, _sheet(painter, camera.panned(np.array([0, _KEY / 2]))), names=True)

    return Drawing(caption, paint, partial(_height, points, margin, max(_tallest(result.frame), 380)))


def _tallest(frame: Frame) -> int:
    """Three to a page for a low frame and else two, unless the frame needs the room."""
    if len(frame.nodes) > 30:
        return _TALLEST
    across, up = np.ptp(frame.coordinates, axis=0)
    return 320 if across >= 2 * up else 480


def _fineness(scene: Scene, width: int, height: int, margins: np.ndarray | int) -> float:
    """How much smaller symbols and labels must be to find room. A crowded frame would lose its names."""
    extent = np.ptp(scene.figure.frame.coordinates, axis=0)
    short = np.quantile(scene.figure.lengths, 0.15) if len(scene.figure.lengths) else 0
    needed = extent * _ROOMY / (short or np.inf) + margins
    return float(np.clip((needed / (width, height)).max(), 1, _FINEST))


def _refine(painter: QPainter, width: int, height: int, fineness: float) -> tuple[int, int]:
    painter.scale(1 / fineness, 1 / fineness)
    return int(width * fineness), int(height * fineness)


def _unrestrained(frame: Frame) -> Frame:
    """Lateral restraints play no part in the plane, and would hide loads and results."""
    members = tuple(replace(member, lateral_restraints=()) for member in frame.members)
    return replace(frame, members=members, restraints=None)


def _unloaded(frame: Frame, slack: Sequence[str]) -> Scene:
    scene = Scene(Figure(replace(_unrestrained(frame), load_cases=(), combinations=()), None))
    scene.slack, scene.explains_symbols = scene.figure.member_rows(slack), False
    return scene


def _height(points: np.ndarray, margin: np.ndarray, tallest: int, width: int) -> int:
    across, up = np.ptp(points, axis=0)
    needed = (width - 2 * margin[0]) * up / across if across else tallest
    return int(np.clip(needed + 2 * margin[1], 3 * margin[1], tallest))


def _sheet(painter: QPainter, camera: Camera) -> Sheet:
    sheet = Sheet(painter, camera)
    sheet.colours = LIGHT
    return sheet


def _paint(scene: Scene, sheet: Sheet, *, names: bool, covered: Sequence[QRectF] = ()) -> None:
    scene.draw_frame(sheet, Selection())
    scene.highlight(sheet, scene.marked, LIGHT.error, 4)  # the canvas's wash alone is lost in print
    scene.draw_shape(sheet, _AMPLITUDE)
    scene.draw_symbols(sheet, names=names, amplitude=_AMPLITUDE, covered=covered)


def _dimension(sheet: Sheet, values: np.ndarray, joints: np.ndarray, axis: int) -> None:
    """A chain between the joints' coordinates, as many as have room for their text, and the overall size."""
    values, first = np.unique(values, return_index=True)
    places = joints[first, axis]
    metrics, last = sheet.painter.fontMetrics(), len(values) - 1
    if abs(places[last] - places[0]) < 1:
        return

    def text(one: int, other: int) -> str:
        return format_number(values[other] - values[one], 5)

    def fits(one: int, other: int) -> bool:
        return abs(places[other] - places[one]) >= metrics.horizontalAdvance(text(one, other)) + 6

    chain = [0]
    for index in range(1, last):
        if fits(chain[-1], index) and fits(index, last):
            chain.append(index)
    chains = [[*chain, last], [0, last]] if len(chain) > 1 else [[0, last]]
    for row, stations in enumerate(chains):
        off = _SYMBOLS[1 - axis] + 10 + 28 * row
        level = joints[:, 1].max() + off if axis == 0 else joints[:, 0].min() - off
        level = float(np.clip(level, 20, sheet.camera.size[1 - axis] - 8))
        ticks = np.column_stack([places[stations], np.full(len(stations), level)])
        strokes = [
            ticks[None, [0, -1]],
            ticks[:, None] + [(-3, 3), (3, -3)],
            ticks[:, None] + [(0, -7), (0, 7)],
        ]
        sheet.lines(np.concatenate(strokes)[..., :: 1 - 2 * axis], LIGHT.muted, 0.8)
        for one, other in pairwise(stations):
            middle, label = float(places[one] + places[other]) / 2, text(one, other)
            sheet.painter.save()
            sheet.painter.translate(QPointF(level, middle) if axis else QPointF(middle, level))
            sheet.painter.rotate(-90 * axis)
            sheet.pen(LIGHT.text)
            sheet.painter.drawText(QPointF(-metrics.horizontalAdvance(label) / 2, -4), label)
            sheet.painter.restore()
