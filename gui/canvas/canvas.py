"""The canvas as the window sees it: a view, its tools with their options, and its commands."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QPoint, QRectF, Signal
from PySide6.QtGui import QHideEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from ...core.model.edits.geometry import joints_of
from ...core.model.geometry.points import Point
from ...core.units.quantities import format_number
from ..base.commands import Command
from ..base.document import Document, Selection
from ..drawing.overlay import Overlay
from ..widgets.basic import column
from .stage import Pointer, Stage
from .tool import Tool, Toolbox
from .view import View

_SECTION_SWITCHES = (
    ("names", "Section Names", "Shift+N", "mdi6.format-text", "Write each member's section along it"),
    ("colours", "Colour by Section", "C", "mdi6.palette-outline", "Give each section a colour of its own"),
    ("depth", "True Depth", "D", "mdi6.arrow-expand-vertical", "Draw members at the depth of their sections"),
)


class Canvas(QWidget):
    hint_changed = Signal(str)
    cursor_moved = Signal(str)  # the pointer's coordinates; empty when it is elsewhere
    commands_changed = Signal()
    sections_shown = Signal(object)  # the SectionView that the user chose
    context_menu_requested = Signal(QPoint)  # in global coordinates

    def __init__(self, document: Document, make_tools: Callable[[Stage], Toolbox]) -> None:
        super().__init__()
        self.document = document
        self.stage = Stage(document, self)
        toolbox = make_tools(self.stage)
        self._select, self._member, self._delete = toolbox.select, toolbox.member, toolbox.delete
        self._tools = [self._select, self._member, *toolbox.others]
        self._strips = {tool: tool.options for tool in self._tools if tool.options}
        self._view = View(self.stage, self._select, self)
        self.playing = True
        self._hint = ""
        self.setLayout(column(self._view))
        self.setMinimumSize(320, 240)
        self.setFocusProxy(self._view)
        for strip in self._strips.values():
            strip.float_over(self)
            strip.edited.connect(self._show_tool)
            strip.covers.connect(self._note_strips)
        self._view.pointed.connect(self._pointed)
        self._view.escaped.connect(self._escaped)
        self._view.right_clicked.connect(self._right_clicked)
        document.changed.connect(self._document_changed)
        document.selection_changed.connect(self._document_changed)
        document.drawn_changed.connect(self._document_changed)
        document.replaced.connect(self._start)
        self._start()

    def hint(self) -> str:
        return self._view.tool.hint()

    def commands(self) -> list[Command]:
        document = self.document
        return [
            *(
                Command(
                    f"tool_{tool.name.lower()}",
                    tool.name,
                    partial(self._use, tool),
                    "Draw",
                    tool.shortcut,
                    tool.icon,
                    tool.tip,
                    toolbar=True,
                    checked=partial(self._is_using, tool),
                )
                for tool in self._tools
            ),
            Command(
                "delete",
                "Delete",
                self._delete,
                "Edit",
                "Del",
                "mdi6.delete-outline",
                "Delete the selection and what depends on it",
                enabled=lambda: bool(document.selection),
            ),
            Command(
                "select_all",
                "Select All",
                self._select_all,
                "Edit",
                "Ctrl+A",
                "mdi6.select-all",
                enabled=lambda: bool(document.frame.nodes),
            ),
            Command(
                "fit",
                "Fit",
                self.fit,
                "View",
                "F",
                "mdi6.fit-to-screen-outline",
                "Show the whole frame",
                toolbar=True,
            ),
            Command(
                "zoom_in",
                "Zoom In",
                partial(self._zoom, 1.4),
                "View",
                "+; Ctrl++",
                "mdi6.magnify-plus-outline",
            ),
            Command(
                "zoom_out",
                "Zoom Out",
                partial(self._zoom, 1 / 1.4),
                "View",
                "-; Ctrl+-",
                "mdi6.magnify-minus-outline",
            ),
            self._switch("grid", "Grid", "show_grid", "G", "mdi6.grid", "Show the grid and its coordinates"),
            self._switch(
                "snap", "Snap to Grid", "snap_to_grid", "Shift+G", "mdi6.magnet", "Draw on the grid"
            ),
            self._switch(
                "labels", "Labels", "show_names", "N", "mdi6.label-outline", "Name joints and members"
            ),
            *(self._section_switch(*each) for each in _SECTION_SWITCHES),
            Command(
                "factored_loads",
                "Factored Loads",
                lambda: document.draw_combination(not document.drawn_combination),
                "View",
                "Shift+L",
                tip="Draw the loads of the combination that is analysed, instead of one load case",
                enabled=lambda: bool(document.combination),
                checked=lambda: bool(document.drawn_combination),
            ),
        ]

    def fit(self) -> None:
        self.stage.fit()

    def restyle(self) -> None:
        """Draw everything anew in the colours of the theme."""
        for strip in self._strips.values():
            strip.restyle()
        self._view.redraw()

    def cursor_point(self) -> Point | None:
        """Where a click would land, or None while the pointer is elsewhere."""
        pointer = self._view.tool.pointer
        return pointer and self._view.tool.snap(pointer).point

    def use_once(self, tool: Tool) -> None:
        """Use `tool` until it signals `ended`, then delete it and go back to the tool in use."""
        self._view.tool.cancel()
        back = self._view.tool

        def end() -> None:
            if self._is_using(tool):
                self._use(back)
            tool.deleteLater()

        tool.ended.connect(end)
        self._use(tool)

    def to_screen(self, x: float, y: float) -> QPoint:
        """A model point in the pixels of `viewport()`."""
        return QPoint(*np.rint(self.stage.camera.to_screen((x, y))).clip(-1e6, 1e6).astype(int).tolist())

    def viewport(self) -> QWidget:
        return self._view.viewport()

    def show_shape(
        self, shape: np.ndarray | None, one_way: bool = False, joints: np.ndarray | None = None
    ) -> None:
        """Draw displacements (members, points, 2), largest component 1, until the frame changes.

        A shape that is `one_way` does not swing to the other side. Rigid arms need the `joints`' moves.
        """
        self.stage.scene.set_shape(shape, joints)
        self.stage.scene.one_way = one_way
        self._animate()
        self._view.redraw()

    def show_overlays(self, *overlays: Overlay, reach: np.ndarray | None = None) -> None:
        """Draw these in place of any others, until the frame changes. The view makes room for `reach`."""
        self.stage.scene.overlays = overlays
        self.stage.make_room_for(np.zeros((0, 2)) if reach is None else reach)
        self._view.redraw()

    def clear_results(self) -> None:
        """Take the shape, the overlays and the slack ties off the frame."""
        self.show_shape(None)
        self.show_overlays()
        self.set_slack(())

    def set_playing(self, playing: bool) -> None:
        self.playing = playing
        self._animate()

    def set_amplitude(self, amplitude: float) -> None:
        """From 0 to 1."""
        self._view.amplitude = amplitude
        self._view.refresh()

    def set_slack(self, ids: Iterable[str], lifted: Iterable[str] = ()) -> None:
        """Draw these ties as slack, and these joints' supports as lifted, until the frame changes."""
        self.stage.scene.lifted = tuple(lifted)
        self.stage.scene.slack = self.stage.scene.figure.member_rows(ids)
        self._view.redraw()

    def point_at(self, nodes: Iterable[str] = (), members: Iterable[str] = ()) -> None:
        """Mark objects until the frame changes, and bring them into view unless the user is drawing."""
        scene, frame = self.stage.scene, self.document.frame
        scene.marked = Selection(frozenset(nodes), frozenset(frame.member_index.keys() & set(members)))
        rows = scene.figure.node_rows(joints_of(frame, scene.marked.nodes, scene.marked.members))
        if len(rows) and not self._view.tool.busy():
            ends = scene.figure.chords[scene.figure.member_rows(scene.marked.members)].reshape(-1, 2)
            self.stage.bring_into_view(np.concatenate([frame.coordinates[rows], ends]))
        self._view.redraw()

    def resizeEvent(self, event: QResizeEvent) -> None:
        for strip in self._strips.values():
            strip.wrap()

    def showEvent(self, event: QShowEvent) -> None:
        self._animate()

    def hideEvent(self, event: QHideEvent) -> None:
        self._view.animation.run(False)

    def _animate(self) -> None:
        self._view.animation.run(self.playing and self.isVisible() and self.stage.scene.shape is not None)

    def _start(self) -> None:
        self._view.tool.cancel()
        self._use(self._select if self.document.frame.nodes else self._member)

    def _is_using(self, tool: Tool) -> bool:
        return self._view.tool is tool

    def _use(self, tool: Tool) -> None:
        self._view.entry.dismiss()
        old, self._view.tool = self._view.tool, tool
        self._view.probing = tool is self._select
        if old is not tool:
            old.cancel()
            tool.pointer = old.pointer
        tool.start()
        for owner, strip in self._strips.items():
            strip.setVisible(owner is tool)
        self._view.setFocus()
        self._view.show_cursor()
        self._show_tool()
        self.commands_changed.emit()

    def _note_strips(self) -> None:
        shown = (strip for strip in self._strips.values() if strip.isVisible())
        self.stage.covered = [QRectF(strip.geometry()).adjusted(-2, -2, 2, 2) for strip in shown]
        self._view.redraw()

    def _escaped(self) -> None:
        if self._is_using(self._select):
            self.document.select(Selection())
        self._use(self._select)

    def _right_clicked(self, pointer: Pointer) -> None:
        if not self._is_using(self._select):
            return
        hit, _ = self.stage.under(pointer)
        if not self.document.selection.contains(hit):
            self.document.select(hit)
        self.context_menu_requested.emit(self.viewport().mapToGlobal(QPoint(*map(int, pointer.pixel))))

    def _select_all(self) -> None:
        frame = self.document.frame
        self.document.select(Selection(frozenset(frame.node_index), frozenset(frame.member_index)))

    def _zoom(self, factor: float) -> None:
        self.stage.look(self.stage.camera.zoomed(factor, self.stage.camera.size / 2))

    def _switch(self, name: str, text: str, flag: str, shortcut: str, icon: str, tip: str) -> Command:
        def toggle() -> None:
            setattr(self.stage, flag, not getattr(self.stage, flag))
            self._view.redraw()
            self.commands_changed.emit()

        return Command(
            name, text, toggle, "View", shortcut, icon, tip, checked=lambda: getattr(self.stage, flag)
        )

    def _section_switch(self, key: str, text: str, shortcut: str, icon: str, tip: str) -> Command:
        def shown() -> bool:
            return getattr(self.stage.view, key)

        def toggle() -> None:
            self.stage.show_sections(replace(self.stage.view, **{key: not shown()}))
            self.sections_shown.emit(self.stage.view)
            self.commands_changed.emit()

        return Command(f"section_{key}", text, toggle, "View", shortcut, icon, tip, True, checked=shown)

    def _document_changed(self) -> None:
        self._animate()
        self._show_tool()
        self.commands_changed.emit()

    def _pointed(self, pointer: Pointer | None) -> None:
        self._show_tool()
        text = ""
        if point := pointer and self.cursor_point():
            x, y = (format_number(value, 9) for value in point)
            length = self.document.frame.units.length
            text = f"x {x} {length}   y {y} {length}"
        self.cursor_moved.emit(text)

    def _show_tool(self) -> None:
        self._view.refresh()
        if (hint := self.hint()) != self._hint:
            self._hint = hint
            self.hint_changed.emit(hint)
