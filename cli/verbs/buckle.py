"""`sidesway buckle`."""

from argparse import ArgumentParser, Namespace
from math import inf

from ..arguments import add_analysis_arguments, count
from ..console import say, say_json

SUMMARY = "Find the critical load factors and buckled shapes."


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
        help="with fe, elements a member (default: refine until converged)",
    )
    parser.add_argument(
        "--all-loads",
        action="store_true",
        help="list the critical factor of every combination, and show the governing one in full",
    )
    parser.add_argument(
        "--sensitivity", action="store_true", help="add d ln(factor) / d ln(I) for each member"
    )


def run(arguments: Namespace, parser: ArgumentParser) -> int:
    if arguments.elements and arguments.method != "fe":
        parser.error("--elements needs --method fe")

    from ...core import ModelError, buckle
    from ...core.analyses.buckling.survey import combination_factors, lowest_sway_factor
    from ...core.analyses.explain.sensitivity import sensitivity
    from ..buckle_output import as_json, as_text
    from ..checking import checked_frame

    with checked_frame(arguments.file) as (frame, warnings):
        survey = combination_factors(frame) if arguments.all_loads else None
        name = arguments.load
        if survey and name is None:
            name = min(survey, key=lambda row: (row.refusal is not None, row.factor or inf)).load
        result = buckle(frame, arguments.modes, arguments.method, load=name, elements=arguments.elements)
    warnings += result.warnings
    warnings += [
        f"'{row.load}' has no factor and may govern: {row.refusal}" for row in survey or () if row.refusal
    ]
    try:
        sway = lowest_sway_factor(result)
    except ModelError as error:  # the search for higher modes must not cost the user the result in hand
        sway = None
        warnings.append(f"The lowest sway factor was not found. {error}")
    rates = None
    if arguments.sensitivity:
        found = [sensitivity(result, index) for index in range(len(result.modes))]
        warnings += [note.message for number, one in enumerate(found, 1) for note in one.findings(number)]
        rates = [one.inertia for one in found]
    if arguments.json:
        say_json(as_json(result, sway, warnings, survey, rates))
    else:
        say(as_text(result, sway, warnings, survey, rates))
    return 0
