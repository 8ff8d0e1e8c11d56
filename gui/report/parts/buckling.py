"""The report's parts on buckling in the plane, for one combination."""

from collections.abc import Iterator

from ....core.analyses.buckling.result import BucklingResult
from ....core.analyses.summary.results import CombinationResults
from ....core.errors import ModelError
from ....core.presentation.buckling.tables import cross_check_table, member_table
from ....core.presentation.buckling.wording import (
    describe_count,
    describe_mesh,
    describe_no_modes,
    describe_sway,
)
from ....core.presentation.motion.critical import describe_instability, describe_search
from ....core.presentation.wording import format_factor, precise_factor
from ..drawings import mode_drawing
from ..layout.blocks import Block, Legend, Paragraph, Table, in_rows
from .remarks import refusal, slack_ties

_LENGTHS = (
    "The axial force is the least at the factor, Ncr. The effective length is Lcr = π√(EI/|Ncr|), and "
    "K = Lcr/L; a taper's refers to the I of its smaller end. Energy is the share of the mode's strain "
    "energy. In brackets: not meaningful, as the member's compression hardly drives this mode, or it is a "
    "leaning column, which stays straight and is to be checked with K = 1. A dash: not a beam in compression."
)


def _without_modes(exact: BucklingResult | ModelError) -> Paragraph:
    if isinstance(exact, ModelError):
        return refusal(exact)
    return Paragraph(describe_no_modes(exact), "text" if exact.conservative else "warning")


def _flutter(results: CombinationResults) -> Iterator[Block]:
    if isinstance(result := results.instability(), ModelError):
        yield Paragraph(f"The search for flutter gave no factor: {result}", "error")
        return
    found = describe_instability(result)
    yield Paragraph(f"{found.headline} {found.detail}".strip(), found.tone or "text", bold=True)
    yield from (Paragraph(each.message, "warning") for each in result.doubts)
    yield Paragraph(describe_search(result))


def factors(results: CombinationResults) -> Iterator[Block]:
    if isinstance(exact := results.buckling(), ModelError):
        yield refusal(exact)
        return
    if not exact.conservative:
        yield from _flutter(results)
    fe = results.cross_check()  # even without a mode, since finite elements may find one
    if not exact.modes:
        yield _without_modes(exact)
        return
    yield Table.of(cross_check_table(exact, None if isinstance(fe, ModelError) else fe))
    yield Paragraph(f"{exact.scaling} {describe_sway(results.sway_factor())}")
    yield from slack_ties(exact.slack)
    if count := describe_count(exact):
        yield Paragraph(f"Completeness (Wittrick–Williams). {count}" if exact.conservative else count)
    if isinstance(fe, ModelError):
        yield Paragraph(f"The FE cross-check was refused: {fe}", "error")
    else:
        yield Paragraph(f"FE cross-check (cubic): {describe_mesh(fe)}.")


def mode_shapes(results: CombinationResults) -> Iterator[Block]:
    if isinstance(exact := results.buckling(), ModelError) or not exact.modes:
        yield _without_modes(exact)
        return
    yield Legend("A mode shape has no size, and its sign is arbitrary.")
    drawn = [
        mode_drawing(
            exact.frame, mode, mode.slack, f"Mode {n}: factor {format_factor(mode.factor)}, {mode.kind}"
        )
        for n, mode in enumerate(exact.modes, 1)
    ]
    yield from in_rows(drawn, min(len(drawn), 2))


def effective_lengths(results: CombinationResults) -> Iterator[Block]:
    if isinstance(exact := results.buckling(), ModelError) or not exact.modes:
        yield _without_modes(exact)
        return
    yield Legend(_LENGTHS)
    caption = f"Mode 1, at αcr = {precise_factor(exact.modes[0].factor)}"
    yield Table.of(member_table(exact.frame, exact.modes[0]), caption).without_empty_columns()
