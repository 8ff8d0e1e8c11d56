"""The main window: the inspector, the canvas over its tables, and the results."""

from functools import partial
from importlib.metadata import version
from pathlib import Path

from PySide6.QtCore import QEvent, QPoint, qVersion
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QMainWindow, QMessageBox, QSplitter

from ..base.commands import Command
from ..base.document import Document
from ..base.worker import Runner
from ..canvas import Canvas
from ..editors.dialogs.commands import model_commands, unit_commands
from ..editors.generators import generator_commands
from ..editors.importing import import_commands, import_files
from ..editors.inspector import Inspector
from ..editors.selection import Editing
from ..editors.tables import ModelTables
from ..export.commands import Exports
from ..files.project_files import Files
from ..files.recovery import Recovery
from ..help.commands import help_commands
from ..pages import Results
from ..report import report_commands
from ..tools import make_tools
from ..widgets import theme
from ..widgets.basic import message_box, plain_caption
from ..widgets.drawer import Drawer
from ..widgets.status_bar import StatusBar
from .error_reports import ErrorReporter, open_log_folder
from .file_drops import FileDrops
from .gallery import Gallery
from .layout import START_SIZE, Layout, choose_theme, remember_view, remembered_view
from .load_pickers import LoadPickers
from .menus import Menus
from .shortcuts import ShortcutList

_SUPPORT_PIXELS = 25


