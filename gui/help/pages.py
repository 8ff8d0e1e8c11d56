"""The manual's pages: where they are, their order, and their look."""

import re
from importlib.resources import files
from itertools import product
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QGuiApplication,
    QImage,
    QPainter,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextTable,
)

from ... import docs
from ..widgets.theme import colours

FOLDER = Path(str(files(docs)))
_DOTS_PER_METRE = 96 / 0.0254  # of a screen at 100 %
# Any other page follows these.
_ORDER = (
    "using tutorial examples limits drawing modelling combinations results out-of-plane design-checks motion "
    "explain files installing command-line file-format theory verification performance"
)


def pages() -> list[Path]:
    rank = {name: place for place, name in enumerate(_ORDER.split())}
    return sorted(FOLDER.glob("*.md"), key=lambda page: (rank.get(page.stem, len(rank)), page.stem))


def title(markdown: str) -> str:
    return markdown.partition("\n")[0].lstrip("# ").partition(":")[0]


def shown_words(markdown: str) -> str:
    """What a search may find: no pictures, addresses or marks of emphasis."""
    text = re.sub(r"!\[.*?\)|\]\(.*?\)|[*`\[]", "", markdown)
    return " ".join(text.casefold().split())


def blocks(document: QTextDocument) -> list[QTextBlock]:
    return [document.findBlockByNumber(number) for number in range(document.blockCount())]


def headings(document: QTextDocument) -> dict[str, QTextBlock]:
    """By the anchors that GitHub gives them, which Qt's reader of Markdown does not."""
    return {
        re.sub(r"[^\w\- ]", "", block.text().lower()).replace(" ", "-"): block
        for block in reversed(blocks(document))
        if block.blockFormat().headingLevel()
    }


def typeset(document: QTextDocument, width: int) -> None:
    """Qt's own look has cramped tables and headings, and pictures wider than the page."""
    editing = QTextCursor(document)
    editing.beginEditBlock()
    for table in document.rootFrame().childFrames():
        if isinstance(table, QTextTable):
            _rule(table)
    for block in blocks(document):
        look = block.blockFormat()
        if look.headingLevel():
            look.setTopMargin(18)
            look.setBottomMargin(6)
        elif look.nonBreakableLines():
            look.setBackground(QColor(colours().panel))
            look.setNonBreakableLines(False)
        QTextCursor(block).setBlockFormat(look)
        for span in block.textFormats():
            style, cursor = span.format, QTextCursor(block)
            cursor.setPosition(block.position() + span.start)
            cursor.setPosition(cursor.position() + span.length, QTextCursor.MoveMode.KeepAnchor)
            if style.isImageFormat():
                style = style.toImageFormat()
                style.setWidth(_add_picture(document, style.name(), width))
            elif style.isAnchor():
                style.setForeground(QColor(colours().accent))
            else:
                continue
            cursor.setCharFormat(style)
    editing.endEditBlock()


def _rule(table: QTextTable) -> None:
    look = table.format()
    look.setBorder(1)
    look.setBorderCollapse(True)
    look.setBorderBrush(QColor(colours().border))
    look.setCellSpacing(0)
    look.setCellPadding(5)
    look.setTopMargin(6)
    look.setBottomMargin(10)
    table.setFormat(look)
    for row, column in product(range(table.rows()), range(table.columns())):
        cell = table.cellAt(row, column)
        style = cell.format().toTableCellFormat()
        style.setBottomBorder(1)
        style.setBottomBorderStyle(look.BorderStyle.BorderStyle_Solid)
        style.setBottomBorderBrush(QColor(colours().border))
        cell.setFormat(style)


def _add_picture(document: QTextDocument, name: str, room: int) -> int:
    """Returns its width. Left to the document, it would be scaled down coarsely."""
    picture = QImage(str(FOLDER / name))
    full_size = round(picture.width() * _DOTS_PER_METRE / max(picture.dotsPerMeterX(), 1))
    width, ratio = min(room, full_size), QGuiApplication.primaryScreen().devicePixelRatio()
    picture = picture.scaledToWidth(round(width * ratio), Qt.TransformationMode.SmoothTransformation)
    if not picture.isNull():  # a line round it, or a white drawing would run into the page
        picture.convertTo(QImage.Format.Format_RGB32)
        with QPainter(picture) as painter:
            painter.setPen(QColor(colours().border))
            painter.drawRect(picture.rect().adjusted(0, 0, -1, -1))
    document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), picture)
    return width
