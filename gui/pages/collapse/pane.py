"""Beside the canvas: the curve with its slider, and the stresses in one section."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QPalette, QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QSlider, QWidget

from ....core.units.quantities import Quantity, format_quantity
from ...drawing.results.yielding import describe_stage
from ...widgets.basic import Line, column, flat_button, holder, row
from .controller import CollapseController
from .curve import CollapseCurve
from .section import SectionPanel

_PLAY_MS = 5000  # for the whole path


class CollapsePane(QWidget):
    def __init__(self, controller: CollapseController) -> None:
        super().__init__()
        self._controller = controller
        self.curve, self.section, self.stage = CollapseCurve(), SectionPanel(), Line()
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setPageStep(3)
        self.slider.setAccessibleName("Point on the path to collapse")
        self.play = flat_button("", "Load the frame to collapse", "mdi6.play", checkable=True)
        heading = row(self.stage, margins=(8, 4, 0, 0))
        scrubber = row(self.play, (self.slider, 1), margins=(4, 0, 4, 2))
        self._layout = row(
            (holder(column(heading, (self.curve, 1), scrubber, spacing=0)), 3),
            (self.section, 2),
            spacing=0,
        )
        self.setLayout(self._layout)
        self.setMinimumSize(300, 220)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self._player = QTimer(self)
        self._player.timeout.connect(self._advance)
        self.play.toggled.connect(self._play)
        self.slider.valueChanged.connect(controller.go_to)
        self.slider.actionTriggered.connect(lambda: self.play.setChecked(False))
        self.curve.point_picked.connect(self.scrub)

    def refresh(self) -> None:
        controller, result = self._controller, self._controller.result
        live, index = result is not None and controller.current, controller.index
        self.curve.show_path(result, stale=not live)
        self.curve.mark(tuple(self.curve.points[index]) if live else None)
        self.section.show_section(result, index, controller.cut)
        for widget in (self.slider, self.play, self.section):
            widget.setEnabled(live)
        if not (result and live):
            self.play.setChecked(False)
            self.stage.say("Out of date" if result else controller.why_no_value().headline, "warning")
            return
        self.slider.blockSignals(True)
        self.slider.setMaximum(len(result.points) - 1)
        self.slider.setValue(index)
        self.slider.blockSignals(False)
        moved = format_quantity(
            abs(result.points[index].displacement), Quantity.DISPLACEMENT, result.frame.units
        )
        self.stage.say(f"{describe_stage(result, index)}; deflection {moved}", "")

    def scrub(self, index: int) -> None:
        """As the slider does, which then takes the arrow keys."""
        self.play.setChecked(False)
        self._controller.go_to(index)
        self.slider.setFocus()

    def resizeEvent(self, event: QResizeEvent) -> None:
        wide = self.width() > self.height()
        self._layout.setDirection(
            QBoxLayout.Direction.LeftToRight if wide else QBoxLayout.Direction.TopToBottom
        )

    def _play(self, playing: bool) -> None:
        """From no load, unless it was paused on the way."""
        controller = self._controller
        if not (playing and controller.result):
            self._player.stop()
            return
        if controller.index >= controller.result.peak:
            controller.go_to(0)
        self._player.start(min(_PLAY_MS // len(controller.result.points), 300))

    def _advance(self) -> None:
        self._controller.go_to(self._controller.index + 1)
        if self._controller.index >= self.slider.maximum():
            self.play.setChecked(False)
