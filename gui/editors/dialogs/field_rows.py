"""Form rows that are made from the metadata of the model's fields."""

from collections.abc import Callable, Iterable

from ....core.fields import Field
from ....core.model.frame import Frame
from ...widgets.controls import Fixity
from ...widgets.fields import QuantityField
from ...widgets.form import Form, Page

_BLANKS = {None: "Not given", 0: "0"}  # what an empty control shows, by its field's default


def number_rows(
    page: Page, form: Form, fields: Iterable[Field], undo_label: str, change: Callable[..., Frame]
) -> dict[str, QuantityField]:
    """The controls by their keys. `change` takes the frame, and the new value under its key."""
    return {field.key: number_row(page, form, field, undo_label, change) for field in fields}


def number_row(
    page: Page,
    form: Form,
    field: Field,
    undo_label: str,
    change: Callable[..., Frame],
    blank: str | None = None,
) -> QuantityField:
    """If the field has a default, the control may be emptied to stand for it, and then shows `blank`."""
    assert field.quantity and field.is_scalar, f"'{field.key}' needs a control of its own."

    def edit(frame: Frame, value: float | None) -> Frame:
        return change(frame, **{field.key: field.default if value is None else value})

    blank = _BLANKS.get(field.default, "") if blank is None else blank
    control = page.number(field.quantity, field.check, blank)
    page.bind(control, undo_label, edit)
    return form.field(field.label, control, field.tip)


def fixity(page: Page, field: Field) -> Fixity:
    """The control for a field that takes some named states, or a spring's stiffness."""
    assert field.quantity
    states = [(word, word.capitalize()) for word in field.words]
    return Fixity(states, field.quantity, page.document.frame.units)
