"""A table of the window as CSV, in the conventions of the user's region."""

import sys

from PySide6.QtCore import QLocale, QSettings

from ...core.files.spreadsheet import csv_bytes, written
from ...core.presentation.spreadsheet import spreadsheet_rows
from ...core.progress import Progress
from ..files.saving import Encoder
from ..widgets.table import Table
from ..widgets.table_page import TablePage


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
