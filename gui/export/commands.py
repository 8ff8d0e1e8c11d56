"""The File > Export commands, which refuse results that are out of date."""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLocale, QSettings
from PySide6.QtWidgets import QApplication, QWidget

from ...core.errors import SideswayError
from ...core.files.spreadsheet import csv_bytes, joined, written
from ...core.model.frame import Frame
from ...core.presentation.spreadsheet import spreadsheet_rows
from ...core.progress import Progress, no_progress
from ..base.commands import Command
from ..canvas import Canvas
from ..editors.tables import ModelTables
from ..files.project_files import Files
from ..files.saving import Encoder, save_as
from ..pages import Results
from ..pages.lateral.page import OutOfPlanePage
from ..widgets.basic import warn
from ..widgets.drawer import Drawer
from ..widgets.plots import Plot, PlotRequests
from ..widgets.table import Table, TableRequests
from ..widgets.table_page import TablePage
from .picture import CanvasPicture, Picture, SpatialPicture
from .plot import PlotPicture, plot_rows

_OUTDATED = "The result is out of date. Wait for the analysis to end, or press F5 to solve, and export again."
_PLOT_FILES = {"png": "PNG image", "svg": "SVG drawing", "csv": "CSV table"}


class Exports:
    def __init__(
        self, canvas: Canvas, results: Results, tables: ModelTables, drawer: Drawer, files: Files
    ) -> None:
        self._canvas, self._results, self._tables, self._drawer = canvas, results, tables, drawer
        self._document, self._files = canvas.document, files
        self._lateral = results.page(OutOfPlanePage)
        self._folders: dict[Path | None, Path] = {}  # where each project was last exported to

    def commands(self, window: QWidget) -> list[Command]:
        TableRequests(window).asked.connect(self._export_table)
        PlotRequests(window).asked.connect(self._export_plot)
        command = partial(Command, menu="File", enabled=lambda: bool(self._document.frame.members))
        pane = self._lateral.pane
        spatial = partial(Command, menu="File", enabled=pane.isVisible)
        in_space = [
            spatial("export_3d_png", "&3D View as PNG…", partial(self._export_3d, "PNG image", Picture.png)),
            spatial(
                "export_3d_svg", "3D &View as SVG…", partial(self._export_3d, "SVG drawing", Picture.svg)
            ),
            spatial("copy_3d", "3D View to Clip&board", partial(self._copy, self._spatial_picture)),
        ]
        animation = command("export_gif", "Animated Mode as &GIF…", self._export_animation)
        for each in (*in_space, animation):
            pane.export_menu.addAction(each.text, each.run)
        return [
            command("export_workbook", "Model and Results as &Workbook…", self._export_workbook),
            command("export_png", "View as &PNG…", partial(self._export_view, "PNG image", Picture.png)),
            command("export_svg", "View as &SVG…", partial(self._export_view, "SVG drawing", Picture.svg)),
            command(
                "copy_view", "View to &Clipboard", partial(self._copy, self._picture), shortcut="Ctrl+Shift+P"
            ),
            *in_space,
            animation,
            command("export_dxf", "Frame as &DXF…", self._export_frame),
            Command("export_table", "Open &Table as CSV…", self._export_open_table, "File"),
        ]

    def _export_view(self, kind: str, encode: Callable[[Picture, Progress], bytes]) -> None:
        self._export(kind, "", lambda: partial(encode, self._picture()))

    def _export_3d(self, kind: str, encode: Callable[[Picture, Progress], bytes]) -> None:
        self._export(kind, " 3D", lambda: partial(encode, self._spatial_picture()))

    def _export_animation(self) -> None:
        self._export("GIF animation", " mode", lambda: self._moving_picture().gif)

    def _export_frame(self) -> None:
        if self._files.finish_typing():
            self._export("DXF drawing", "", lambda: partial(_dxf, self._document.committed))

    def _export_workbook(self) -> None:
        if self._files.finish_typing():
            self._export("XLSX workbook", "", lambda: partial(_workbook, self._document.committed))

    def _export_open_table(self) -> None:
        if shown := [table for table in self._drawer.findChildren(Table) if table.isVisible()]:
            self._export_table(shown[0])
        else:
            warn(self._canvas, "No table is open. Open one with the buttons under the drawing.")

    def _export_table(self, table: Table) -> None:
        titles = [button.text() for page, button in self._drawer.buttons.items() if page.isAncestorOf(table)]
        titles += [title for title, each in self._tables.tables.items() if each is table]
        name = titles[-1].lower() if titles else table.accessibleName().lower() or "results"
        self._export("CSV table", f" {name}", lambda: table_csv(self._current(table)))

    def _export_plot(self, plot: Plot, kind: str) -> None:
        decimal = QLocale().decimalPoint()

        def prepare() -> Encoder:
            if not (plot.series and self._results.front.controller.current):
                raise SideswayError(_OUTDATED)
            if kind == "csv":
                data = csv_bytes(plot_rows(plot, decimal), decimal, _list_separator())
            else:
                data = (Picture.png if kind == "png" else Picture.svg)(PlotPicture(plot), no_progress)
            return lambda _: data

        if kind in _PLOT_FILES:
            self._export(_PLOT_FILES[kind], " plot", prepare)
        elif not self._results.front.controller.current:
            warn(self._canvas, _OUTDATED)
        else:
            if kind == "picture":
                QApplication.clipboard().setImage(PlotPicture(plot).image())
            else:
                QApplication.clipboard().setText(joined(plot_rows(plot, decimal)))
            self._document.notice.emit(f"Copied the plot's {kind}.")

    def _copy(self, picture: Callable[[], Picture]) -> None:
        try:
            QApplication.clipboard().setImage(picture().image())
        except SideswayError as error:
            warn(self._canvas, str(error))
        else:
            self._document.notice.emit("Copied the view.")

    def _export(self, kind: str, ending: str, prepare: Callable[[], Encoder]) -> None:
        """`kind` starts with the file's extension. `prepare` may refuse, before the dialog and after it."""
        try:
            prepare()
        except SideswayError as error:
            warn(self._canvas, str(error))
            return
        project = self._files.path
        folder = self._folders.get(project) or (project.parent if project else Path())
        name = f"{project.stem if project else 'frame'}{ending}.{kind.split()[0].lower()}"
        if path := save_as(self._canvas, f"Export {kind}", kind, folder / name, prepare):
            self._folders[project] = path.parent
            self._document.notice.emit(f"Exported {path.name}.")

    def _picture(self) -> Picture:
        scene, results = self._canvas.stage.scene, self._results
        if (
            scene.shape is not None or scene.overlays or len(scene.slack)
        ) and not results.front.controller.current:
            raise SideswayError(_OUTDATED)
        return CanvasPicture(self._canvas, results.front.caption())

    def _spatial_picture(self) -> Picture:
        view = self._lateral.pane.view
        if not self._lateral.controller.current:
            raise SideswayError(_OUTDATED)
        if not view.scene:
            raise SideswayError("The 3D view shows no mode.")
        return SpatialPicture(view, view.scene)

    def _moving_picture(self) -> Picture:
        if self._lateral.pane.isVisible():
            return self._spatial_picture()
        if self._canvas.stage.scene.shape is None:
            raise SideswayError(
                "The drawing shows no mode. Choose a kind of buckling on the ladder, "
                "with Results > Show Mode Shape on."
            )
        return self._picture()

    def _current(self, table: Table) -> Table:
        if table is self._tables.table:
            if not self._tables.table.commit_typing():
                raise SideswayError("First correct the entry that was refused, or press Esc in it.")
        elif len(table.arrays.items) and not (table.isEnabled() and self._results.is_current(table)):
            raise SideswayError(_OUTDATED)
        if not len(table.arrays.items):
            raise SideswayError("The table is empty.")
        return table


