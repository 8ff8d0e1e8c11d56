"""Sentences that sum up the analyses of several combinations."""

from collections.abc import Iterator, Sequence
from math import inf, isfinite

from ...analyses.lateral.result import LateralResult, unheld_warning
from ...analyses.static.first_yield import FirstYield
from ...analyses.summary.summary import Summary
from ...errors import listed
from ..wording import Statement, format_factor


def describe_summaries(summaries: Sequence[Summary]) -> list[Statement]:
    """The lowest in-plane factor, what comes before it, and what the out-of-plane factors rely on."""
    return [_verdict(summaries), *_sooner(summaries), *_unheld(summaries)]


def _verdict(summaries: Sequence[Summary]) -> Statement:
    if not summaries:
        return Statement("The model has no loads, so nothing was analysed.", tone="error")
    if refused := [found.load for found in summaries if found.refused]:
        text = f"The buckling analysis of {listed(refused)} was refused, so the lowest factor is not known."
        return Statement(text, tone="error")
    if not (factors := [(found.factor, found.load) for found in summaries if found.factor is not None]):
        return Statement("The frame does not buckle in its plane under these loads.")
    factor, load = min(factors, key=lambda pair: pair[0])
    text = f"The lowest in-plane critical load factor is αcr = {format_factor(factor)}, under '{load}'."
    if factor < 1:
        return Statement(f"{text} The frame buckles before it carries these loads.", tone="error")
    return Statement(text)


def _sooner(summaries: Sequence[Summary]) -> Iterator[Statement]:
    """What comes below the lowest in-plane factor, which a hasty reader would take for the strength."""
    lowest = min((found.factor for found in summaries if found.factor is not None), default=inf)
    sideways = [
        (float(side.factors[row]), side.frame.members[row].id, found.load)
        for found in summaries
        if isinstance(side := found.lateral, LateralResult)
        for row in side.ranking[:1]
    ]
    yields = [
        (first.factor, first.member, found.load)
        for found in summaries
        if isinstance(first := found.first_yield, FirstYield) and first.member
    ]
    bars = [(bar.factor, bar.member, found.load) for found in summaries if (bar := found.bar_buckling)]
    events = {"Out-of-plane buckling": sideways, "Buckling of a bar": bars, "First yield": yields}
    for event, places in events.items():
        if places and (first_place := min(places, key=lambda place: place[0]))[0] < lowest * (1 - 1e-6):
            factor, member, load = first_place
            when = "comes sooner, at" if isfinite(lowest) else "comes at"
            text = f"{event} {when} {format_factor(factor)}, in '{member}' under '{load}'."
            yield Statement(text, tone="error" if factor < 1 else "")


def _unheld(summaries: Sequence[Summary]) -> Iterator[Statement]:
    results = (found.lateral for found in summaries if isinstance(found.lateral, LateralResult))
    if joints := list(dict.fromkeys(name for result in results for name in result.unheld_joints)):
        yield Statement(unheld_warning(joints), tone="error")
