"""Help > Manual: the pages of docs/, read from the disk."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt, QTimer, QUrl
from PySide6.QtGui import QDesktopServices, QKeySequence, QResizeEvent, QShortcut, QTextDocument
from PySide6.QtWidgets import QLineEdit, QListWidget, QTextBrowser, QWidget

from ...core.errors import FileError
from ...core.files.text import read_text
from ..widgets import theme
from ..widgets.basic import Text, column, flat_button, holder, row
from .pages import FOLDER, headings, pages, shown_words, title, typeset

_MARGIN, _SIDE = 18, 250
_CHROME = 54  # the window's margins and the scroll bar
_PICTURE_WIDTH, _NARROWEST = 780, 560
_Markdown = QTextDocument.MarkdownFeature


class Manual(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Sidesway Manual")
        self._texts = {page: _read(page) for page in pages()}
        self._words = {page: shown_words(text) for page, text in self._texts.items()}
        self.page = next(iter(self._texts), FOLDER / "using.md")
        self._trail: list[tuple[Path, int]] = []  # the pages left, and how far each was scrolled
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.back = flat_button("Back", "Back (Alt+Left)", "mdi6.arrow-left", self._go_back)
        self.contents = QListWidget()
        self.contents.setAccessibleName("Contents")
        self.contents.setSpacing(2)
        self.contents.addItems([title(text) for text in self._texts.values()])
        self.found = Text(tone="muted", wrap=True)
        self.browser = QTextBrowser(openLinks=False)
        self.browser.setSearchPaths([str(FOLDER)])
        self.browser.setMinimumWidth(_NARROWEST)
        side = holder(column(row(self.back, self.search), self.found, self.contents))
        side.setFixedWidth(_SIDE)
        self.setLayout(row(side, (self.browser, 1), spacing=-1, margins=None))
        self.resize(QSize(1120, 700).boundedTo(self.screen().availableSize() - QSize(20, 50)))
        self._room = 0  # for a picture, when the page was set
        self._resized = QTimer(self, singleShot=True, interval=100)
        self._resized.timeout.connect(self._restyle)
        self.contents.currentRowChanged.connect(self._choose)
        self.browser.anchorClicked.connect(self._follow)
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._find_next)
        theme.signals().changed.connect(self._restyle)
        keys = QKeySequence.StandardKey
        QShortcut(keys.Back, self, self._go_back)
        QShortcut(keys.Find, self, self.search.setFocus)
        QShortcut(keys.Cancel, self, self.close)
        self.found.hide()
        self._show(self.page)

    def open_page(self, page: Path, anchor: str = "") -> None:
        self._trail.append((self.page, self.browser.verticalScrollBar().value()))
        self._show(page)
        document = self.browser.document()
        if heading := headings(document).get(anchor):
            self._scroll_to(round(document.documentLayout().blockBoundingRect(heading).top()) - 6)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._picture_room() != self._room:
            self._resized.start()

    def _picture_room(self) -> int:
        return min(_PICTURE_WIDTH, self.width() - _SIDE - 2 * _MARGIN - _CHROME)

    def _show(self, page: Path) -> None:
        self.page, document = page, self.browser.document()
        self.browser.clear()
        document.setMarkdown(_read(page), _Markdown.MarkdownDialectGitHub | _Markdown.MarkdownNoHTML)
        document.setDocumentMargin(_MARGIN)
        self._room = self._picture_room()
        typeset(document, self._room)
        self.browser.moveCursor(self.browser.textCursor().MoveOperation.Start)
        self.contents.setCurrentRow(list(self._texts).index(page) if page in self._texts else -1)
        self.back.setEnabled(bool(self._trail))

    def _scroll_to(self, top: int) -> None:
        document, bar = self.browser.document(), self.browser.verticalScrollBar()
        # Qt lays a long page out bit by bit, and the bar's range would lag behind.
        height = document.documentLayout().frameBoundingRect(document.rootFrame()).height()
        bar.setMaximum(max(bar.maximum(), round(height) - self.browser.viewport().height()))
        bar.setValue(top)

    def _restyle(self) -> None:
        top = self.browser.verticalScrollBar().value()
        self._show(self.page)
        self._scroll_to(top)

    def _choose(self, index: int) -> None:
        if index >= 0 and (page := list(self._texts)[index]) != self.page:
            self.open_page(page)
            self._find_next()

    def _follow(self, link: QUrl) -> None:
        if link.scheme() in ("http", "https"):
            QDesktopServices.openUrl(link)
        elif link.isRelative():
            page = self.page.parent / link.path() if link.path() else self.page
            self.open_page(page, link.fragment())

    def _go_back(self) -> None:
        if self._trail:
            page, top = self._trail.pop()
            self._show(page)
            self._scroll_to(top)

    def _filter(self, wanted: str) -> None:
        """List the pages that hold the words, and show the first place."""
        words = wanted.strip().casefold()
        holding = [page for page, text in self._words.items() if words in text]
        for index, page in enumerate(self._texts):
            self.contents.setRowHidden(index, page not in holding)
        self.found.say(("Enter finds the next place." if holding else "No page has this.") if words else "")
        if words and holding:
            if self.page not in holding:
                self.open_page(holding[0])
            self._find_from_start()

    def _find_next(self) -> None:
        if (words := self.search.text().strip()) and not self.browser.find(words):
            self._find_from_start()

    def _find_from_start(self) -> None:
        self.browser.moveCursor(self.browser.textCursor().MoveOperation.Start)
        self.browser.find(self.search.text().strip())


def _read(page: Path) -> str:
    try:
        return read_text(page)
    except FileError:
        return f"# Missing page\n\nThe page `{page.name}` is not part of this installation."
