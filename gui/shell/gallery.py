"""The Examples menu, and the strip over the drawing that says what to try in a lesson."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QMenu, QSizePolicy

from ... import resources
from ...core.io.project import load
from ...resources.lessons import LESSONS, Lesson
from ..base.document import Document, Selection
from ..files.project_files import Files
from ..pages import Results
from ..pages.framework.topic_page import TopicPage
from ..widgets.basic import Text, flat_button, plain_caption, row


class Gallery(QFrame):
    def __init__(self, document: Document, files: Files, results: Results) -> None:
        super().__init__()
        self._document, self._files, self._results = document, files, results
        self.setObjectName("lesson")
        self.advice = Text(wrap=True)
        self.dismiss = flat_button(tip="Hide this advice", icon_name="mdi6.close", run=self.hide)
        self.dismiss.setAccessibleName("Hide this advice")
        self.dismiss.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setLayout(
            row(
                Text("Try", "accent", bold=True),
                (self.advice, 1),
                self.dismiss,
                margins=(10, 3, 4, 3),
                spacing=10,
            )
        )
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.hide()
        document.replaced.connect(self.hide)
        document.example_left.connect(self.hide)
        files.example_opened.connect(self._present)

    def fill(self, menu: QMenu) -> None:
        if not menu.isEmpty():
            return
        for heading, paths in resources.example_groups().items():
            menu.addMenu(group := QMenu(heading, menu))
            for path in paths:
                title = plain_caption(load(path).title or path.stem)
                group.addAction(title, partial(self._files.open_path, path))
        menu.addSeparator()
        for heading, lessons in LESSONS.items():
            menu.addMenu(group := QMenu(heading, menu))
            for lesson in lessons:
                group.addAction(plain_caption(lesson.title), partial(self.open_lesson, lesson))

    def _present(self, example: str) -> None:
        if example not in resources.DESIGNS:
            self._results.findings.take_as_textbook()
        if page := resources.OPENING_PAGES.get(example):
            self._results.turn_to(page)

    def open_lesson(self, lesson: Lesson) -> None:
        if not self._files.open_path(lesson.path):
            return
        self.advice.setText(lesson.advice)
        self.show()
        self._document.select(Selection(frozenset(lesson.nodes)))
        if isinstance(page := self._results.pages[lesson.page], TopicPage):
            page.choose(lesson.topic)
        self._results.turn_to(lesson.page)
