"""The buckling analysis of the open model, kept up to date."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Signal

from ....core.analyses.buckling.result import BucklingResult, Mode
from ....core.analyses.buckling.survey import lowest_sway_factor
from ....core.model.frame import Frame
from ....core.presentation.wording import Statement, next_step
from ...base.document import Document
from ..live import Live
from .solution import Options, Solution, is_large, solve


class Analysis(QObject):
    started = Signal()  # the last result no longer belongs to the model
    changed = Signal()  # another result, error or mode, or one that has become outdated

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.options = Options()
        self.automatic = True  # solve after every change
        self.in_front = True  # its page; otherwise a change only outdates the result
        self.live = Live(self)
        self.sway = Live(self, secondary=True)  # a SwayFactor, sought only when no listed mode sways
        self.detail = Live(self)  # the shape and figures of a large frame's mode, when another is chosen
        self._wanted_mode = 0
        self._asked: tuple[Frame, str | None, Options] = (document.frame, document.load, self.options)
        self._settled: Solution | None = None  # the last that was of a model at rest
        self._before: Solution | None = None  # what that was when the last edit or drag began
        self.live.changed.connect(self._follow_result)
        self.detail.runner.finished.connect(self.changed)
        document.changing.connect(self._follow_frame)
        document.load_changed.connect(self._follow_load)
        document.replaced.connect(self._start_afresh)

    @property
    def solution(self) -> Solution | None:
        return self.live.value if isinstance(self.live.value, Solution) else None

    @property
    def result(self) -> BucklingResult | None:
        """By the chosen method. It may be old: see `live`."""
        return self.solution and self.solution.chosen

    @property
    def mode_index(self) -> int:
        return min(self._wanted_mode, len(self.result.modes) - 1) if self.result else -1

    @property
    def mode(self) -> Mode | None:
        return self.result.modes[self.mode_index] if self.result and self.result.modes else None

    @property
    def shape(self) -> np.ndarray | None:
        """Of `mode`. None until it and the mode's member figures can be had without a wait."""
        if not (self.solution and self.mode):
            return None
        if is_large(self.solution.exact.frame):
            return self.solution.shapes.get(self.mode_index)
        return self.solution.prepare(self.mode_index)

    @property
    def at_rest(self) -> bool:
        """Whether the result is current and no drag goes on: the time for secondary jobs."""
        return self.live.current and not self._document.previewing

    @property
    def waiting(self) -> bool:
        """Whether there will be no current result until the user asks for one."""
        return not (self.live.current or self.live.runner.busy)

    @property
    def catching_up(self) -> bool:
        return self._document.previewing and self.live.runner.busy

    @property
    def change(self) -> tuple[float, float] | None:
        """The lowest factor before the last edit or drag, and now, by one method."""
        before, now = self._before, self.solution
        if not (before and now and before.exact.load == now.exact.load):
            return None
        old, new = (before.fe, now.fe) if now.fe else (before.exact, now.exact)
        return (old.modes[0].factor, new.modes[0].factor) if old and new and old.modes and new.modes else None

    @property
    def next_step(self) -> Statement | None:
        """What the model still lacks. While it lacks anything, refusals and warnings would only alarm."""
        return next_step(self._document.frame, self._document.load, refused=self.live.error is not None)

    def choose_mode(self, index: int) -> None:
        if index != self.mode_index and self.result and 0 <= index < len(self.result.modes):
            self._wanted_mode = index
            self._prepare_mode()
            self.changed.emit()

    def set_options(self, **changes: Any) -> None:
        options = replace(self.options, **changes)
        if options != self.options:
            self.options = options
            self._before = self._settled = None
            self._ask()

    def set_in_front(self, in_front: bool) -> None:
        self.in_front = in_front
        if in_front and self.automatic and self.waiting:
            self.solve()
        elif not in_front and self.live.runner.busy:
            self.live.suspend()
        self.changed.emit()

    def toggle_automatic(self) -> None:
        self.automatic = not self.automatic
        if self.automatic and self.in_front and self.waiting:
            self.solve()
        self.changed.emit()

    def solve(self) -> None:
        self._asked = self._question()
        self.sway.expire()
        self.detail.expire()
        submit = self.live.follow if self._document.previewing else self.live.submit
        was_waiting = self.waiting
        submit(partial(solve, *self._asked, self._wanted_mode))
        if not is_large(self._document.frame):
            # One repaint then shows the edit with its result. Side by side, each slows the other severalfold.
            self.live.runner.linger()
        self.started.emit()
        if was_waiting:
            self.changed.emit()

    def _question(self) -> tuple[Frame, str | None, Options]:
        """A drag is followed by the exact method alone, which is the quicker."""
        options = Options(self.options.modes) if self._document.previewing else self.options
        return self._document.frame, self._document.load, options

    def _ask(self) -> None:
        if self.automatic and self.in_front:
            self.solve()
            return
        self._asked = self._question()
        self.sway.expire()
        self.live.suspend()
        self.started.emit()

    def _follow_frame(self) -> None:
        question = self._question()
        if question[0] is not self._asked[0]:
            self._before = self._settled
        elif question == self._asked and not self.waiting:  # a drag has ended where it last was
            self.live.runner.hurry()
            self._follow_result()
            return
        self._ask()

    def _follow_load(self) -> None:
        if self._document.load != self._asked[1]:
            self._before = self._settled = None
            self._ask()

    def _start_afresh(self) -> None:
        self._wanted_mode = 0
        self._before = self._settled = None
        self.live.clear()
        self.sway.clear()
        self._ask()

    def _prepare_mode(self) -> None:
        solution, index = self.solution, self.mode_index
        if solution and self.mode and self.shape is None:
            self.detail.submit(lambda _progress: solution.prepare(index))

    def _follow_result(self) -> None:
        if self.at_rest:
            self._settled, result = self.solution, self.result
            self._prepare_mode()
            if result and result.modes and all(mode.kind != "sway" for mode in result.modes):
                self.sway.submit(partial(lowest_sway_factor, result))
            else:
                self.sway.clear()
        self.changed.emit()
