"""The command that opens the generators."""

from PySide6.QtWidgets import QWidget

from ...base.commands import Command
from ...base.document import Document
from ...canvas import Canvas
from .dialog import GeneratorDialog


def generator_commands(document: Document, canvas: Canvas, parent: QWidget) -> list[Command]:
    return [
        Command(
            "generate",
            "&Generate…",
            lambda: GeneratorDialog(document, canvas, parent).open(),
            "Draw",
            "Ctrl+G",
            "mdi6.office-building-outline",
            "Add a column, portal, multi-storey frame, truss or arch, ready to solve",
            toolbar=True,
        )
    ]
