"""`sidesway collapse`."""

from argparse import ArgumentParser, Namespace

from ..analysis import add_analysis_arguments, run_analysis


def add_arguments(parser: ArgumentParser) -> None:
    add_analysis_arguments(parser)


def run(arguments: Namespace, parser: ArgumentParser) -> int:
    from ...core import Frame, collapse
    from ...core.presentation.collapse.output import CollapseOutput
    from ...core.progress import Progress

    def analyse(frame: Frame, progress: Progress) -> CollapseOutput:
        return CollapseOutput(collapse(frame, load=arguments.load, progress=progress))

    return run_analysis(arguments, analyse)
