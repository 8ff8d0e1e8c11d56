"""`sidesway summary`."""

from argparse import ArgumentParser, Namespace
from contextlib import suppress

from ..analysis import add_model_arguments, run_analysis


def add_arguments(parser: ArgumentParser) -> None:
    add_model_arguments(parser, "only this combination or load case (default: every combination, else case)")


def run(arguments: Namespace, parser: ArgumentParser) -> int:
    from ...core import Frame, ModelError
    from ...core.analyses.summary.analysis import summarise
    from ...core.fem.prepared import PreparedModel
    from ...core.model.combinations import combined_loads, find_combination
    from ...core.presentation.check.verdict import check_if_designed
    from ...core.presentation.summary.output import SummaryOutput
    from ...core.progress import Progress

    def analyse(frame: Frame, progress: Progress) -> SummaryOutput:
        only, slack = arguments.load, ()
        loads = combined_loads(frame) if only is None else [find_combination(frame, only).id]
        result = summarise(frame, loads, progress, collapse="every")
        design = check_if_designed(frame, progress, only)
        if any(member.kind == "tie" for member in frame.members):
            with suppress(ModelError):  # the summary says why
                model = PreparedModel(frame, result.lowest.load if result.lowest else only, progress)
                slack = model.structure.member_ids(model.ties.at(1.0).slack)
        return SummaryOutput(result, only, slack, design)

    return run_analysis(arguments, analyse)
