"""Form rows that are made from the metadata of the model's fields."""

from ....core.fields import Field
from ...widgets.controls import Fixity
from ...widgets.fields import QuantityField
from ...widgets.form import Form, Page, Row


def number_row(page: Page, form: Form, field: Field, blank: str = "") -> tuple[QuantityField, Row]:
    """With `blank`, the control may be emptied, and then shows that text."""
    assert field.quantity, f"'{field.key}' is not a number, so it needs a control of its own."
    control = page.number(field.quantity, field.check, blank)
    return control, form.row(field.label, control, tip=field.tip)


def fixity(page: Page, field: Field) -> Fixity:
    """The control for a field that takes some named states, or a spring's stiffness."""
    assert field.quantity
    states = [(word, word.capitalize()) for word in field.words]
    return Fixity(states, field.quantity, page.document.frame.units)
