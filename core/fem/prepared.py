"""A frame under one combination, prepared once for all the analyses."""

from copy import copy
from dataclasses import dataclass

from msgspec.structs import replace

from ..linalg.guard import analysis
from ..model.combinations import find_combination
from ..model.frame import Frame
from ..model.loads import Imperfection
from ..progress import Progress, no_progress
from .assembly.load_stiffness import is_conservative
from .elastic_model import ElasticModel
from .structure.loading import Loading, factored_cases
from .ties import Ties


@dataclass
class _Relay:
    """A callback that can be replaced. A bound method would make a cycle, which holds every matrix."""

    target: Progress

    def __call__(self, step: str) -> None:
        self.target(step)


class PreparedModel:
    """Keeps the arrays, factorisations and first-order forces. Use it from one thread at a time.

    Another combination can start from `elastic` in place of the frame. `progress.target` may be replaced.
    Raises MechanismError for a mechanism, and ModelError for a model that is unfinished.
    """

    def __init__(
        self, frame: Frame | ElasticModel, load: str | None = None, progress: Progress | None = None
    ) -> None:
        self.progress = _Relay(progress or no_progress)
        with analysis():
            elastic = self.elastic = frame if isinstance(frame, ElasticModel) else ElasticModel(frame)
            self.frame, self.structure, self.kinematics = elastic.frame, elastic.structure, elastic.kinematics
            self.combination = find_combination(self.frame, load)
            self.loading = Loading(self.structure, factored_cases(self.frame, self.combination))
            self.ties = Ties(elastic, self.loading, self.progress)

    def is_conservative(self) -> bool:
        """Whether the loads have a potential, which is so unless some follow the frame."""
        return is_conservative(self.loading, self.elastic.basis(self.structure.all_links))

    def with_loading(self, loading: Loading) -> "PreparedModel":
        """The same matrices, under other loads than the combination's own."""
        other = copy(self)
        other.loading, other.ties = loading, Ties(self.elastic, loading, self.progress)
        return other

    def with_imperfection(self, imperfection: Imperfection | None) -> "PreparedModel":
        """The same loads and matrices, for a combination with another imperfection."""
        other = copy(self)
        other.combination = replace(self.combination, imperfection=imperfection)
        return other
