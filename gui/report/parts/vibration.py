"""The report's parts on natural frequencies and on a pulsating load, for one combination."""

from collections.abc import Iterator

from ....core.analyses.motion.pulsating.analysis import bands_of
from ....core.analyses.summary.results import CombinationResults
from ....core.errors import ModelError
from ....core.presentation.motion.pulsating import (
    band_table,
    describe_amplitude,
    describe_principal,
    describe_search,
)
from ....core.presentation.motion.tables import mode_table
from ....core.presentation.motion.wording import (
    describe_count,
    describe_factor,
    describe_links,
    describe_mass,
    format_frequency,
    idle_ties,
)
from ..drawings import mode_drawing
from ..layout.blocks import Block, Legend, Paragraph, Table, in_rows
from .remarks import refusal

_LEGEND = (
    "Small undamped motion in the plane, with the stiffness that the axial forces add or take away. Mass "
    "acts in x and y, without rotary inertia. Mass x and y are the shares of the total mass that shaking the "
    "ground moves in each mode. A mode shape has no size, and its sign is arbitrary."
)
_DAMPING = 0.02
_PULSATING = (
    "The held loads are steady, and the others swing as A cos Ωt with A = 1, so that they peak at their "
    f"design values. Every mode has a damping ratio of {_DAMPING}. At a frequency of the load within a band, "
    "a small motion grows. f1, f2 and so on are the natural frequencies under the held loads."
)


def vibration(results: CombinationResults) -> Iterator[Block]:
    if isinstance(result := results.vibration(), ModelError):
        yield refusal(result)
        return
    yield Legend(_LEGEND)
    yield Paragraph(f"{describe_factor(result)} {result.scaling} {describe_links(result)}".rstrip())
    yield Table.of(mode_table(result))
    yield Paragraph(f"{describe_mass(result)} {describe_count(result)}")
    drawn = [
        mode_drawing(result.frame, mode, idle_ties(result), f"Mode {n}: {format_frequency(mode.frequency)}")
        for n, mode in enumerate(result.modes, 1)
    ]
    yield from in_rows(drawn, min(len(drawn), 2))


def pulsating(results: CombinationResults) -> Iterator[Block]:
    result = results.attempt("pulsating load", lambda: bands_of(results.model, 1.0, _DAMPING, results.modes))
    if isinstance(result, ModelError):
        yield refusal(result)
        return
    statement = describe_principal(result)
    yield Legend(_PULSATING)
    yield Paragraph(f"{statement.headline}. {statement.detail}")
    if result.bands:
        yield Table.of(band_table(result))
    yield Paragraph(f"{describe_amplitude(result)} {describe_search(result)}")
