"""Field metadata: what each field of the model measures, what it is called and which values it takes.

A field declares it once, as `Annotated[Positive, Spec("Modulus E", Quantity.MODULUS)]`. Unit conversion,
validation, tables, forms and the report read it through `fields_of`. msgspec ignores it.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal, TypeVar, get_args, get_origin, get_type_hints

from msgspec import Meta, structs

from .units.quantities import Quantity, without_noise
from .units.systems import Units
from .values import SMALLEST, Value

Check = Callable[[float], str | None]  # what is wrong with a value, if anything
V = TypeVar("V", bound=Value)


def positive(value: float) -> str | None:
    return None if value > 0 else "This must be greater than zero."


def not_negative(value: float) -> str | None:
    return None if value >= 0 else "This must be zero or more."


def fraction(value: float) -> str | None:
    return None if 0 <= value <= 1 else "This must be a fraction of the length, from 0 to 1."


_CHECKS: dict[tuple[Any, bool], Check] = {
    (SMALLEST, False): positive,
    (0, False): not_negative,
    (0, True): fraction,
}


@dataclass(frozen=True)
class Spec:
    label: str
    quantity: Quantity | None = None  # of every number in the field
    tip: str = ""
    heading: str = ""  # in a table, where that differs from the label


@dataclass(frozen=True, kw_only=True)
class Field(Spec):
    """A field's `Spec`, and what its type and default say."""

    key: str
    spec: Spec  # as declared, which may be of a subclass
    default: Any  # msgspec.NODEFAULT if it has none
    check: Check | None
    words: tuple[str, ...]  # that it takes, such as "free" and "fixed"
    is_scalar: bool  # it holds no tuple


@cache
def _annotations_of(kind: type[Value]) -> dict[str, list[Any]]:
    """For each field, all the types and metadata that its annotation is made of."""

    def parts(hint: Any) -> Iterator[Any]:
        yield hint
        for inner in get_args(hint):
            yield from parts(inner)

    hints = get_type_hints(kind, include_extras=True)
    return {key: list(parts(hints[key])) for key in kind.__struct_fields__}


@cache
def fields_of(kind: type[Value]) -> dict[str, Field]:
    """The fields that have a `Spec`. A number must have one, or a change of units would pass it by."""
    fields = {}
    for field in structs.fields(kind):
        parts = _annotations_of(kind)[field.name]
        spec = next((part for part in parts if isinstance(part, Spec)), None)
        if float in parts and not (spec and spec.quantity):
            raise TypeError(f"{kind.__name__}.{field.name} needs a Spec with its quantity.")
        if spec:
            bounds = next((part for part in parts if isinstance(part, Meta)), Meta())
            words = (word for part in parts if get_origin(part) is Literal for word in get_args(part))
            fields[field.name] = Field(
                spec.label,
                spec.quantity,
                spec.tip,
                spec.heading or spec.label,
                key=field.name,
                spec=spec,
                default=field.default,
                check=_CHECKS.get((bounds.ge, bounds.le == 1)),
                words=tuple(dict.fromkeys(words)),
                is_scalar=not any(get_origin(part) is tuple for part in parts),
            )
    return fields


def convert(value: float, quantity: Quantity, old: Units, new: Units) -> float:
    return _scaled(value, _factor(quantity, old, new))


def convert_part(part: V, old: Units, new: Units) -> V:
    """A section, a load or any other part of a frame, with all its numbers in the new units."""

    def converted(item: Any) -> Any:
        if not isinstance(item, Value):
            return None if item is None else tuple(map(converted, item))
        factors, nested = _conversion_plan(type(item), old, new)
        changes = {key: _scaled(getattr(item, key), factor) for key, factor in factors.items()}
        return structs.replace(item, **changes, **{key: converted(getattr(item, key)) for key in nested})

    return converted(part)


@cache
def _conversion_plan(kind: type[Value], old: Units, new: Units) -> tuple[dict[str, float], list[str]]:
    """The factor on each field that changes, and the fields that hold further parts."""
    factors = {key: _factor(f.quantity, old, new) for key, f in fields_of(kind).items() if f.quantity}
    nested = [
        key for key, parts in _annotations_of(kind).items() if any(type(p) is type(Value) for p in parts)
    ]
    return {key: factor for key, factor in factors.items() if factor != 1}, nested


def _factor(quantity: Quantity, old: Units, new: Units) -> float:
    return quantity.in_si(old.force, old.length) / quantity.in_si(new.force, new.length)


def _scaled(value: Any, factor: float) -> Any:
    if not value or factor == 1 or isinstance(value, str):
        return value
    if isinstance(value, tuple | list):
        scaled = tuple(_scaled(item, factor) for item in value)
        return value if scaled == value else scaled  # only the default object itself is left out of a file
    return without_noise(value * factor)