class MainWindow(QMainWindow):
    @theme.styled_afterwards()
    def __init__(self) -> None:
        super().__init__()
        self.document = Document(parent=self)
        self.canvas = Canvas(self.document, make_tools)
        self.canvas.stage.show_sections(remembered_view())
        self.inspector = Inspector(self.document)
        self.files = Files(self.document, self, self._commit_typing)
        self.recovery = Recovery(self.document, self.files, self)
        self.errors = ErrorReporter(self, self.files.save_copy)
        self.drawer = Drawer(self.canvas)
        self.status = StatusBar()
        self.tables = ModelTables(self.document, self.drawer)
        self.editing = Editing(self.document, self.canvas, self)
        self.results = Results(self.canvas, self.drawer, self.status)
        self.exports = Exports(self.canvas, self.results, self.tables, self.drawer, self.files)
        self.gallery = Gallery(self.document, self.files, self.results)
        self.pickers = LoadPickers(self.document)
        self.menus = Menus(self)
        self.columns = QSplitter(childrenCollapsible=False, handleWidth=1)
        self._layout = Layout(self, self.columns, self.inspector, self.drawer)
        self._saw_whole_frame = False
        self._lay_out()
        FileDrops(self, self.files.open_path, partial(import_files, self.document, self.canvas, self))
        self._add_commands()
        self._connect()
        self._show_title()
        self._refresh_commands()
        self.canvas.setFocus()

    def start(self, path: Path | None = None) -> None:
        """Appear as last time, with the file asked for or the last one, and offer what a crash left."""
        self._layout.show_window()
        self._refresh_commands()
        self.files.open_at_start(path)
        self.recovery.offer()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.files.check_disk()

    def closeEvent(self, event: QCloseEvent) -> None:
        event.ignore()  # first, so that an error while saving does not close the window
        if not self.files.may_discard():
            return
        event.accept()
        self.results.scheduler.close()
        for runner in self.findChildren(Runner):
            runner.close()
        self.recovery.close()
        self._layout.remember()

    def _lay_out(self) -> None:
        columns = self.columns
        self.drawer.set_banner(self.gallery)
        columns.setObjectName("area")
        for widget in (self.inspector, self.drawer, self.results):
            columns.addWidget(widget)
        columns.setStretchFactor(1, 1)
        columns.setSizes([280, 794, 290])
        self.setCentralWidget(columns)
        self.setStatusBar(self.status)
        self.resize(START_SIZE)

    def _add_commands(self) -> None:
        files, menus = self.files, self.menus
        menus.add(
            Command("new", "&New", files.new, "File", "Ctrl+N", "mdi6.file-outline", toolbar=True),
            Command("open", "&Open…", files.open, "File", "Ctrl+O", "mdi6.folder-outline", toolbar=True),
        )
        recent, examples = menus.menus["File"].addMenu("Open &Recent"), menus.menus["Examples"]
        recent.aboutToShow.connect(lambda: files.fill_recent(recent))
        examples.aboutToShow.connect(lambda: self.gallery.fill(examples))
        menus.add(Command("recover", "Recover &Unsaved Work…", self.recovery.offer_again, "File"), line=False)
        save_icon = "mdi6.content-save-outline"
        menus.add(
            Command("save", "&Save", files.save, "File", "Ctrl+S", save_icon, toolbar=True),
            Command("save_as", "Save &As…", files.save_as, "File", "Ctrl+Shift+S"),
        )
        menus.add(*import_commands(self.document, self.canvas, self))
        menus.add(*self.exports.commands(self), submenu="&Export", line=False)
        menus.add(
            *report_commands(self.document, self.files, self, lambda: self.canvas.stage.view), line=False
        )
        menus.add(Command("quit", "&Quit", self.close, "File", "Ctrl+Q"))
        menus.add(*self._history_commands())
        menus.add(*self.editing.commands())
        menus.add(*self.canvas.commands())
        menus.move("delete", after="paste")
        menus.move("select_similar", after="select_all")
        menus.add(*generator_commands(self.document, self.canvas, self))
        menus.add(self._inspector_command())
        menus.add(*_theme_commands(), submenu="&Theme", line=False)
        menus.add(*model_commands(self.document, self))
        menus.add(*unit_commands(self.document), submenu="&Units", line=False)
        menus.add(*self.tables.commands())
        menus.add(*self.results.commands())
        menus.add(*self.results.table_commands(), submenu="&Tables and Plots")
        menus.add(*help_commands(self))
        menus.add(
            Command("shortcuts", "&Keyboard Shortcuts", self._show_shortcuts, "Help", "F1"),
            Command("log", "Open &Log Folder", partial(open_log_folder, self), "Help"),
        )
        menus.add(Command("about", "&About Sidesway", self._show_about, "Help"))
        menus.toolbar.addWidget(self.pickers)

    def _history_commands(self) -> list[Command]:
        stack = self.document.undo_stack
        return [
            Command(name, name.title(), run, "Edit", keys, f"mdi6.{name}", toolbar=True, enabled=possible)
            for name, run, keys, possible in (
                ("undo", stack.undo, "Ctrl+Z", stack.canUndo),
                ("redo", stack.redo, "Ctrl+Y; Ctrl+Shift+Z", stack.canRedo),
            )
        ]

    def _inspector_command(self) -> Command:
        def toggle() -> None:
            self.inspector.setVisible(self.inspector.isHidden())

        return Command(
            "inspector", "&Inspector", toggle, "View", "F8", checked=lambda: not self.inspector.isHidden()
        )

    def _connect(self) -> None:
        document = self.document
        for signal in (
            document.changed,
            document.selection_changed,
            document.undo_stack.indexChanged,
            self.canvas.commands_changed,
            self.drawer.split.changed,
            self.results.commands_changed,
        ):
            signal.connect(self._refresh_commands)
        self.results.ladder.generate_asked.connect(self.menus.actions["generate"].trigger)
        for neighbour in (self.drawer, self.drawer.split):
            neighbour.changing.connect(self._note_view)
            neighbour.changed.connect(self._keep_frame_in_view)
        self.files.changed.connect(self._show_title)
        self.files.changed.connect(self.results.findings.refresh)  # an example may have been saved
        document.notice.connect(self.status.notify)
        self.errors.notice.connect(self.status.notify)
        self.errors.occurred.connect(self.recovery.autosave)
        theme.signals().changed.connect(self.canvas.restyle)
        self.canvas.context_menu_requested.connect(self._show_context_menu)
        self.canvas.sections_shown.connect(remember_view)
        self.canvas.hint_changed.connect(self.status.show_hint)
        self.canvas.cursor_moved.connect(self.status.position.setText)
        self.status.show_hint(self.canvas.hint())

    def _commit_typing(self) -> bool:
        return self.inspector.commit_typing() and self.tables.table.commit_typing()

    def _sees_whole_frame(self, margin: float) -> bool:
        camera = self.canvas.stage.camera
        return bool(camera.sees(camera.to_screen(self.canvas.stage.scene.figure.points), -margin).all())

    def _note_view(self) -> None:
        self._saw_whole_frame = self._sees_whole_frame(0)

    def _keep_frame_in_view(self) -> None:
        """A table must not cover the frame's feet. A view that was zoomed to a detail stays."""
        if self._saw_whole_frame and not self._sees_whole_frame(_SUPPORT_PIXELS):
            self.canvas.fit()

    def _refresh_commands(self) -> None:
        stack = self.document.undo_stack
        self.menus.actions["undo"].setText(f"&Undo {plain_caption(stack.undoText())}".strip())
        self.menus.actions["redo"].setText(f"&Redo {plain_caption(stack.redoText())}".strip())
        self.menus.refresh()

    def _show_title(self) -> None:
        self.setWindowTitle(f"{self.files.name.replace('[*]', '[*][*]')}[*] — Sidesway")
        self.setWindowModified(self.files.modified)

    def _show_context_menu(self, place: QPoint) -> None:
        menu = self.editing.context_menu(self.menus.actions)
        menu.popup(place)

    def _show_shortcuts(self) -> None:
        order = [*self.menus.menus, ""]
        commands = sorted(self.menus.commands, key=lambda command: order.index(command.menu))
        dialog = self.findChild(ShortcutList) or ShortcutList(commands, self)
        dialog.show()
        dialog.activateWindow()

    def _show_about(self) -> None:
        box = message_box(
            self,
            QMessageBox.Icon.NoIcon,
            f"Sidesway {version('sidesway')}\nExact buckling analysis of plane frames.\n\n"
            "Free software under the MIT licence, without warranty. Results are for an engineer to judge.\n\n"
            f"Built with Qt {qVersion()} and PySide6 (LGPL), pyqtgraph, NumPy, SciPy, msgspec, ezdxf, "
            "openpyxl, Pillow and QtAwesome.",
        )
        box.setWindowTitle("About Sidesway")
        box.setIconPixmap(self.windowIcon().pixmap(64, 64))
        box.open()


def _theme_commands() -> list[Command]:
    return [
        Command(
            f"theme_{name}",
            text,
            partial(choose_theme, name),
            "View",
            checked=lambda name=name: theme.theme_name() == name,
        )
        for name, text in (("system", "Follow the &System"), ("light", "&Light"), ("dark", "&Dark"))
    ]
