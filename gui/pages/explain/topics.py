"""The topics, in the order of the page's list."""

from .deflection import Deflection
from .drivers import Drivers
from .matrices import FrameMatrices
from .member import MemberFunctions
from .proof import Proof
from .release import PerturbAndRelease
from .stiffen import Stiffen
from .sweep import Sweep
from .topic import Topic

TOPICS: tuple[type[Topic], ...] = (
    Drivers,
    Stiffen,
    Sweep,
    Deflection,
    PerturbAndRelease,
    MemberFunctions,
    FrameMatrices,
    Proof,
)
