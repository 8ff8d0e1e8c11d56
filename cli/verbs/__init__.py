"""The registry of verbs.

A verb is a module of this folder with `add_arguments(parser)`, and `run(arguments, parser)`, which returns
the exit code. It imports core only inside `run`, so that asking for help loads no solver.
"""

from importlib import import_module
from types import ModuleType
from typing import NamedTuple


class Verb(NamedTuple):
    module: str
    summary: str

    def load(self) -> ModuleType:
        return import_module(f".{self.module}", __name__)


VERBS = {
    "summary": Verb("summary", "Find how the frame fails first, of every kind of failure and combination."),
    "buckle": Verb("buckle", "Find the critical load factors (αcr) and mode shapes."),
    "static": Verb(
        "static", "Find the displacements, reactions and member forces, of first or second order."
    ),
    "path": Verb("path", "Follow the nonlinear equilibrium path, through buckling and post-buckling."),
    "collapse": Verb("collapse", "Find the collapse load, with yielding, residual stress and imperfections."),
    "lateral": Verb("lateral", "Find buckling out of the plane, of the whole frame or of each member."),
    "check": Verb("check", "Check the steel members to EN 1993-1-1 or AISC 360."),
    "vibrate": Verb("vibrate", "Find natural frequencies under load, flutter, and unstable bands."),
    "import": Verb("importing", "Make a project from a DXF drawing, a workbook or CSV tables."),
    "report": Verb("report", "Write the calculation report as a PDF."),
    "verify": Verb("verify", "Solve the built-in problems and compare the results with their known answers."),
    "export": Verb("export", "Write the model and the results of every combination as an Excel workbook."),
}
