"""The results panel: a tab for each registered page, over the warnings that concern them all."""

from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QTabWidget, QWidget

from ..base.commands import Command
from ..canvas import Canvas
from ..widgets.basic import column
from ..widgets.drawer import Drawer
from ..widgets.status_bar import StatusBar
from .findings import Findings
from .framework.controller import Controller, Scheduler
from .framework.page import Context, DrawerTable, ResultPage
from .registry import PAGES

Page = TypeVar("Page", bound=ResultPage)

# Narrow enough for four tabs.
_TABS = """
    QTabBar::tab { padding: 6px 4px 4px; border: none; border-bottom: 2px solid transparent; }
    QTabBar::tab:!selected { color: palette(placeholder-text); }
    QTabBar::tab:hover { border-color: palette(mid); }
    QTabBar::tab:selected { border-color: palette(highlight); }
"""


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
        self.tabs = QTabWidget(documentMode=True, usesScrollButtons=False)
        self.tabs.tabBar().setExpanding(True)
        self.tabs.tabBar().setDrawBase(False)
        self.tabs.tabBar().setStyleSheet(_TABS)
        self.setLayout(column((self.tabs, 1), self.findings, spacing=0))
        for page in context.pages:
            self._add(page)
        widths = (page.minimumWidth() for page in context.pages)
        self.setMinimumWidth(max(self.tabs.tabBar().sizeHint().width(), *widths))
        self.front.controller.in_front = True
        self.tabs.currentChanged.connect(self._turn)
        drawer.changed.connect(self._follow_drawer)
        for signal in (drawer.changed, self.scheduler.live_solve_changed):
            signal.connect(self.commands_changed)

    def page(self, kind: type[Page]) -> Page:
        return next(page for page in self.context.pages if isinstance(page, kind))

    def turn_to(self, name: str) -> None:
        self.tabs.setCurrentWidget(self._host(self.pages[name]))

    @property
    def busy(self) -> bool:
        return self.scheduler.busy

    def commands(self) -> list[Command]:
        drawer, scheduler = self._drawer, self.scheduler
        command = partial(Command, menu="Results")
        return [
            command("solve", "&Solve", lambda: self.front.solve(), shortcut="F5"),
            command("next_results", "Next &Results Page", self._next_page, shortcut="F6"),
            command(
                "live_solve",
                "&Live Solve",
                scheduler.toggle_live_solve,
                shortcut="Shift+F5",
                tip="Solve after every change",
                checked=lambda: scheduler.live_solve,
            ),
            *(each for page in self.context.pages for each in page.commands()),
            *(
                command(
                    table.name,
                    _title_case(table.title),
                    partial(drawer.toggle, table.widget),
                    shortcut=table.shortcut,
                    tip=table.tip,
                    checked=partial(drawer.is_open, table.widget),
                )
                for page in self.context.pages
                for table in page.tables
            ),
        ]

    def _show_progress(self, controller: Controller[Any]) -> None:
        if controller.title:
            self._status.watch(controller.runner, controller.title, controller.cancel)

    def _add(self, page: ResultPage) -> None:
        if page.shown_with:
            page.setParent(self)
            page.hide()
        else:
            self.tabs.setTabToolTip(self.tabs.addTab(page, page.title), page.tip)
        page.changed.connect(self.context.changed)
        if page.commands():
            page.changed.connect(self.commands_changed)
        page.wants_table.connect(partial(self._open_first_table, page), Qt.ConnectionType.QueuedConnection)
        for table in page.tables:
            button = self._drawer.add_page(table.widget, table.title, table.icon)
            button.setToolTip(f"{table.tip} ({table.shortcut})")
            button.setVisible(self._host(page) is self.front)

    def _host(self, page: ResultPage) -> ResultPage:
        return self.pages[page.shown_with or page.name]

    def _tables_of(self, host: ResultPage) -> list[DrawerTable]:
        return [table for page in self.context.pages if self._host(page) is host for table in page.tables]

    def _open_first_table(self, page: ResultPage) -> None:
        if page is self.front and not self._drawer.is_open(page.tables[0].widget):
            self._drawer.toggle(page.tables[0].widget)

    def _turn(self) -> None:
        drawer, old = self._drawer, self.front
        self.front = next(page for page in self.context.pages if page is self.tabs.currentWidget())
        old.set_in_front(False)
        self._canvas.clear_results()
        self.findings.follow(self.front)
        self.front.set_in_front(True)
        before, now = self._tables_of(old), self._tables_of(self.front)
        for table in (*before, *now):
            drawer.buttons[table.widget].setVisible(table in now)
        # An open table gives way to the new page's first, so that the canvas keeps its size.
        if opened := [table for table in before if drawer.is_open(table.widget)]:
            drawer.toggle((now or opened)[0].widget)
        self.commands_changed.emit()

    def _follow_drawer(self) -> None:
        """A table that is opened by its command brings its page to the front."""
        for page in self.context.pages:
            if any(self._drawer.is_open(table.widget) for table in page.tables):
                self.turn_to(page.name)

    def _next_page(self) -> None:
        self.tabs.setCurrentIndex((self.tabs.currentIndex() + 1) % self.tabs.count())


def _title_case(text: str) -> str:
    return " ".join(word if word == "of" else word.capitalize() for word in text.split())
