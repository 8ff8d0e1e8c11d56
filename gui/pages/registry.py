"""The result pages, with the one that a new window shows first."""

from collections.abc import Callable

from .buckling.page import BucklingPage
from .check.page import CheckPage
from .collapse.page import CollapsePage
from .explain.page import ExplainPage
from .framework.page import Context, ResultPage
from .lateral.page import OutOfPlanePage
from .motion.page import MotionPage
from .path.page import PathPage
from .place.page import PlacePage
from .response.page import ResponsePage

PAGES: tuple[Callable[[Context], ResultPage], ...] = (
    BucklingPage,
    OutOfPlanePage,
    ResponsePage,
    PathPage,
    CollapsePage,
    CheckPage,
    MotionPage,
    ExplainPage,
    PlacePage,
)
