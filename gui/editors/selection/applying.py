"""Applies an edit's result to the document, or reports its refusal."""

from collections.abc import Callable

from ....core.errors import SideswayError
from ....core.model.edits.selection.subframes import EditResult
from ....core.model.frame import Frame
from ....core.model.validate import validate
from ...base.document import Document, Selection
from ...canvas import Canvas


def apply_result(document: Document, label: str, placed: EditResult) -> None:
    """One undo step, after which what the edit made is selected."""
    document.apply(label, placed.frame)
    document.select(Selection(placed.nodes, placed.members))
    if placed.notes:
        document.notice.emit(" ".join(placed.notes))


def attempt(document: Document, label: str, edit: Callable[[], EditResult]) -> bool:
    """Apply an edit, or say why it was refused."""
    try:
        placed = edit()
        validate(placed.frame)
    except SideswayError as error:
        document.cancel_preview()
        document.notice.emit(f"Nothing was changed. {error}")
        return False
    apply_result(document, label, placed)
    return True


def attempt_frame(document: Document, label: str, edit: Callable[[], Frame]) -> bool:
    """The same for an edit that leaves the selection as it is."""
    return attempt(
        document, label, lambda: EditResult(edit(), document.selection.nodes, document.selection.members)
    )


def use_select_tool(canvas: Canvas) -> None:
    """End any drawing that is under way, so that what comes next can be dragged."""
    next(command for command in canvas.commands() if command.name == "tool_select").run()
