"""Types for the verbs' numeric arguments."""

from argparse import ArgumentTypeError
from contextlib import suppress
from math import isfinite


def count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError(f"must be a whole number, 1 or more, not '{text}'")
    return int(text)


def number(text: str) -> float:
    with suppress(ValueError):
        if isfinite(float(text)):
            return float(text)
    raise ArgumentTypeError(f"must be a number, not '{text}'")


def distance(text: str) -> float:
    with suppress(ValueError):
        if 0 <= float(text) < 1e15:
            return float(text)
    raise ArgumentTypeError(f"must be a number, zero or more, not '{text}'")
