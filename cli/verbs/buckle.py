"""`sidesway buckle`."""

from argparse import ArgumentParser, Namespace
from math import inf

from ..analysis import add_analysis_arguments, run_analysis
from ..arguments import count


def add_arguments(parser: ArgumentParser) -> None:
    add_analysis_arguments(parser)
    parser.add_argument("--modes", type=count, default=5, metavar="N", help="how many modes (default: 5)")
    parser.add_argument(
        "--method",
        choices=("exact", "fe"),
        default="exact",
        help="stability functions (the default) or cubic finite elements",
    )
    parser.add_argument(
        "--elements",
        type=count,
        metavar="N",
        help="with fe, elements per member (default: refine until converged)",
    )
    parser.add_argument(
        "--all-loads",
        action="store_true",
        help="list the critical factor of every combination, and show the governing one in full",
    )
    parser.add_argument(
        "--sensitivity", action="store_true", help="add d ln(factor) / d ln(I) for each member"
    )
    parser.add_argument(
        "--inelastic",
        action="store_true",
        help="reduce EI in members past half their squash load (tangent modulus)",
    )


def run(arguments: Namespace, parser: ArgumentParser) -> int:
    if arguments.elements and arguments.method != "fe":
        parser.error("--elements needs --method fe")
    if arguments.inelastic and (arguments.all_loads or arguments.sensitivity):
        parser.error("--inelastic does not go with --all-loads or --sensitivity, which are elastic")

    from ...core import Frame, ModelError, buckle
    from ...core.analyses.buckling.governing import combination_factors, lowest_sway_factor
    from ...core.presentation.buckling.output import BucklingOutput
    from ...core.progress import Progress

    def analyse(frame: Frame, progress: Progress) -> BucklingOutput:
        survey = combination_factors(frame, progress) if arguments.all_loads else None
        name, warnings, rates = arguments.load, [], []
        if survey and name is None:
            name = min(survey, key=lambda row: (row.refusal is not None, row.factor or inf)).load
        result = buckle(
            frame,
            arguments.modes,
            arguments.method,
            load=name,
            elements=arguments.elements,
            progress=progress,
            inelastic=arguments.inelastic,
        )
        try:
            sway = lowest_sway_factor(result, progress)
        except ModelError as error:  # the search for higher modes must not cost the user the result in hand
            sway = None
            warnings.append(f"The lowest sway factor was not found. {error}")
        if arguments.sensitivity:
            from ...core.analyses.explain.design.sensitivity import sensitivity

            for index in range(len(result.modes)):
                found = sensitivity(result, index, progress)
                warnings += [finding.message for finding in found.findings(index + 1)]
                rates.append(found.inertia)
        return BucklingOutput(result, sway, survey, rates, warnings)

    return run_analysis(arguments, analyse)
