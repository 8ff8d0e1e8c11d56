"""Measuring, wrapping and writing plain text."""

import re
from collections.abc import Sequence

from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPaintDevice, QPainter, QTextLayout, QTextOption

from ...widgets.theme import LIGHT

_FAMILIES = ["Segoe UI", "Helvetica Neue", "Noto Sans", "DejaVu Sans", "Liberation Sans", "Arial"]
_JOINERS = "\u200c\u200d"  # unseen, but part of ordinary Persian and Indic spelling
_LONG_WORD = 0.25  # of a table's width; a longer name is broken before it may squeeze the other columns
_LOST_SPACE = re.compile(r"^ +| +$| {2,}")


def spelt_out(text: str) -> str:
    """With marks for what print would hide, so that two names that differ never look the same."""
    text = _LOST_SPACE.sub(lambda spaces: "␣" * len(spaces[0]), text)
    return (
        text
        if text.isprintable()
        else "".join(c if c.isprintable() or c in _JOINERS else _code(c) for c in text)
    )


def _code(character: str) -> str:
    return character.encode("unicode_escape").decode()


class Lettering:
    def __init__(self, device: QPaintDevice, size: int, *, bold: bool = False) -> None:
        self.font = QFont(_FAMILIES)
        self.font.setPixelSize(size)
        self.font.setBold(bold)
        self.font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        self._device, self._metrics = device, QFontMetricsF(self.font, device)
        self.size, self.leading = size, round(1.4 * size)

    def width(self, text: str) -> float:
        return self._metrics.horizontalAdvance(text)

    def _legible(self, text: str) -> str:
        """On one line. A letter that no font has is given by its code, as all such would be the same box."""
        text = " ".join(text.split())
        if text.isascii():
            return text
        return "".join(c if c in _JOINERS or self._metrics.inFontUcs4(ord(c)) else _code(c) for c in text)

    def wrapped(self, text: str, width: float) -> list[str]:
        """Lines no wider than `width`, broken inside a word only if it has no room."""
        text = self._legible(text)
        if self.width(text) <= width:
            return [text]
        layout, option = QTextLayout(text, self.font, self._device), QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        layout.setTextOption(option)
        units, lines = text.encode("utf-16-le", "surrogatepass"), []  # Qt counts in these
        layout.beginLayout()
        while (line := layout.createLine()).isValid():
            line.setLineWidth(width)
            start, end = 2 * line.textStart(), 2 * (line.textStart() + line.textLength())
            lines.append(units[start:end].decode("utf-16-le", "replace").rstrip())
        layout.endLayout()
        return lines

    def shortened(self, text: str, width: float) -> str:
        first, *rest = self.wrapped(text, width - self.width("…"))
        return first + "…" * bool(rest)

    def write(
        self, painter: QPainter, text: str, x: float, top: float, tone: str = "text", align: str = "<"
    ) -> None:
        """One line that starts at `x`, or with ">" ends there."""
        painter.setFont(self.font)
        painter.setPen(QColor(getattr(LIGHT, tone)))
        painter.drawText(QPointF(x - self.width(text) * (align == ">"), top + 1.05 * self.size), text)

    def needs(self, cells: Sequence[str], room: float) -> tuple[float, float]:
        """A column's width with every word on a line of its own, and with no cell wrapped."""
        texts = set(map(self._legible, cells))
        words = {word for text in texts for word in text.split()}
        least = min(max(map(self.width, words), default=0), _LONG_WORD * room)
        return least, min(max(map(self.width, texts), default=0), room)
