"""Writes CSV that a spreadsheet opens with a double click."""

import csv
import io
from collections.abc import Iterable


def csv_bytes(rows: Iterable[Iterable[str]], decimal: str, list_separator: str = "") -> bytes:
    """The cells come from `spreadsheet.written`, with this decimal mark.

    All are quoted, because LibreOffice can split cells at commas and semicolons alike.
    """
    usual = ";" if decimal == "," else ","
    separator = list_separator if list_separator in (";", "|", "\t") else usual
    text = io.StringIO()
    csv.writer(text, delimiter=separator, quoting=csv.QUOTE_ALL).writerows(rows)
    return text.getvalue().encode("utf-8-sig", errors="replace")
