"""The result pages, in the order of their tabs."""

from collections.abc import Callable

from .buckling.page import BucklingPage
from .explain.page import ExplainPage
from .framework.page import Context, ResultPage
from .lateral.page import OutOfPlanePage
from .path.page import PathPage
from .response.page import ResponsePage

PAGES: tuple[Callable[[Context], ResultPage], ...] = (
    BucklingPage,
    OutOfPlanePage,
    ResponsePage,
    PathPage,
    ExplainPage,
)
