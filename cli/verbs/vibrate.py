"""`sidesway vibrate`."""

from argparse import ArgumentParser, Namespace
from typing import Any

from ..analysis import add_model_arguments, run_analysis
from ..arguments import count, distance


def add_arguments(parser: ArgumentParser) -> None:
    add_model_arguments(parser, "a combination or load case (default: the first combination, else case)")
    parser.add_argument("--modes", type=count, metavar="N", help="how many modes (default: 5)")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--factor", type=distance, metavar="F", help="the load factor; 0 leaves the held loads (default: 1)")
    add("--critical", action="store_true", help="find the lowest factor of divergence or flutter")
    add(
        "--pulsating",
        type=distance,
        metavar="A",
        help="find the unstable bands of Ω, as the scaled loads become A cos Ωt times themselves",
    )
    parser.add_argument(
        "--damping",
        type=distance,
        metavar="RATIO",
        help="with --pulsating, the damping ratio (default: 0.02)",
    )


def run(arguments: Namespace, parser: ArgumentParser) -> int:
    if arguments.pulsating == 0:
        parser.error("--pulsating needs an amplitude above zero")
    if arguments.damping is not None and not arguments.pulsating:
        parser.error("--damping needs --pulsating")
    if (arguments.damping or 0) >= 1:
        parser.error("--damping is a ratio below 1, such as 0.02 for 2 %")
    if arguments.critical and arguments.modes:
        parser.error("--modes does not go with --critical, which takes as many as it needs")
    names = "modes", "factor", "damping", "load"
    options = {name: value for name in names if (value := getattr(arguments, name)) is not None}

    from ... import core
    from ...core.presentation.output import Output
    from ...core.progress import Progress

    def analyse(frame: core.Frame, progress: Progress) -> Output[Any]:
        if arguments.critical:
            from ...core.presentation.motion.critical import CriticalOutput

            return CriticalOutput(core.dynamic_stability(frame, progress=progress, **options))
        if arguments.pulsating:
            from ...core.presentation.motion.pulsating import PulsatingOutput

            return PulsatingOutput(
                core.unstable_bands(frame, arguments.pulsating, progress=progress, **options)
            )
        from ...core.presentation.motion.output import VibrationOutput

        return VibrationOutput(core.vibrate(frame, progress=progress, **options))

    return run_analysis(arguments, analyse)
