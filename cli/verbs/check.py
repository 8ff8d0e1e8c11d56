"""`sidesway check`."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from typing import TYPE_CHECKING, Literal

from ..analysis import add_model_arguments, run_analysis

if TYPE_CHECKING:
    from ...core import Frame
    from ...core.presentation.check.sizing import SizingOutput
    from ...core.progress import Progress


def _code(text: str) -> Literal["EN 1993-1-1", "AISC 360"]:
    name = text.upper().replace(" ", "")
    if name in ("EN", "EN1993", "EN1993-1-1", "EC3"):
        return "EN 1993-1-1"
    if name in ("AISC", "AISC360"):
        return "AISC 360"
    raise ArgumentTypeError(f"must be EN (for EN 1993-1-1) or AISC (for AISC 360), not '{text}'")


def add_arguments(parser: ArgumentParser) -> None:
    add_model_arguments(parser, "only this combination or load case (default: every combination, else case)")
    either = parser.add_mutually_exclusive_group()
    either.add_argument("--member", metavar="ID", help="print this member's working, as a hand calculation")
    either.add_argument(
        "--lightest", action="store_true", help="find the lightest catalogue sections that pass"
    )
    parser.add_argument("-o", "--output", metavar="OUT.sway", help="with --lightest: the project to write")
    parser.add_argument(
        "--code", type=_code, metavar="EN|AISC", help="EN 1993-1-1 or AISC 360 (default: the file's code)"
    )


def run(arguments: Namespace, parser: ArgumentParser) -> int:
    if arguments.output is not None and not arguments.lightest:
        parser.error("-o goes with --lightest")
    from msgspec.structs import replace

    from ...core import Design, Frame, ModelError, check
    from ...core.errors import listed
    from ...core.presentation.check.output import CheckOutput
    from ...core.progress import Progress

    def analyse(frame: Frame, progress: Progress) -> "CheckOutput | SizingOutput":
        member, code = arguments.member, arguments.code
        if member is not None and member not in frame.member_index:
            raise ModelError(
                f"There is no member '{member}'. The model has {listed(list(frame.member_index))}."
            )
        if code:
            frame = replace(frame, design=replace(frame.design or Design(code), code=code))
        if arguments.lightest:
            return _lightest(frame, arguments.load, arguments.output, progress)
        return CheckOutput(check(frame, load=arguments.load, progress=progress), arguments.load, member)

    return run_analysis(arguments, analyse)


def _lightest(frame: "Frame", load: str | None, output: str | None, progress: "Progress") -> "SizingOutput":
    from ...core import ModelError, save
    from ...core.analyses.check.sizing.search import lightest_sections
    from ...core.files.overwrite_guard import PROJECT, check_output, keep_backup
    from ...core.presentation.check.sizing import SizingOutput

    if output is not None:
        check_output(output, PROJECT)
    sizing = lightest_sections(frame, load=load, progress=progress)
    if output is None:
        return SizingOutput(sizing, load)
    if not sizing.offer:
        raise ModelError(" ".join([*sizing.obstacles, f"{output} was not written."]))
    backup = keep_backup(output)
    save(sizing.offer, output)
    return SizingOutput(sizing, load, output, backup and str(backup))
