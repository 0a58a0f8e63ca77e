"""Reads Gantline's JSON model. A key that is not read is refused, so that no rule goes unchecked."""

from dataclasses import replace
from typing import Any, Literal, get_args, get_type_hints

from .model import (
    UNLIMITED,
    Change,
    Fact,
    Interval,
    Link,
    Mode,
    Model,
    Moment,
    Need,
    Pauses,
    Resource,
    Rule,
    Setup,
    Summand,
    Task,
)

TERMS = "makespan completion tardiness earliness late_tasks max_lateness cost setup_time peak".split()
MODE_KEYS = "name duration uses consumes produces provides states needs cost"
TASK_KEYS = (
    "name modes release deadline latest_start earliest_end due weight due_from early_weight optional skip_cost "
    "family breaks split blocking spans outline"
)
RESOURCE_KEYS = (
    "name kind capacity changes breaks setups attached_setups skills rate peak_weight initial deliveries period whole"
)


def read(source: Any) -> Model:
    _allow(source, "version resources tasks links horizon one_of rules measures objective")
    return _Reader(source).model()


class _Reader:
    def __init__(self, source: Any) -> None:
        self.source = source
        self.positions = {row["name"]: position for position, row in enumerate(source["tasks"])}
        self.resources = {row["name"]: _resource(row) for row in source.get("resources", [])}

    def model(self) -> Model:
        source = self.source
        objective = source.get("objective", "makespan")
        listed = objective if isinstance(objective, list) else [objective]
        model = Model(
            tasks=[self.task(row) for row in source["tasks"]],
            links=[self.link(row) for row in source.get("links", [])],
            resources=self.resources,
            horizon=_whole(source.get("horizon", UNLIMITED)),
            one_of=[self.tasks(names) for names in source.get("one_of", [])],
            rules=[self.rule(row) for row in source.get("rules", [])],
            measures={name: [*map(self.summand, rows)] for name, rows in source.get("measures", {}).items()},
            ranks=[{rank: 1} if isinstance(rank, str) else rank for rank in listed],
            is_ranked=isinstance(objective, list),
        )
        known = {*TERMS, *model.measures, *(f"end:{name}" for name in self.positions)}
        if unknown := {term for rank in model.ranks for term in rank} - known:
            raise ValueError(f"the objective has no term {', '.join(sorted(unknown))}")
        return model

    def tasks(self, names: list[str]) -> list[int]:
        return [self.positions[name] for name in names]

    def task(self, row: Any) -> Task:
        _allow(row, TASK_KEYS if "modes" in row else f"{TASK_KEYS} {MODE_KEYS}")
        for mode in row.get("modes", []):
            _allow(mode, MODE_KEYS)
        modes = [row | {"duration": {"min": 0}}] if "spans" in row else row.get("modes", [row])
        return Task(
            name=row["name"],
            modes=[*map(self.mode, modes)],
            release=_whole(row.get("release", 0)),
            deadline=_whole(row.get("deadline", UNLIMITED)),
            latest_start=_whole(row.get("latest_start", UNLIMITED)),
            earliest_end=_whole(row.get("earliest_end", 0)),
            due=row.get("due"),
            weight=row.get("weight", 1),
            due_from=row.get("due_from", row.get("due")),
            early_weight=row.get("early_weight", row.get("weight", 1)),
            optional=row.get("optional", False),
            skip_cost=row.get("skip_cost", 0),
            family=row.get("family"),
            breaks=_intervals(row.get("breaks", [])),
            split=_split(row.get("split")),
            blocking=row.get("blocking", False),
            spans=self.tasks(row.get("spans", [])),
        )

    def mode(self, row: Any) -> Mode:
        return replace(
            _timed_mode(row["duration"]),
            uses=self.amounts(row.get("uses", {})),
            consumes=self.amounts(row.get("consumes", {})),
            produces=self.amounts(row.get("produces", {})),
            provides=self.amounts(row.get("provides", {})),
            states=row.get("states", {}),
            needs=[*map(self.need, row.get("needs", []))],
            cost=row.get("cost", 0),
        )

    def amounts(self, listed: dict[str, int]) -> dict[str, int]:
        return {self.resources[name].name: _whole(amount) for name, amount in listed.items() if amount}

    def need(self, row: Any) -> Need:
        _allow(row, "any_of skill count amount")
        if "any_of" in row:
            candidates = [self.resources[name].name for name in row["any_of"]]
        else:
            listed = self.source.get("resources", [])
            candidates = [resource["name"] for resource in listed if row["skill"] in resource.get("skills", [])]
        return Need(candidates, row.get("count", 1), row.get("amount", 1))

    def link(self, row: Any) -> Link:
        _allow(row, "from to type min max if")
        first, second = self.tasks([row["from"], row["to"]])
        when = [*map(self.fact, row.get("if", []))]
        return Link(first, second, row.get("type", "FS"), _whole(row.get("min", 0)), row.get("max"), when)

    def fact(self, row: Any) -> Fact:
        _allow(row, "task mode on not")
        return Fact(self.positions[row["task"]], row.get("mode"), row.get("on"), row.get("not", False))

    def summand(self, row: Any) -> Summand:
        rest = dict(row)
        times = rest.pop("times", 1)
        for key, point in (("start", "S"), ("end", "F")):
            if key in rest:
                _allow(rest, key)
                return Summand(Moment(self.positions[rest[key]], point), times)
        return Summand(self.fact(rest), times)

    def rule(self, row: Any) -> Rule:
        kinds = [kind for kind in _choices(Rule, "kind") if kind in row]
        if len(kinds) != 1:
            raise ValueError(f"a rule must be of one kind: {row}")
        _allow(row, f"{kinds[0]} name if min max among on")
        rule, subject = Rule(kinds[0], [*map(self.fact, row.get("if", []))]), row[kinds[0]]
        match rule.kind:
            case "any_of":
                return replace(rule, facts=[*map(self.fact, subject)])
            case "sum":
                return replace(rule, summands=[*map(self.summand, subject)], least=row.get("min"), most=row.get("max"))
            case "all_or_none":
                return replace(rule, tasks=self.tasks(subject))
            case "same" | "different":
                return replace(rule, tasks=self.tasks(subject), resources=row["among"])
            case "consecutive":
                return replace(rule, tasks=self.tasks(subject), resources=[row["on"]])
            case "same_order":
                return replace(rule, lists=[*map(self.tasks, subject)])


