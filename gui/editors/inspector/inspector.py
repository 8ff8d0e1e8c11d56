"""The panel that shows and edits whatever is selected."""

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtWidgets import QFrame, QScrollArea, QTabBar

from ...base.document import Document
from ...widgets.basic import column, holder
from ...widgets.controls import counted
from ...widgets.fields import Field
from .joint_page import JointPage
from .member_page import MemberPage
from .model_page import ModelPage

# Past either size, the panel waits for the end of a drag instead of following it.
_MOST_SELECTED = 200
_MOST_MEMBERS = 5000


class Inspector(QScrollArea):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._subject: object = None
        self.model, self.members, self.joints = ModelPage(document), MemberPage(document), JointPage(document)
        self._pages = (self.model, self.members, self.joints)
        self.tabs = QTabBar(expanding=True, drawBase=False, usesScrollButtons=False)
        self.tabs.addTab("Members")
        self.tabs.addTab("Joints")
        self.setWidget(holder(column(self.tabs, *self._pages, None, margins=(10, 8, 10, 8))))
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(260)
        for signal in (document.changed, document.selection_changed, document.load_changed):
            signal.connect(self._refresh)
        self.tabs.currentChanged.connect(self._refresh)
        # After the layout has settled: an edit can add rows, and move the focus to one of them.
        settled = QTimer(self, singleShot=True, interval=50)
        settled.timeout.connect(self._reveal_focus)
        for page in self._pages:
            page.edited.connect(self._refresh)
            page.edited.connect(settled.start)
        document.replaced.connect(self._start_afresh)
        self._refresh()

    def commit_typing(self) -> bool:
        """Take what is typed but not yet entered, as before saving. False if some of it was refused."""
        refused = [field for field in self.findChildren(Field) if field.isVisible() and not field.commit()]
        return not refused

    def sizeHint(self) -> QSize:
        return QSize(280, 480)

    def _reveal_focus(self) -> None:
        if (widget := self.focusWidget()) and widget.hasFocus() and widget.isVisible():
            self.ensureWidgetVisible(widget, 0, 60)

    def _start_afresh(self) -> None:
        self._subject = None
        self._refresh()

    def _refresh(self) -> None:
        document, selection = self._document, self._document.selection
        if any(page.editing for page in self._pages):
            return
        both = bool(selection.members and selection.nodes)
        current = self.members if selection.members else self.joints if selection.nodes else self.model
        if both and self.tabs.currentIndex() == 1:
            current = self.joints
        subject = (current, selection, document.case)
        if subject != self._subject:
            self._subject = subject
            for page in self._pages:
                page.drop_typing()
            for page in self._pages:
                page.setVisible(page is current)
            self.tabs.setVisible(both)
            self.tabs.setTabText(0, counted(len(selection.members), "member"))
            self.tabs.setTabText(1, counted(len(selection.nodes), "joint"))
            self.members.title.setVisible(not both)
            self.joints.title.setVisible(not both)
        elif document.previewing and not self._follows_drag():
            return
        current.refresh()

    def _follows_drag(self) -> bool:
        selection = self._document.selection
        few = 0 < len(selection.nodes) + len(selection.members) <= _MOST_SELECTED
        return few and len(self._document.frame.members) <= _MOST_MEMBERS
