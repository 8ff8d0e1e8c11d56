"""What a generator or an editing command asks for, as data from which a form is made."""

from dataclasses import dataclass

from ...units.quantities import Quantity


@dataclass(frozen=True)
class Parameter:
    """The type of `default` says what it is: a choice, a switch, a count or a number in the model's units."""

    key: str
    label: str
    default: str | bool | int | float
    quantity: Quantity = Quantity.NUMBER
    choices: tuple[str, ...] = ()
    positive: bool = False
    least: int = 1  # of a count
    only_with: tuple[str, ...] = ()  # another parameter's key, then those of its choices that need this one

    def fault(self, value: float) -> str | None:
        if type(self.default) is int and (value != int(value) or value < self.least):
            return f"{self.label} must be a whole number, {self.least} or more."
        return f"{self.label} must be greater than zero." if self.positive and value <= 0 else None


def choice(key: str, label: str, *choices: str) -> Parameter:
    return Parameter(key, label, choices[0], choices=choices)
