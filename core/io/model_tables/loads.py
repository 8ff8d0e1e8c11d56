"""The table of the loads of every case."""

from collections import defaultdict, deque
from collections.abc import Collection, Sequence
from functools import cached_property, partial
from typing import Any, ClassVar, assert_never

from msgspec.structs import replace

from ...fields import fields_of, fraction
from ...model.drafting.positions import MANY_TIP, ONE_TIP, Positions
from ...model.edits.loading.imposed import ACROSS_DEPTH, ImpossibleLoad, LoadRules
from ...model.flanges import Flanges
from ...model.frame import Frame
from ...model.loads import (
    FOLLOWS,
    Height,
    LineLoad,
    Load,
    LoadCase,
    NodalLoad,
    PointLoad,
    Prestress,
    SelfWeight,
    Settlement,
    Temperature,
    first_and_last,
    is_following,
)
from ...units.quantities import Quantity, shown_unit, without_noise
from .columns import ModelColumn, Names
from .load_columns import HeightColumn, PositionColumn, TypeColumn
from .table import CellError, Changes, Incomplete, ModelTable, Subjects, blaming


def _cells(load: Load) -> dict[str, Any]:
    """The columns that this type of load has, with its values."""
    follows = {"follows": "yes" if is_following(load) else "no"}
    match load:
        case NodalLoad():
            return {"on": load.node, "fx": load.fx, "fy": load.fy, "mz": load.mz} | follows
        case PointLoad():
            return {
                "on": load.member,
                "fx": load.fx,
                "fy": load.fy,
                "mz": load.mz,
                "at": load.at,
                "axes": load.axes,
                "height": load.height,
            } | follows
        case LineLoad():
            cells = {"on": load.member, "from": load.span[0], "to": load.span[1], "axes": load.axes}
            cells["height"] = load.height
            for key, intensity in (("qx", load.qx), ("qy", load.qy)):
                cells[key], last = first_and_last(intensity)
                cells[f"{key}_end"] = last if isinstance(intensity, tuple) else ""
            return cells | follows
        case Temperature():
            return {"on": load.member, "change": load.change, "gradient": load.gradient, "difference": ""}
        case Prestress():
            given = {"force": load.force, "elongation": load.elongation}
            return {"on": load.member} | {key: "" if value is None else value for key, value in given.items()}
        case Settlement():
            return {"on": load.node, "x": load.x, "y": load.y, "rz": load.rz}
        case SelfWeight():
            return {}
        case _:
            assert_never(load)


def _from_cells(new: Load, on: str, cells: dict[str, Any], item: int) -> Load:
    """The inverse of `_cells`, for a load of the type of `new`."""
    follows = cells.get("follows") == "yes"
    match new:
        case NodalLoad():
            return NodalLoad(on, cells["fx"], cells["fy"], cells["mz"], follows)
        case PointLoad():
            if cells["axes"] == "projected":
                raise CellError(item, "axes", "Only a distributed load can be projected.")
            if cells["at"] == "":
                raise CellError(item, "at", "A point load needs its position along the member.")
            return PointLoad(
                on,
                cells["at"],
                cells["fx"],
                cells["fy"],
                cells["mz"],
                cells["axes"],
                cells["height"],
                follows,
            )
        case LineLoad():
            if cells["from"] >= cells["to"]:
                raise CellError(item, "to", "A distributed load must start before it ends.")
            qx, qy = (
                cells[q] if cells[f"{q}_end"] == "" else (cells[q], cells[f"{q}_end"]) for q in ("qx", "qy")
            )
            return LineLoad(on, qx, qy, (cells["from"], cells["to"]), cells["axes"], cells["height"], follows)
        case Temperature():
            return Temperature(on, cells["change"], cells["gradient"])
        case Prestress():
            force, elongation = (None if cells[key] == "" else cells[key] for key in ("force", "elongation"))
            if force and elongation:
                raise CellError(item, "elongation", "Give a prestress force or a lack of fit, not both.")
            is_force = force or elongation is None
            return Prestress(on, force or 0.0) if is_force else Prestress(on, None, elongation)
        case Settlement():
            return Settlement(on, cells["x"], cells["y"], cells["rz"])
        case SelfWeight():
            return new
        case _:
            assert_never(new)


def _type_of(load: Load) -> str:
    return str(load.__struct_config__.tag).replace("_", " ")


def _row(item: tuple[str, Load]) -> dict[str, Any]:
    return {"case": item[0], "type": _type_of(item[1]), **_cells(item[1])}


# What a new row of each type starts from.
_NEW = {
    _type_of(load): load
    for load in (
        NodalLoad(""),
        PointLoad("", 0.5),
        LineLoad(""),
        SelfWeight(),
        Temperature(""),
        Prestress(""),
        Settlement(""),
    )
}
_DEFAULTS = {kind: _cells(load) for kind, load in _NEW.items()}


