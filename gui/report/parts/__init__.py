"""The registry of the report's optional parts, in their order. Importing it loads neither Qt nor a solver.

A part is a function in this folder that yields blocks. It takes a `CombinationResults`, and is called for
each combination; or it takes the frame, and is called once. Its name here is its word in `--parts`.
"""

from collections.abc import Callable, Iterable
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from ..layout.blocks import Block


class Part(NamedTuple):
    title: str
    module: str
    function: str
    per_combination: bool = True

    def load(self) -> "Callable[[Any], Iterable[Block]]":
        return getattr(import_module(f".{self.module}", __name__), self.function)


PARTS = {
    "drawings": Part("Drawings of the frame and its loads", "inputs", "drawings", per_combination=False),
    "input": Part("Input", "inputs", "inputs", per_combination=False),
    "factors": Part("Critical load factors", "buckling", "factors"),
    "modes": Part("Mode shapes", "buckling", "mode_shapes"),
    "lengths": Part("Effective lengths", "buckling", "effective_lengths"),
    "second-order": Part("Second-order results", "second_order", "second_order"),
    "lateral": Part("Out-of-plane buckling", "lateral", "out_of_plane"),
}
