"""Analyses every combination, and gives the workbook of the model and its results."""

from collections.abc import Iterator, Sequence
from importlib.metadata import version
from typing import NamedTuple

from ...analyses.check.result import CheckResult
from ...analyses.lateral.frame.analysis import needs_spatial_model
from ...analyses.summary.analysis import summarise
from ...analyses.summary.result import SummaryResult
from ...analyses.summary.results import CombinationResults
from ...errors import ModelError, listed
from ...files.spreadsheet import Cell
from ...files.workbook.writing import Page, workbook_bytes
from ...io.importing.tables.exported import CREATOR
from ...model.checks import check_model
from ...model.combinations import combined_loads, describe_scaling
from ...model.findings import ranked
from ...model.frame import MAX_MODES, Frame
from ...progress import Progress, no_progress
from ..check.verdict import Checked, check_if_designed, check_warnings, describe_checked
from ..check.wording import describe_basis, describe_forces
from ..fields import load_heading
from ..lateral.frame_wording import AT_THE_FRAMES_FACTOR
from ..static.tables import MOMENT_SIGN
from ..summary.ladder import describe_failure, describe_open_kinds, describe_verdict, open_kinds
from ..summary.warnings import all_warnings, combination_warnings
from ..summary.wording import describe_reliance
from ..wording import describe_slack
from .collapse_pages import CollapsePages
from .model_pages import model_pages
from .result_pages import ResultPages, check_pages, factor_page

_READING = {
    "Order": "Forces and displacements are at the design load. Second order has P-Δ, P-δ and the "
    "combination's imperfection; first order has none of them. Both are listed, so filter by order before "
    "you sum or compare.",
    "Signs": "Displacements and reactions are positive to the right, upwards and counter-clockwise. "
    f"Tension is positive. M is {MOMENT_SIGN.replace('P', 'p', 1)} "
    "V = dM/dx. Places are measured from the member's start.",
    "Effective lengths": "They are those of each combination's lowest mode.",
    "Empty cells": "There is no value, or it was not checked. An empty factor does not mean safe.",
}


class Exported(NamedTuple):
    data: bytes
    verdict: str
    warnings: list[str]  # refusals among them
    refused: list[str]  # the combinations that lack some result
    design: str = ""  # the verdict of the design check, if the model names a code


def export_workbook(frame: Frame, progress: Progress = no_progress, modes: int = 5) -> Exported:
    """A model that is refused still has a workbook. Raises ModelError for too many modes, or FileError."""
    if modes > MAX_MODES:
        raise ModelError(f"{modes} modes were asked for; the limit is {MAX_MODES}.")
    checked = list(check_model(frame, progress=progress))
    loads, collapses, refusal = combined_loads(frame), CollapsePages(load_heading(frame)), ""
    try:
        summary = summarise(frame, loads, progress, collapse="every", on_collapse=collapses.add)
    except ModelError as error:
        summary, refusal = None, str(error)
    design = check_if_designed(frame, progress)
    said = [
        *filter(None, [refusal]),
        *(f.message for f in ranked([*(summary.findings if summary else ()), *checked])),
    ]
    pages, warnings, refused, remarks = ResultPages(load_heading(frame)), {}, [], []
    results = None
    for load in loads:
        results = (
            results.then(load, progress) if results else CombinationResults(frame, load, modes, progress)
        )
        progress(f"Analysing '{load}'")
        pages.add(results)
        warnings[load] = combination_warnings(results)
        refused += [load] * any(isinstance(each, ModelError) for each in results.found.values())
        if not isinstance(both := results.second_order(), ModelError) and both.second.slack:
            remarks.append((f"Under '{load}'", describe_slack(both.second.slack, 200)))
        del both  # before the next is analysed, so that memory does not grow with their number
    del results
    verdict = f"There are no results. {refusal}"
    if summary:
        statement = describe_verdict(summary)
        verdict = f"{statement.headline} {statement.detail}".strip()
    said = all_warnings(list(dict.fromkeys([*said, *check_warnings(design)])), warnings)
    rows = [*_overview(frame, verdict, summary, design, refused, len(said)), *remarks]
    front = [
        Page("Summary", ["Subject", "Statement"], rows, 0, prose=True),
        Page("Warnings", ["Warning"], [[text] for text in said or ["There are none."]], 0, prose=True),
        *([factor_page(summary)] if summary else []),
        *(check_pages(design) if isinstance(design, CheckResult) else []),
    ]
    sheets = [*front, *pages.pages(), *collapses.pages(loads), *model_pages(frame)]
    data = workbook_bytes(sheets, CREATOR, progress)
    return Exported(data, verdict, said, refused, describe_checked(design).headline if design else "")


def _overview(
    frame: Frame,
    verdict: str,
    summary: SummaryResult | None,
    design: Checked | None,
    refused: list[str],
    warnings: int,
) -> Iterator[Sequence[Cell]]:
    yield from [("Title", frame.title)] * bool(frame.title)
    yield "Verdict", verdict
    if design:
        statement = describe_checked(design)
        yield "Members", f"{statement.headline} {statement.detail}"
    if refused:
        yield (
            "Refused",
            f"Results are missing under {listed(refused, 200)}, which may govern. Warnings says why.",
        )
    if summary and (kinds := open_kinds(summary)):
        yield "Not ruled out", f"{describe_open_kinds(kinds)}. Warnings says why."
    if warnings:
        yield "Warnings", f"The sheet Warnings has {warnings}. Read them before you use these results."
    if summary:
        for failure in summary.ladder:
            yield "Lowest of its kind", f"{(text := describe_failure(failure))[0].upper()}{text[1:]}."
        yield from (("Basis", text) for text in describe_reliance(summary))
    if isinstance(design, CheckResult):
        yield from (("Basis of the design check", text) for text in describe_basis(design))
        yield from (("Forces of the design check", text) for text in describe_forces(design))
    yield "Shear deformation", "On" if frame.shear_deformation else "Off"
    yield from _READING.items()
    if needs_spatial_model(frame) and not frame.in_plane_only:
        yield (
            "Segments",
            f"They are those of each combination's lowest mode out of plane. {AT_THE_FRAMES_FACTOR}",
        )
    yield "Program", f"{CREATOR} {version('sidesway')}"
    yield from ((f"Under '{each.id}'", describe_scaling(each)) for each in frame.combinations if each.held)
