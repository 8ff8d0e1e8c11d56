"""`sidesway lateral`."""

from argparse import ArgumentParser, Namespace

from ..analysis import add_analysis_arguments, run_analysis

add_arguments = add_analysis_arguments


def run(arguments: Namespace, parser: ArgumentParser) -> int:
    from ...core import lateral
    from ...core.presentation.lateral.output import LateralOutput

    return run_analysis(arguments, lambda frame: LateralOutput(lateral(frame, load=arguments.load)))
