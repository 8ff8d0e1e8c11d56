"""What a verb says of the failures that come below the factor that it shows."""

import re
from collections.abc import Container, Iterator
from typing import Any

from ...analyses.summary.result import Failure, SummaryResult
from ..output import Output, Search, Shown
from ..wording import describe_refusal, format_factor
from .ladder import describe_failure, describe_open_kinds, failure_record, open_kinds

# Between one failure's factors by two methods, such as finite elements and the exact stiffness.
_AGREEMENT = 1e-3
_AXIAL_YIELD = "Yield comes before buckling"


def search_of(output: Output[Any], summary: SummaryResult, trouble: str = "") -> Search:
    """`trouble` is a sentence on why the summary is incomplete."""
    shown = output.shown()
    same = [
        failure
        for failure in summary.failures
        if (factor := shown.stated.get((failure.load, failure.kind))) is not None
        and abs(failure.factor - factor) <= _AGREEMENT * factor
        and (failure.factor < 1) == (factor < 1)
    ]
    # The summary's own value of the headline, so that an equal factor elsewhere is not called lower.
    near = [each.factor for each in same if shown.factor and each.factor >= shown.factor * (1 - _AGREEMENT)]
    lower = summary.below(min([shown.factor, *near]) if shown.factor else shown.factor)
    warnings, superseded = [], []
    for failure in lower:
        if said := _own_warning(output, failure):
            warnings.append(said)
        elif failure not in same and not _is_a_refusal(failure, shown):
            warnings.append(_warning(failure, shown, leads=failure is summary.lowest))
        if failure.kind == "first_yield" and failure.outcome.caveat is None:
            superseded += [text for text in output.result.warnings if text.startswith(_AXIAL_YIELD)]
    warnings += [*_refusals(summary, [output.load, *shown.refused]), *filter(None, [trouble])]
    kinds = open_kinds(summary)
    unmentioned = [kind for kind in kinds if kind not in shown.explained]
    note = f"{describe_open_kinds(unmentioned)}: see 'sidesway summary'." if unmentioned else ""
    record = {"complete": summary.complete, "lower": list(map(failure_record, lower)), "open": kinds}
    return Search(list(dict.fromkeys(warnings)), superseded, note, record)


def _own_warning(output: Output[Any], failure: Failure) -> str | None:
    """The analysis's own warning of this failure, which knows more about it."""
    if failure.load != output.load:
        return None
    factor = re.compile(rf"at a factor of (about )?{re.escape(f'{failure.factor:.4g}')}(?!\.?\d)")
    members = set(failure.outcome.members)
    for finding in output.result.findings:
        if factor.search(finding.message) and (not members or members & set(finding.members)):
            return finding.message
    return None


def _is_a_refusal(failure: Failure, shown: Shown) -> bool:
    return failure.load in shown.refused and failure.kind == "in_plane" and failure.factor <= 1


def _warning(failure: Failure, shown: Shown, *, leads: bool) -> str:
    if shown.factor is None:
        lead = "The frame can fail by" if leads else "It can also fail by"
    else:
        lead = "A lower factor governs:" if leads else f"Also below {format_factor(shown.factor)}:"
    sentences = [f"{lead} {describe_failure(failure)}."]
    if (failure.load, failure.kind) in shown.stated:
        sentences.append(shown.contrast)
    if failure.factor < 1:
        sentences.append("It is below the design load." if failure.factor else failure.outcome.note)
    return " ".join(filter(None, sentences))


def _refusals(summary: SummaryResult, said: Container[str | None]) -> Iterator[str]:
    for load, outcomes in summary.outcomes.items():
        if load not in said and (outcome := outcomes.get("in_plane")) and outcome.caveat:
            yield describe_refusal(load, outcome.caveat.message)
