"""The topics, in the order of the page's list."""

from .design.deflection import Deflection
from .design.drivers import Drivers
from .design.stiffen import Stiffen
from .design.sweep import Sweep
from .theory.convergence import MeshConvergence
from .theory.stability_functions import StabilityFunctions
from .theory.stiffness_matrices import StiffnessMatrices
from .theory.vibration import PerturbAndRelease
from .topic import Topic

TOPICS: tuple[type[Topic], ...] = (
    Drivers,
    Stiffen,
    Sweep,
    Deflection,
    PerturbAndRelease,
    StabilityFunctions,
    StiffnessMatrices,
    MeshConvergence,
)
