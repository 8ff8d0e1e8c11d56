"""The base of the model's immutable values, and the ranges their numbers may take."""

from typing import Annotated

from msgspec import Meta, Struct

# Bounds keep out NaN and infinity, and leave room to multiply without overflow.
LARGEST = 1e40
SMALLEST = 1e-40

Id = Annotated[str, Meta(min_length=1)]
Number = Annotated[float, Meta(ge=-LARGEST, le=LARGEST)]
Positive = Annotated[float, Meta(ge=SMALLEST, le=LARGEST)]
NonNegative = Annotated[float, Meta(ge=0, le=LARGEST)]
Fraction = Annotated[float, Meta(ge=0, le=1)]


class Value(Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """An immutable part of a model, whose fields are its keys in the project file."""