def _resource(row: Any) -> Resource:
    _allow(row, RESOURCE_KEYS)
    kind = row.get("kind", "renewable")
    if kind not in _choices(Resource, "kind"):
        raise ValueError(f"no resource is of the kind {kind!r}")
    resource = Resource(
        name=row["name"],
        kind=kind,
        capacity=_whole(row.get("capacity", UNLIMITED if kind == "stock" else 1)),
        changes=sorted(Change(**change) for change in row.get("changes", [])),
        breaks=_intervals(row.get("breaks", [])),
        attached_setups=row.get("attached_setups", False),
        rate=row.get("rate", 0),
        peak_weight=row.get("peak_weight", 0),
        initial=row.get("initial", 0),
        deliveries=[(delivery["time"], delivery["amount"]) for delivery in row.get("deliveries", [])],
        period=row.get("period", 1),
    )
    for entry in row.get("setups", []):
        _allow(entry, "from to time cost forbidden")
        setup = Setup(entry.get("time", 0), entry.get("cost", 0), entry.get("forbidden", False))
        if "from" in entry:
            resource.setups[entry["from"], entry["to"]] = setup
        else:
            resource.first_setups[entry["to"]] = setup
    return resource


def _timed_mode(duration: Any) -> Mode:
    if not isinstance(duration, dict):
        return Mode(_whole(duration), duration)
    _allow(duration, "levels min max")
    if levels := duration.get("levels"):
        return Mode(levels[-1], levels[-1], levels=levels)
    return Mode(duration["min"], duration.get("max", UNLIMITED))


def _split(split: Any) -> Pauses | Literal["breaks"] | None:
    if split is None:
        return None
    if split == "breaks":
        return "breaks"
    _allow(split, "min_piece max_piece min_pause max_pause min_pauses max_pauses required holds")
    piece, pause, count = (
        (split.get(f"min_{key}", 0), split.get(f"max_{key}", UNLIMITED)) for key in ("piece", "pause", "pauses")
    )
    return Pauses(piece, pause, count, _intervals(split.get("required", [])), split.get("holds", False))


def _intervals(pairs: Any) -> list[Interval]:
    return [(_whole(start), _whole(end)) for start, end in pairs]


def _whole(value: Any) -> int:
    if not isinstance(value, int):
        raise ValueError(f"{value!r} is not a whole number")
    return value


def _choices(owner: type, field: str) -> tuple[Any, ...]:
    return get_args(get_type_hints(owner)[field])


def _allow(row: Any, keys: str) -> None:
    if unknown := set(row) - set(keys.split()):
        raise ValueError(f"the race does not cover {', '.join(sorted(unknown))}")
