"""`sidesway static`."""

from argparse import ArgumentParser, Namespace

from ..analysis import add_analysis_arguments, run_analysis


def add_arguments(parser: ArgumentParser) -> None:
    add_analysis_arguments(parser)
    parser.add_argument(
        "--order",
        type=int,
        choices=(1, 2),
        default=1,
        help="2 includes the P-Δ and P-δ effects, and the imperfection (default: 1)",
    )
    parser.add_argument(
        "--first-yield", action="store_true", help="add the load factor at which |N|/A + |M|/W reaches fy"
    )
    parser.add_argument(
        "--envelope",
        action="store_true",
        help="the least and greatest forces and reactions over every combination, in place of one's results",
    )
    parser.add_argument(
        "--limit-state",
        choices=("ultimate", "serviceability"),
        help="with --envelope: only the combinations of this limit state",
    )


def run(arguments: Namespace, parser: ArgumentParser) -> int:
    if arguments.envelope and arguments.load is not None:
        parser.error("--envelope covers every combination, so it cannot go with --load")
    if arguments.limit_state and not arguments.envelope:
        parser.error("--limit-state goes with --envelope")
    if arguments.envelope and arguments.first_yield:
        parser.error(
            "--envelope cannot go with --first-yield; 'sidesway summary' gives it for every combination"
        )

    from ...core import Frame, ModelError
    from ...core.analyses.static.analysis import StaticAnalysis
    from ...core.analyses.static.envelope import envelope
    from ...core.analyses.static.first_yield import first_yield
    from ...core.fem.prepared import PreparedModel
    from ...core.model.combinations import combined_loads
    from ...core.presentation.static.envelope_output import EnvelopeOutput
    from ...core.presentation.static.output import StaticOutput
    from ...core.progress import Progress

    def analyse(frame: Frame, progress: Progress) -> StaticOutput:
        analysis = StaticAnalysis(PreparedModel(frame, arguments.load, progress))
        result = analysis.at(1.0, arguments.order)
        amplification = result.amplification(analysis.at(1.0, 1)) if result.order == 2 else None
        yielding = first_yield(analysis, arguments.order) if arguments.first_yield else None
        return StaticOutput(result, amplification, yielding)

    def analyse_all(frame: Frame, progress: Progress) -> EnvelopeOutput:
        state = arguments.limit_state
        if not (loads := combined_loads(frame, state)) and combined_loads(frame):
            raise ModelError(f"The model has no {state} combination.")
        if not (found := envelope(frame, arguments.order, progress, limit_state=state)).loads:
            # This raises the refusal of the first combination, or says that there are no loads.
            StaticAnalysis(PreparedModel(frame, next(iter(loads), None))).at(1.0, arguments.order)
        return EnvelopeOutput(found)

    return run_analysis(arguments, analyse_all if arguments.envelope else analyse)