def table_csv(table: Table) -> Encoder:
    """In the order shown. What the page says of a result follows it, so that the headings stay first."""
    decimal, separator = QLocale().decimalPoint(), _list_separator()
    columns, items = table.arrays.columns, table.arrays.items.tolist()
    remark = page.title.text() if isinstance(page := table.parent(), TablePage) else ""

    def encode(progress: Progress) -> bytes:
        rows = []
        for row in spreadsheet_rows(columns, items, decimal):
            progress("Writing the rows")
            rows.append(row)
        if remark:
            rows += [[], [written(remark, decimal)]]
        return csv_bytes(rows, decimal, separator)

    return encode


def _list_separator() -> str:
    """Windows lets it be set apart from the decimal mark, and Excel follows that."""
    if sys.platform != "win32":
        return ""
    region = QSettings(r"HKEY_CURRENT_USER\Control Panel\International", QSettings.Format.NativeFormat)
    return str(region.value("sList", ""))


def _dxf(frame: Frame, progress: Progress) -> bytes:
    from ...core.io.dxf_export import dxf_bytes  # slow to import

    return dxf_bytes(frame, progress)


def _workbook(frame: Frame, progress: Progress) -> bytes:
    from ...core.presentation.workbook.export import export_workbook  # slow to import

    return export_workbook(frame, progress).data
