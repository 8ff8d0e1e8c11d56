"""What an analysis says of the following loads that it cannot turn with the frame."""

from collections.abc import Iterator
from typing import NamedTuple

from ...errors import ModelError, named
from ...fem.assembly.load_stiffness import LoadStiffness
from ...fem.prepared import PreparedModel
from ...model.findings import Finding, Severity
from ...model.frame import Frame
from ...model.loads import Combination, is_following

FIXED_IN_SECOND_ORDER = "Second order takes following loads as fixed"
FIXED_OUT_OF_PLANE = "Out of plane, following loads are taken as fixed"
_SEE_FLUTTER = "The flutter analysis, vibrate --critical, finds where the frame becomes unstable."


class _Named(NamedTuple):
    words: str
    nodes: tuple[str, ...]
    members: tuple[str, ...]


def _named(frame: Frame, combination: Combination) -> _Named | None:
    """The loads that follow, if any."""
    cases = (case for case in frame.load_cases if combination.factors.get(case.id))
    found = [(case.id, load) for case in cases for load in filter(is_following, case.loads)]
    if not found:
        return None
    nodes = tuple(dict.fromkeys(load.node for _, load in found if load.on == "joint"))
    members = tuple(dict.fromkeys(load.member for _, load in found if load.on == "member"))
    places = [named(noun, ids, most=3) for noun, ids in (("joint", nodes), ("member", members)) if ids]
    source = named("case", list(dict.fromkeys(name for name, _ in found)), most=3)
    return _Named(f"following loads of {source} (on {' and '.join(places)})", nodes, members)


def _turning(model: PreparedModel) -> _Named | None:
    """As `_named`, but None too if only moments follow, which changes nothing in the plane."""
    return _named(model.frame, model.combination) if LoadStiffness.of(model.loading) else None


def _is_pressure(model: PreparedModel) -> bool:
    """Whether they are conservative line loads across their members, and so remain however far it moves."""
    loads = model.loading.following
    assert loads
    along, across = abs(loads.spread.coefficients).max((1, 2, 3))
    forces = loads.at_joints[..., :2].any() or loads.concentrated.values[:2].any()
    return not forces and along <= 1e-9 * across and model.is_conservative()


def require_pressure(model: PreparedModel) -> None:
    """For large displacements, where a count of unstable modes needs loads that have a potential."""
    if (loads := _turning(model)) and not _is_pressure(model):
        raise ModelError(
            f"With large displacements, the {loads.words} cannot be analysed. The only following load that "
            f"can is a uniform pressure, in local axes, round a closed ring or between supports. "
            f"{_SEE_FLUTTER}",
            nodes=loads.nodes,
            members=loads.members,
        )


def refuse_turning(model: PreparedModel, what: str) -> None:
    """For results that rest on a stiffness without that of the loads. `what` is a plural noun."""
    if loads := _turning(model):
        raise ModelError(
            f"{what} are not given under the {loads.words}, since they would leave out the stiffness that "
            "the loads add by turning.",
            nodes=loads.nodes,
            members=loads.members,
        )


def refuse_in_design(frame: Frame, combination: Combination) -> None:
    if loads := _named(frame, combination):
        raise ModelError(
            f"The design check cannot take the {loads.words}: the codes' rules are for loads that keep their "
            "direction, and can be unsafe for others. If these may be taken to keep it, turn off Follows.",
            nodes=loads.nodes,
            members=loads.members,
        )


def in_second_order(model: PreparedModel) -> Iterator[Finding]:
    if loads := _turning(model):
        instead = "The path analysis turns them." if _is_pressure(model) else _SEE_FLUTTER
        yield _unsafe(
            f"Second order takes the {loads.words} as keeping their direction, so the true displacements and "
            f"moments may be larger, and yield may come sooner. {instead}",
            loads,
            FIXED_IN_SECOND_ORDER,
        )


def in_first_order(model: PreparedModel) -> Iterator[Finding]:
    """The forces are right, but the critical factor beside them may not be the lowest."""
    if (loads := _turning(model)) and not model.is_conservative():
        message = f"Under the {loads.words} the frame may flutter, which statics cannot show. {_SEE_FLUTTER}"
        yield Finding(message, loads.nodes, loads.members, headline="The frame may flutter")


def out_of_plane(model: PreparedModel) -> Iterator[Finding]:
    if loads := _named(model.frame, model.combination):
        yield _unsafe(
            f"Out of the plane, the {loads.words} are taken as keeping their direction. If they turn that "
            "way too, the frame may buckle or flutter at a lower factor.",
            loads,
            FIXED_OUT_OF_PLANE,
        )


def _unsafe(message: str, loads: _Named, headline: str) -> Finding:
    return Finding(message, loads.nodes, loads.members, severity=Severity.UNSAFE, headline=headline)
