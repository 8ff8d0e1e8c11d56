"""Looks up and describes load combinations."""

from collections.abc import Iterable

from ..errors import ModelError, listed
from .frame import Frame
from .loads import Combination


def load_names(frame: Frame) -> list[str]:
    """Everything that can be analysed, the default first: combinations, then cases."""
    return list(dict.fromkeys(item.id for item in (*frame.combinations, *frame.load_cases)))


def design_loads(frame: Frame) -> list[str]:
    """What a frame is checked for: its combinations, or its cases if it has no combinations."""
    return [item.id for item in frame.combinations or frame.load_cases]


def find_combination(frame: Frame, name: str | None) -> Combination:
    """The named combination, or the named case as a combination of itself; by default the first."""
    names = load_names(frame)
    if not names:
        raise ModelError("The model has no loads. Add a load case with at least one load.")
    if name is None:
        name = names[0]
    if name not in names:
        raise ModelError(f"There is no combination or load case '{name}'. The model has {listed(names)}.")
    return next((item for item in frame.combinations if item.id == name), Combination(name, {name: 1.0}))


def factored_sum(terms: Iterable[tuple[str, float]]) -> str:
    """Such as 1.35 × Dead − Wind, from names and their factors."""
    text = "".join(
        f" {'−' if factor < 0 else '+'} {f'{abs(factor):g} × ' if abs(factor) != 1 else ''}{name}"
        for name, factor in terms
        if factor
    )
    return text[3:] if text.startswith(" +") else text.replace(" − ", "−", 1)


def describe_scaling(combination: Combination) -> str:
    """A sentence that says what the load factor multiplies."""

    def terms(held: bool) -> str:
        factors = combination.factors.items()
        return factored_sum((f"'{case}'", f) for case, f in factors if (case in combination.held) == held)

    scaled, held = terms(False) or "nothing", terms(True)
    if held:
        return f"The factor multiplies {scaled}, while {held} is held constant."
    return f"The factor multiplies every load in {scaled}."
