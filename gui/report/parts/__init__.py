"""The registry of the report's optional parts, in their order. Importing it loads neither Qt nor a solver.

A part is a function in this folder that yields blocks. Its name here is its word in `--parts`. One with a
`kind` of failure takes a `CombinationResults`, and is called for each combination that it details. Those
`of_design` take the design check and whether every member is worked, and need a model that names a code.
The others take the frame and a `Progress`, and are called once.
"""

from collections.abc import Callable, Iterable
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from ..layout.blocks import Block


class Part(NamedTuple):
    title: str
    module: str
    function: str
    kind: str = ""  # by default it details the combination that governs this kind of failure
    takes_view: bool = False  # also the `SectionView`, last
    of_design: bool = False
    of_motion: bool = False  # by default, only for a model with mass cases or following loads
    on_request: bool = False  # never by default

    def load(self) -> "Callable[..., Iterable[Block]]":
        return getattr(import_module(f".{self.module}", __name__), self.function)


PARTS = {
    "drawings": Part("Drawings of the frame and its loads", "inputs", "drawings", takes_view=True),
    "input": Part("Input", "inputs", "inputs"),
    "envelopes": Part("Envelopes of forces and reactions", "envelopes", "envelopes"),
    "check": Part("Design check of the members", "checks", "members", of_design=True),
    "working": Part("Working of the design check", "checks", "working", of_design=True),
    "factors": Part("Critical load factors", "buckling", "factors", "in_plane"),
    "modes": Part("Mode shapes", "buckling", "mode_shapes", "in_plane"),
    "lengths": Part("Effective lengths", "buckling", "effective_lengths", "in_plane"),
    "second-order": Part("Second-order results", "second_order", "second_order", "first_yield"),
    "lateral": Part("Out-of-plane buckling", "lateral", "out_of_plane", "out_of_plane"),
    "collapse": Part("Collapse", "collapse", "collapse", "collapse"),
    "vibration": Part("Vibration", "vibration", "vibration", "in_plane", of_motion=True),
    "pulsating": Part("Pulsating load", "vibration", "pulsating", "in_plane", on_request=True),
}
