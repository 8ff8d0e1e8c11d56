"""The results panel: the ladder, over the page that shows the chosen failure or view, over the warnings."""

from functools import partial
from typing import Any, TypeVar

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QAbstractButton, QApplication, QSizePolicy, QStackedWidget, QWidget

from ..base.commands import Command
from ..canvas import Canvas
from ..widgets.basic import column, flat_button, row
from ..widgets.drawer import Drawer
from ..widgets.status_bar import StatusBar
from .findings import Findings
from .framework.controller import Controller, Scheduler
from .framework.page import Context, DrawerTable, ResultPage
from .framework.topic_page import TopicPage
from .ladder.card import Ladder
from .ladder.navigator import Navigator
from .ladder.table import CombinationTable
from .place.page import PlacePage
from .registry import PAGES

Page = TypeVar("Page", bound=ResultPage)


class Results(QWidget):
    commands_changed = Signal()

    def __init__(self, canvas: Canvas, drawer: Drawer, status: StatusBar) -> None:
        super().__init__()
        self._canvas, self._drawer, self._status = canvas, drawer, status
        self.scheduler = Scheduler(canvas.document, self)
        self.scheduler.added.connect(self._show_progress)
        self.context = context = Context(self.scheduler, canvas)
        context.pages += [kind(context) for kind in PAGES]
        self.pages = {page.name: page for page in context.pages}
        self.front = context.pages[0]
        self.findings = Findings(context, self.front)
        self.navigator = navigator = Navigator(context, self.page(PlacePage), self._turn)
        self.ladder, self.combinations = Ladder(context, navigator), CombinationTable(context, navigator)
        self.views = {
            page: flat_button(page.title, page.tip, run=partial(self._toggle_view, page), checkable=True)
            for page in navigator.views
        }
        views = [(each, _tighten(each)) for each in self.views.values()]
        self._stack = QStackedWidget()
        self._stack.setObjectName("result_page")
        self._stack.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
        top = column(self.ladder, row(*views, spacing=0), spacing=3, margins=(8, 6, 8, 3))
        self.setLayout(column(top, (self._stack, 1), self.findings, spacing=0))
        tip = "Each kind of failure under each combination"
        self._overview = DrawerTable(
            "all_combinations",
            self.combinations,
            "All combinations",
            "mdi6.format-list-numbered",
            tip,
            "Ctrl+2",
        )
        self._add_table(self._overview)
        for page in context.pages:
            self._add(page)
        words = sum(width for _, width in views) + 16
        self.setMinimumWidth(max(words, *(page.minimumWidth() for page in context.pages)))
        self.front.controller.in_front = True
        navigator.changed.connect(self._show_view)
        context.summary.changed.connect(lambda: self.findings.set_summary(context.summary.findings()))
        if isinstance(app := QApplication.instance(), QApplication):
            app.focusChanged.connect(self._follow_focus)
        drawer.changed.connect(self._follow_drawer)
        for signal in (drawer.changed, self.scheduler.live_solve_changed):
            signal.connect(self.commands_changed)

    def page(self, kind: type[Page]) -> Page:
        return next(page for page in self.context.pages if isinstance(page, kind))

    def turn_to(self, name: str) -> None:
        self.navigator.show_page(self.pages[name])

    def is_current(self, table: QWidget) -> bool:
        """Whether this table, which is in sight, is of the present model."""
        overview = table is self.combinations.table
        return bool(self.context.summary.complete) if overview else self.front.controller.current

    @property
    def busy(self) -> bool:
        return self.scheduler.busy

    def commands(self) -> list[Command]:
        scheduler, navigator = self.scheduler, self.navigator
        summary = self.context.summary
        command = partial(Command, menu="Results")
        return [
            command("solve", "&Solve", self._solve, shortcut="F5"),
            command(
                "lower_failures",
                "Look for Lo&wer Failures",
                summary.ask,
                shortcut="Ctrl+F5",
                tip="Check every kind of failure under every combination, however large the model",
            ),
            command(
                "live_solve",
                "&Live Solve",
                scheduler.toggle_live_solve,
                shortcut="Shift+F5",
                tip="Solve after every change",
                checked=lambda: scheduler.live_solve,
            ),
            *(
                command(
                    f"view_{view.name if view else 'failure'}",
                    view.title if view else "Failure",
                    partial(navigator.show_view, view),
                    tip=view.tip if view else "The failure that was last chosen on the ladder",
                    checked=lambda view=view: navigator.view is view,
                )
                for view in (None, *navigator.views)
            ),
            command("next_results", "Next &Results View", navigator.next_view, shortcut="F6"),
            *(each for page in self.context.pages for each in page.commands()),
        ]

    def table_commands(self) -> list[Command]:
        """Tables of one name share a command, which opens that of the page in front, or else the last."""
        tables = self._overview, *(each for page in self.context.pages for each in page.tables)

        def meant(table: DrawerTable) -> QWidget:
            return next((each for each in self.front.tables if each.name == table.name), table).widget

        return [
            Command(
                table.name,
                _title_case(table.title),
                lambda table=table: self._drawer.toggle(meant(table)),
                "Results",
                table.shortcut,
                tip=table.tip,
                checked=lambda table=table: self._drawer.is_open(meant(table)),
            )
            for table in {each.name: each for each in tables}.values()
        ]

    def _show_progress(self, controller: Controller[Any]) -> None:
        if controller.title:
            self._status.watch(controller.runner, controller.title, controller.cancel)

    def _solve(self) -> None:
        if self.front.controller is not self.context.buckling:
            self.context.buckling.solve()
        self.front.solve()

    def _add(self, page: ResultPage) -> None:
        self._stack.addWidget(page)
        if pane := page.second_view():
            self._drawer.split.add(pane)
            page.changed.connect(self._show_pane)
        if page.commands() or page.player or isinstance(page, TopicPage):
            page.changed.connect(self.commands_changed)
        page.wants_table.connect(partial(self._open_first_table, page), Qt.ConnectionType.QueuedConnection)
        for button in page.findChildren(QAbstractButton):  # some take no focus
            button.pressed.connect(self.navigator.stay)
        for table in page.tables:
            self._add_table(table).setVisible(page is self.front)

    def _show_pane(self) -> None:
        points = self.context.document.frame.coordinates
        width, height = np.ptp(points, axis=0).tolist() if len(points) else (1, 1)
        self._canvas.stage.tight = wanted = self.front.wants_pane()
        self._drawer.split.show_second(self.front.second_view() if wanted else None, (width, height))

    def _add_table(self, table: DrawerTable) -> QWidget:
        button = self._drawer.add_page(table.widget, table.title, table.icon)
        button.setToolTip(f"{table.tip} ({table.shortcut})")
        return button

    def _toggle_view(self, page: ResultPage) -> None:
        self.navigator.show_view(None if self.navigator.view is page else page)

    def _show_view(self) -> None:
        for page, button in self.views.items():
            button.setChecked(self.navigator.view is page)
        self.commands_changed.emit()

    def _follow_focus(self, _old: QWidget | None, new: QWidget | None) -> None:
        if new and self._stack.isAncestorOf(new):
            self.navigator.stay()

    def _open_first_table(self, page: ResultPage) -> None:
        if page is self.front and not self._drawer.is_open(page.tables[0].widget):
            self._drawer.toggle(page.tables[0].widget)

    def _turn(self, page: ResultPage) -> None:
        drawer, old = self._drawer, self.front
        if page is old:
            return
        self.front = page
        self._stack.setCurrentWidget(page)
        old.set_in_front(False)
        self._canvas.clear_results()
        self.findings.follow(self.front)
        self.front.set_in_front(True)
        self._show_pane()
        before, now = old.tables, page.tables
        for table in (*before, *now):
            drawer.buttons[table.widget].setVisible(table in now)
        # An open table gives way to the new page's first, so that the canvas keeps its size. But a topic
        # opened its own, and the user has not asked for another.
        if opened := [table for table in before if drawer.is_open(table.widget)]:
            unasked = isinstance(old, TopicPage) and not isinstance(page, TopicPage)
            drawer.toggle((opened if unasked else now or opened)[0].widget)

    def _follow_drawer(self) -> None:
        """A table that is opened by its command brings its page to the front."""
        for page in self.context.pages:
            if any(self._drawer.is_open(table.widget) for table in page.tables):
                self.turn_to(page.name)


def _tighten(button: QAbstractButton) -> int:
    """Let it share a narrow row in proportion to the width that its word needs, which is returned."""
    font = button.font()
    font.setPointSizeF(0.9 * font.pointSizeF())
    button.setFont(font)
    button.setProperty("tight", True)
    button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    return button.fontMetrics().horizontalAdvance(button.text()) + 5


def _title_case(text: str) -> str:
    return " ".join(word if word == "of" else word.capitalize() for word in text.split())