class Loads(ModelTable):
    noun = "load"
    aliases: ClassVar = dict.fromkeys(("joint", "node", "member"), "on")

    @cached_property
    def items(self) -> Sequence[tuple[str, Load]]:
        return [(case.id, load) for case in self.frame.load_cases for load in case.loads]

    @cached_property
    def _targets(self) -> dict[str, Names]:
        nodes, members = self.frame.node_index, self.frame.member_index
        known = {"joint": nodes, "member": members, "joint or member": nodes | members}
        return {noun: Names(names, noun) for noun, names in known.items()}

    @cached_property
    def _rules(self) -> LoadRules:
        return LoadRules(self.frame)

    @cached_property
    def _flanges(self) -> Flanges:
        return Flanges(self.frame)

    def subjects(self, items: Collection[int]) -> Subjects:
        loads = [self.items[item][1] for item in items]
        return (
            frozenset(load.node for load in loads if load.on == "joint"),
            frozenset(load.member for load in loads if load.on == "member"),
        )

    def about(self, nodes: Collection[str], members: Collection[str]) -> list[int]:
        subjects = frozenset(nodes), frozenset(members)
        return [i for i, (_, q) in enumerate(self.items) if q.acts_on(*subjects)] if any(subjects) else []

    def without(self, items: Collection[int]) -> Frame:
        return self._holding(self._rest(set(items)))

    def matches(self, rows: Sequence[dict[str, str]]) -> list[int | None] | None:
        """A row replaces a load only of its own case, place and type; several such are taken in turn."""
        if "on" not in rows[0] or len(rows[0]) == 1:
            return None
        waiting: dict[tuple[str, ...], deque[int]] = defaultdict(deque)
        for item, cells in enumerate(map(_row, self.items)):
            waiting[cells["case"], cells.get("on", ""), cells["type"]].append(item)

        def match(row: dict[str, str]) -> int | None:
            given = {key for key, text in row.items() if text} - {"case", "type"}
            kinds = [kind for kind in _DEFAULTS if given <= _DEFAULTS[kind].keys()]
            for kind in [row["type"].casefold()] if row.get("type") else kinds:
                if queue := waiting.get((row.get("case") or self.case or "", row["on"], kind)):
                    return queue.popleft()
            return None

        return list(map(match, rows))

    def _headings(self) -> list[ModelColumn]:
        def column(key: str, name: str, quantity: Quantity | None = None, **more: Any) -> ModelColumn:
            return ModelColumn(key, name, lambda item: _row(item).get(key), quantity, **more)

        def field(kind: type[Load], key: str, **more: Any) -> ModelColumn:
            return ModelColumn.of(fields_of(kind)[key], get=lambda item: _row(item).get(key), **more)

        def along(key: str, name: str, blank: float | str, tip: str) -> ModelColumn:
            return PositionColumn(
                key, name, lambda item: _row(item).get(key), Quantity.NUMBER, fraction, blank=blank, tip=tip
            )

        def imposed(key: str, name: str, quantity: Quantity, blank: float | str, tip: str) -> ModelColumn:
            scale = shown_unit(quantity, self.frame.units)[1]

            def get(item: tuple[str, Load]) -> Any:
                value = self._difference(item[1]) if key == "difference" else _row(item).get(key)
                return value and without_noise(float(value) * scale)

            return ModelColumn(key, name, get, quantity, blank=blank, tip=tip, scale=scale)

        def like(kind: type[Load], key: str, name: str, blank: float | str = 0.0) -> ModelColumn:
            spec = fields_of(kind)[key]
            assert spec.quantity
            return imposed(key, name, spec.quantity, blank, spec.tip)

        last = partial(column, quantity=Quantity.LINE_LOAD, blank="", tip="Empty for a uniform load")
        return [
            column("case", "Case", tip="A name that is not in use makes a new load case"),
            TypeColumn("type", "Type", lambda item: _type_of(item[1]), words=tuple(_DEFAULTS)),
            column("on", "On", blank="", tip="The joint or member that is loaded"),
            *(field(NodalLoad, key) for key in fields_of(NodalLoad)),
            *(field(LineLoad, key) for key in ("qx", "qy", "axes")),
            along("at", "At", "", f"Where a point load acts. {MANY_TIP}"),
            along("from", "From", 0.0, f"Where a distributed load starts. {ONE_TIP}"),
            along("to", "To", 1.0, f"Where a distributed load ends. {ONE_TIP}"),
            last("qx_end", "qx end"),
            last("qy_end", "qy end"),
            HeightColumn.on(self.frame, lambda item: item[1]),
            column("follows", FOLLOWS.label, words=("no", "yes"), blank="no", tip=FOLLOWS.tip),
            like(Temperature, "change", "Change"),
            like(Temperature, "gradient", "Gradient"),
            imposed("difference", "Across depth", Quantity.TEMPERATURE, "", ACROSS_DEPTH),
            like(Prestress, "force", "Prestress", ""),
            like(Prestress, "elongation", "Lack of fit", ""),
            *(like(Settlement, key, f"Settlement {key}") for key in fields_of(Settlement)),
        ]

    def _difference(self, load: Load) -> float | str | None:
        if type(load) is not Temperature:
            return None
        return self._rules.across_depth(load) or ""

    def _changed(self, changes: Changes) -> Frame:
        groups, combinations = [[each] for each in self.items], {each.id for each in self.frame.combinations}
        for item, shown in changes.items():
            row = {key: self._in_file_units(key, value) for key, value in shown.items()}
            if row.get("case") in combinations:
                raise CellError(item, "case", f"'{row['case']}' is a combination. Name a load case.")
            if item < len(self.items):
                groups[item] = self._built(item, _row(self.items[item]), row)
            else:
                groups.append(self._built(item, {"case": self.case or "Loads"}, row))
        return self._holding([each for group in groups for each in group])

    def _in_file_units(self, key: str, value: Any) -> Any:
        scale = self.headings[key].scale
        return without_noise(value / scale) if value and scale != 1 and not isinstance(value, str) else value

    def _built(self, item: int, old: dict[str, Any], row: dict[str, Any]) -> list[tuple[str, Load]]:
        """One load, or a row of point loads."""
        kind = row.get("type") or self._type_for(item, old.get("type"), row)
        new = _NEW[kind]
        for key, value in row.items():
            if key not in (*_DEFAULTS[kind], "case", "type") and value != self.headings[key].blank:
                raise CellError(item, key, f"A {new.noun} has no such value.")
        # A force typed beside a lack of fit takes its place, and the other way round.
        replaced = {"force": "", "elongation": ""} if row.get("force") or row.get("elongation") else {}
        cells = _DEFAULTS[kind] | old | replaced | row
        if new.on == "frame":
            return [(cells["case"], _from_cells(new, "", cells, item))]
        if not cells["on"]:
            raise (CellError if "type" in old else Incomplete)(item, "on", f"A {new.noun} needs a {new.on}.")
        with blaming(item, "on"):
            on = self._targets[new.on].find(cells["on"])
        if "height" in _DEFAULTS[kind] and ("height" in row or old.get("height")):
            with blaming(item, "height" if "height" in row else "on"):
                cells["height"] = self._height(on, old, row)
        loads = [_from_cells(new, on, each, item) for each in self._placed(item, on, cells)]
        before = self.items[item][1] if item < len(self.items) else None
        return [(cells["case"], self._possible(item, load, before, row)) for load in loads]

    def _height(self, member: str, old: dict[str, Any], row: dict[str, Any]) -> Height:
        """A load that goes to another member keeps the flange that its row shows."""
        if "height" in row:
            return self._flanges.placed(member, row["height"])
        if member == old["on"]:
            return old["height"]
        return self._flanges.placed(member, self._flanges.seen(old["on"], old["height"]))

    def _placed(self, item: int, member: str, cells: dict[str, Any]) -> list[dict[str, Any]]:
        """With fractions for what was typed as positions."""
        for key in ("from", "to"):
            if isinstance(typed := cells.get(key), Positions):
                with blaming(item, key):
                    cells = cells | {key: typed.one_on(self.frame, member)}
        if not isinstance(typed := cells.get("at"), Positions):
            return [cells]
        with blaming(item, "at"):
            return [cells | {"at": at} for at in typed.some_on(self.frame, member)]

    def _possible(self, item: int, load: Load, before: Load | None, row: dict[str, Any]) -> Load:
        if type(load) is Temperature and (difference := row.get("difference", "")) != "":
            with blaming(item, "difference"):
                load = self._rules.with_difference(load, difference)
            if (gradient := row.get("gradient")) and abs(load.gradient / gradient - 1) > 1e-5:
                cause = f"The gradient and the difference disagree for the depth of member '{load.member}'."
                raise CellError(item, "difference", f"{cause} Give one of them.")
            load = replace(load, gradient=gradient or load.gradient)
        try:
            return self._rules.checked(load, before)
        except ImpossibleLoad as error:
            key = error.key if error.key in row else next(iter(row))
            raise CellError(item, key, error) from None

    def _type_for(self, item: int, old: str | None, row: dict[str, Any]) -> str:
        """A new row without a type takes the one that its values fit, else nodal or distributed."""
        if old:
            return old
        if not (on := row.get("on")):
            raise Incomplete(item, "on", "A new load needs a joint or a member.")
        nodes, members = self.frame.node_index, self.frame.member_index
        if on not in nodes and on not in members:
            with blaming(item, "on"):
                on = self._targets["joint or member"].find(on)
        if on in nodes and on in members:
            raise Incomplete(item, "type", f"'{on}' names a joint and a member, so the type is needed.")
        kinds = ("settlement", "nodal") if on in nodes else ("temperature", "prestress", "point", "line")
        given = {key for key, value in row.items() if value} - {"on", "axes", "height", "follows"}
        return next((kind for kind in kinds if given & _DEFAULTS[kind].keys()), kinds[-1])

    def _holding(self, items: Sequence[tuple[str, Load]]) -> Frame:
        cases: dict[str, list[Load]] = {case.id: [] for case in self.frame.load_cases}
        for case, load in items:
            cases.setdefault(case, []).append(load)
        old = {case.id: case for case in self.frame.load_cases}
        new = (replace(old.get(name, LoadCase(name, ())), loads=tuple(each)) for name, each in cases.items())
        return replace(self.frame, load_cases=tuple(new))
