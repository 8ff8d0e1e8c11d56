"""Sidesway's Python interface. The names in `__all__` are kept in every release; all else is private."""

from importlib import import_module
from typing import TYPE_CHECKING

from .analyses.buckling.analysis import buckle
from .design.settings import Design
from .errors import FileError, MechanismError, ModelError, SideswayError
from .io.project import load, save
from .model.frame import Frame, Node, Support
from .model.loads import (
    Combination,
    Imperfection,
    LineLoad,
    LoadCase,
    NodalLoad,
    PointLoad,
    Prestress,
    SelfWeight,
    Settlement,
    Temperature,
)
from .model.member import Haunch, Member
from .model.restraints import JointRestraint, LineRestraint, PointRestraint
from .sections.material import Material
from .sections.section import Section
from .sections.shapes import Angle, Box, Channel, Circle, IShape, Rectangle, Tee, Tube
from .units.systems import Units

if TYPE_CHECKING:
    from .analyses.check.analysis import check
    from .analyses.collapse.analysis import collapse
    from .analyses.lateral.analysis import lateral
    from .analyses.lateral.frame.analysis import lateral_frame
    from .analyses.motion.critical import dynamic_stability
    from .analyses.motion.frequencies import vibrate
    from .analyses.motion.pulsating.analysis import unstable_bands
    from .analyses.path.analysis import path
    from .analyses.static.analysis import static
    from .analyses.summary.analysis import summary
else:
    _MOTION = {
        "dynamic_stability": "critical",
        "vibrate": "frequencies",
        "unstable_bands": "pulsating.analysis",
    }

    def __getattr__(name: str) -> object:
        """These analyses are imported on use, so that `sidesway buckle` starts quickly."""
        if name in ("check", "collapse", "lateral", "lateral_frame", "path", "static", "summary"):
            return getattr(import_module(f".analyses.{name.replace('_', '.')}.analysis", __name__), name)
        if name in _MOTION:
            return getattr(import_module(f".analyses.motion.{_MOTION[name]}", __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


__all__ = [
    "Angle",
    "Box",
    "Channel",
    "Circle",
    "Combination",
    "Design",
    "FileError",
    "Frame",
    "Haunch",
    "IShape",
    "Imperfection",
    "JointRestraint",
    "LineLoad",
    "LineRestraint",
    "LoadCase",
    "Material",
    "MechanismError",
    "Member",
    "ModelError",
    "NodalLoad",
    "Node",
    "PointLoad",
    "PointRestraint",
    "Prestress",
    "Rectangle",
    "Section",
    "SelfWeight",
    "Settlement",
    "SideswayError",
    "Support",
    "Tee",
    "Temperature",
    "Tube",
    "Units",
    "buckle",
    "check",
    "collapse",
    "dynamic_stability",
    "lateral",
    "lateral_frame",
    "load",
    "path",
    "save",
    "static",
    "summary",
    "unstable_bands",
    "vibrate",
]
