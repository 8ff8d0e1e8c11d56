"""The Explain page's topics: for the designer, on energy, and on the method."""

from ..framework.topic import Topic
from .design.deflection import Deflection
from .design.drivers import Drivers
from .design.stiffen import Stiffen
from .design.sweep import Sweep
from .energy.diagram import BifurcationDiagram
from .energy.ritz import RayleighRitz
from .energy.well import EnergyWell
from .theory.convergence import MeshConvergence
from .theory.stability_functions import StabilityFunctions
from .theory.stiffness_matrices import StiffnessMatrices

TOPIC_GROUPS: tuple[tuple[type[Topic], ...], ...] = (
    (Drivers, Stiffen, Sweep, Deflection),
    (EnergyWell, BifurcationDiagram, RayleighRitz),
    (StabilityFunctions, StiffnessMatrices, MeshConvergence),
)
