"""The results area: a page for each kind of analysis, over the warnings that concern them all."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from ..base.commands import Command
from ..base.document import Document
from ..canvas import Canvas
from ..widgets.drawer import Drawer
from ..widgets.status_bar import StatusBar
from . import explain, path, response
from .buckling.analysis import Analysis
from .buckling.page import BucklingPage
from .findings import Findings
from .page import ResultPage

# Narrow enough for four tabs.
_TABS = """
    QTabBar::tab { padding: 6px 4px 4px; border: none; border-bottom: 2px solid transparent; }
    QTabBar::tab:!selected { color: palette(placeholder-text); }
    QTabBar::tab:hover { border-color: palette(mid); }
    QTabBar::tab:selected { border-color: palette(highlight); }
"""


class Results(QWidget):
    commands_changed = Signal()

    def __init__(self, document: Document, canvas: Canvas, drawer: Drawer, status: StatusBar) -> None:
        super().__init__()
        self._drawer = drawer
        self.analysis = analysis = Analysis(document, self)
        self.buckling = BucklingPage(document, analysis, canvas)
        self.response = response.ResponsePage(document, analysis, canvas)
        self.path = path.PathPage(document, analysis, canvas)
        self.explain = explain.ExplainPage(document, canvas)
        self.members, self.combinations = self.buckling.members, self.buckling.combinations
        self._pages: list[ResultPage] = [self.buckling, self.response, self.path, self.explain]
        self.front = self._pages[0]
        self.findings = Findings(document, analysis, canvas, self.front)
        self._lives = [self.findings.check]
        self.pages = QTabWidget(documentMode=True, usesScrollButtons=False)
        self.pages.tabBar().setExpanding(True)
        self.pages.tabBar().setDrawBase(False)
        self.pages.tabBar().setStyleSheet(_TABS)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.pages, 1)
        layout.addWidget(self.findings)
        self.setMinimumWidth(self.buckling.method.minimumSizeHint().width() + 32)
        for page in self._pages:
            self._add(page, status)
        self.pages.currentChanged.connect(self._turn)
        drawer.changed.connect(self._follow_drawer)
        for signal in (analysis.changed, drawer.changed, self.buckling.playback.changed):
            signal.connect(self.commands_changed)
        self.buckling.heed(self.path)

    def _add(self, page: ResultPage, status: StatusBar) -> None:
        self.pages.addTab(page, page.title)
        for live, title in ((page.live, "Solving"), *page.others):
            self._lives.append(live)
            if title:
                status.watch(live.runner, title, live.cancel)
        page.wants_table.connect(partial(self._open_first_table, page), Qt.ConnectionType.QueuedConnection)
        for table in page.tables:
            button = self._drawer.add_page(table.widget, table.title, table.icon)
            button.setToolTip(f"{table.tip} ({table.shortcut})")
            button.setVisible(page is self.front)

    def _open_first_table(self, page: ResultPage) -> None:
        if page is self.front and not self._drawer.is_open(page.tables[0].widget):
            self._drawer.toggle(page.tables[0].widget)

    def _turn(self, index: int) -> None:
        drawer, old, self.front = self._drawer, self.front, self._pages[index]
        old.set_in_front(False)
        self.findings.follow(self.front)
        self.front.set_in_front(True)
        for table in (*old.tables, *self.front.tables):
            drawer.buttons[table.widget].setVisible(table in self.front.tables)
        # An open table gives way to the new page's first, so that the canvas keeps its size.
        if opened := [table for table in old.tables if drawer.is_open(table.widget)]:
            drawer.toggle((self.front.tables or opened)[0].widget)
        self.commands_changed.emit()

    def _follow_drawer(self) -> None:
        """A table that is opened by its command brings its page to the front."""
        for page in self._pages:
            if any(self._drawer.is_open(table.widget) for table in page.tables):
                self.pages.setCurrentWidget(page)

    @property
    def busy(self) -> bool:
        return any(live.runner.busy for live in self._lives)

    def stop(self) -> None:
        """End all background work, for good."""
        for live in self._lives:
            live.close()

    def commands(self) -> list[Command]:
        playback, drawer = self.buckling.playback, self._drawer
        command = partial(Command, menu="Results")
        return [
            command("solve", "&Solve", lambda: self.front.solve(), shortcut="F5"),
            command("next_results", "Next &Results Page", self._next_page, shortcut="F6"),
            command(
                "live_solve",
                "&Live Solve",
                self.analysis.toggle_automatic,
                shortcut="Shift+F5",
                tip="Solve after every change",
                checked=lambda: self.analysis.automatic,
            ),
            command(
                "show_shape",
                "Show &Buckled Shape",
                playback.toggle_shown,
                shortcut="B",
                checked=lambda: playback.shown,
            ),
            command("play", "&Play", playback.toggle_playing, shortcut="P", checked=lambda: playback.playing),
            *(
                command(name, text, partial(self._step_mode, step), shortcut=keys, enabled=self._has_modes)
                for name, text, step, keys in (
                    ("next_mode", "&Next Mode", 1, "PgDown"),
                    ("previous_mode", "Pre&vious Mode", -1, "PgUp"),
                )
            ),
            *(
                command(
                    table.name,
                    title_case(table.title),
                    partial(drawer.toggle, table.widget),
                    shortcut=table.shortcut,
                    tip=table.tip,
                    checked=partial(drawer.is_open, table.widget),
                )
                for page in self._pages
                for table in page.tables
            ),
        ]

    def _next_page(self) -> None:
        self.pages.setCurrentIndex((self.pages.currentIndex() + 1) % self.pages.count())

    def _has_modes(self) -> bool:
        return self.front is self.buckling and self.analysis.mode is not None

    def _step_mode(self, step: int) -> None:
        self.analysis.choose_mode(self.analysis.mode_index + step)


def title_case(text: str) -> str:
    return " ".join(word if word == "of" else word.capitalize() for word in text.split())
