"""A model under construction, as the parts of its JSON form.

Each part is tried as it comes, in a tiny model of its own, so that the library's rules fault the offending call.
"""

from __future__ import annotations

import contextlib
import copy
import itertools
import json
from collections.abc import Iterable, Iterator, Mapping
from datetime import timedelta
from typing import Any

from . import _native
from ._clock import Clock
from ._codec import RESOURCE_KEYS, TIME_KEYS, Encoder, Row, encode
from ._errors import ModelError, blamed, quoted, unknown_name
from ._facts import Facts, LinkWithOthers, Rule, Summands, names_in
from ._names import is_integer
from ._objective import is_generated, terms_of, with_measures
from ._shortcut import plain_json, roles_of
from ._values import MAX_NUMBER, Link

# Every other key of the model is a setting.
_PARTS = ("version", "resources", "tasks", "links", "one_of", "rules", "measures")
_LINK_KEYS = ("from", "to", "type", "min", "max")


class Document:
    """Tasks and resources are kept as text, which is small, and which a copy can share."""

    def __init__(self) -> None:
        self.settings: Row = {}
        self.resources: dict[str, str] = {}
        self.tasks: dict[str, str] = {}
        self.links: list[Link] = []
        self.one_of: list[tuple[str, ...]] = []
        self.rules: list[Rule] = []
        self.measures: dict[str, list[Row]] = {}
        self.clock = Clock()
        # Of each resource, only what a task's check needs.
        self._outlines: dict[str, str] = {}
        self._roles: dict[str, tuple[str, tuple[str, ...]]] = {}

    @classmethod
    def parse(cls, text: str) -> Document:
        """Takes a valid JSON model apart. Keys that are not known here are passed on."""
        root = {key: value for key, value in json.loads(text).items() if value is not None}
        document = cls()
        document.settings = {key: root[key] for key in root if key not in _PARTS}
        document.clock = Clock(root.get("calendar"))
        for row in root.get("resources", ()):
            document._store_resource(row, encode(row))
        document.tasks = {row["name"]: encode(row) for row in root["tasks"]}
        document.links = [_link_of(row) for row in root.get("links", ())]
        document.one_of = [tuple(names) for names in root.get("one_of", ())]
        document.rules = [Rule(encode(row)) for row in root.get("rules", ())]
        document.measures = root.get("measures", {})
        return document

    def copy(self) -> Document:
        other = Document()
        vars(other).update({name: copy.copy(part) for name, part in vars(self).items()})
        return other

    @property
    def encoder(self) -> Encoder:
        return Encoder(self.clock, self.resources, self.tasks)

    def to_json(self) -> str:
        rest = {"version": 1, **self.settings, "links": list(map(_link_row, self.links)), "one_of": self.one_of}
        if self.rules:
            rest["rules"] = [json.loads(rule.to_json()) for rule in self.rules]
        if self.measures:
            rest["measures"] = self.measures
        return _model_json(self.resources.values(), self.tasks.values(), rest)

    def task(self, name: str) -> str:
        """The JSON form of a task."""
        if not isinstance(name, str) or name not in self.tasks:
            raise unknown_name("task", name, self.tasks)
        return self.tasks[name]

    def is_sure(self, name: str) -> bool:
        """Whether the task is present in every schedule. A span is, if one of its members so far is."""
        text = self.task(name)
        if '"optional"' not in text and '"spans"' not in text:
            return True
        waiting, seen = [name], {name}
        while waiting:
            row = json.loads(self.tasks[waiting.pop()])
            if row.get("spans") is None and not row.get("optional"):
                return True
            members = [member for member in row.get("spans") or () if member in self.tasks and member not in seen]
            waiting += members
            seen.update(members)
        return False

    def resource(self, name: str) -> str:
        """The JSON form of a resource."""
        if not isinstance(name, str) or name not in self.resources:
            raise unknown_name("resource", name, self.resources)
        return self.resources[name]

    def add_task(self, name: str, fields: Mapping[str, Any]) -> None:
        """`fields` has every key of a task, the name included."""
        if isinstance(fields["duration"], timedelta):
            # The long way will fault it by name.
            with contextlib.suppress(ModelError):
                fields = {**fields, "duration": self.clock.length(fields["duration"])}
        text = plain_json(fields, self._roles) if type(name) is str and name not in self.tasks else None
        if text is None:
            self.put_task(name, fields)
        else:
            self.tasks[name] = text

    def put_task(self, name: str, fields: Mapping[str, Any], kept: Row | None = None) -> None:
        """Adds a task, or replaces one of which the JSON keys `kept` stay."""
        try:
            _check_name(name, self.tasks if kept is None else ())
            row = {"name": name, **(kept or {}), **self.encoder.row(fields)}
            calendars = self._share_calendar(row)
            text = encode(row)
            has_dates = any(type(row.get(key, 0)) is not int for key in TIME_KEYS) if self.settings else False
            outlines = [self._outline(resource) for resource in _resources_of(row)]
            context = self._context(row, calendars) if has_dates or "calendar" in row else None
            tasks = (text,) if row.get("spans") is None else _with_members(row)
            _native.check_json(_model_json(outlines, tasks, context))
        except (ModelError, TypeError) as error:
            raise blamed(f"task {quoted(name)}", error) from None
        if calendars:
            self.settings["calendars"] = calendars
        self.tasks[name] = text

    def put_resource(self, name: str, fields: Mapping[str, Any], kept: Row | None = None) -> None:
        """Adds a resource, or replaces one of which the JSON keys `kept` stay."""
        try:
            _check_name(name, self.resources if kept is None else ())
            row = {"name": name, **(kept or {}), **self.encoder.row(fields)}
            text = encode(row)
            _native.check_json(_model_json((text,), (), self._context(row, self.settings.get("calendars", {}))))
        except (ModelError, TypeError) as error:
            raise blamed(f"resource {quoted(name)}", error) from None
        self._store_resource(row, text)

    def add_link(self, link: Link, when: Facts | None = None) -> Link:
        """Gives the link as it is stored, with plain numbers."""
        try:
            self.task(link.first)
            self.task(link.second)
            if not (_is_plain_lag(link.min) and (link.max is None or _is_plain_lag(link.max))):
                link = link._replace(min=self._lag(link.min), max=self._lag(link.max))
            if not (_is_plain_lag(link.min) and (link.max is None or _is_plain_lag(link.max))):
                lags = encode({"from": "", "to": "", "min": link.min, "max": link.max})
                _native.check_json(f'{{"tasks":[{{"name":"","duration":0}}],"links":[{lags}]}}')
                link = link._replace(min=int(link.min or 0), max=None if link.max is None else int(link.max))
            if when is not None:
                condition = self.encoder.rule_row({"if": when})
                self._check_rule({"any_of": [], **condition})
                link = _link_of({**_link_row(link), **condition})
        except (ModelError, TypeError) as error:
            raise blamed(f"link from {quoted(link.first)} to {quoted(link.second)}", error) from None
        self.links.append(link)
        return link

    def _lag(self, given: Any) -> Any:
        return int(given) if is_integer(given) else self.encoder.length(given)

    def add_one_of(self, names: tuple[str, ...]) -> None:
        rows = {name: json.loads(self.task(name)) for name in names}
        may_go = {name: row.get("optional") or row.get("spans") is not None for name, row in rows.items()}
        tasks = [encode({"name": name, "duration": 0, "optional": optional}) for name, optional in may_go.items()]
        try:
            _native.check_json(_model_json((), tasks, {"one_of": [names]}))
        except ModelError as error:
            raise ModelError(f"the one_of list: {str(error).partition(': ')[2]}") from None
        self.one_of.append(names)

    def add_rule(self, fields: Mapping[str, Any]) -> Rule:
        """`fields` has the keys of a rule, the name included."""
        try:
            row = self.encoder.rule_row(fields)
            self._check_rule(row)
        except (ModelError, TypeError) as error:
            raise blamed("the rule" if fields["name"] is None else f"rule {quoted(fields['name'])}", error) from None
        self.rules.append(Rule(encode(row)))
        return self.rules[-1]

    def add_measure(self, name: str, summands: Summands) -> None:
        try:
            _check_name(name, self.measures)
            self.measures[name] = self._measure(name, summands)
        except (ModelError, TypeError) as error:
            raise blamed(f"measure {quoted(name)}", error) from None

    def _measure(self, name: str, summands: object) -> list[Row]:
        rows = self.encoder.rule_row({"sum": summands}).get("sum")
        # The horizon that it may need can still be set.
        self._check_among_named({"sum": rows}, {"measures": {name: rows}, "horizon": 0})
        return rows or []

    def set(self, key: str, value: object) -> None:
        """Sets the calendar, the horizon or the objective."""
        try:
            if key == "objective":
                plain, self.measures = self._objective(value)
            else:
                plain = json.loads(encode(self.encoder.row({key: value}).get(key)))
                _native.check_json(_model_json((), (), {**self._calendar(), key: plain}))
            if key == "calendar":
                self.clock = self.clock.replaced(plain)
        except (ModelError, TypeError) as error:
            raise blamed(f"the {key}", error) from None
        self.settings[key] = plain
        if plain is None:
            del self.settings[key]

    def remove_task(self, name: str) -> None:
        self.task(name)
        if f"end:{name}" in terms_of(self.settings.get("objective", ())):
            raise ModelError(f"task {quoted(name)}: it cannot be removed while the objective names it")
        links = [link for link in self.links if name not in (link.first, link.second)]
        for title, (tasks, _) in self._mentions(name, links):
            if name in tasks:
                raise ModelError(f"task {quoted(name)}: it cannot be removed while {title} names it")
        del self.tasks[name]
        self.links = links
        as_json = encode(name)
        for row in [json.loads(text) for text in self.tasks.values() if '"spans"' in text and as_json in text]:
            if name in (row.get("spans") or ()):
                row["spans"].remove(name)
                self.tasks[row["name"]] = encode(row)
        # A list that loses its last task would be one that no schedule can meet.
        self.one_of = [tuple(other for other in names if other != name) for names in self.one_of if names != (name,)]

    def remove_resource(self, name: str) -> None:
        self.resource(name)
        as_key = encode(name)
        for task, text in self.tasks.items():
            if as_key in text and name in _resources_of(json.loads(text)):
                raise ModelError(f"resource {quoted(name)}: it cannot be removed while task {quoted(task)} names it")
        for title, (_, resources) in self._mentions(name, self.links):
            if name in resources:
                raise ModelError(f"resource {quoted(name)}: it cannot be removed while {title} names it")
        del self.resources[name], self._outlines[name], self._roles[name]

    def remove_rule(self, rule: Rule) -> None:
        if rule not in self.rules:
            raise ModelError(f"{rule!r} is no rule of the model")
        self.rules.remove(rule)

    def remove_measure(self, name: str) -> None:
        if name not in self.measures:
            raise unknown_name("measure", name, self.measures)
        if name in terms_of(self.settings.get("objective", ())):
            raise ModelError(f"measure {quoted(name)}: it cannot be removed while the objective names it")
        del self.measures[name]

    def _mentions(self, name: str, links: Iterable[Link]) -> Iterator[tuple[str, tuple[list[str], list[str]]]]:
        """The rules, measures and conditions that may have this name, each with its tasks and resources."""
        as_json = encode(name)
        for index, rule in enumerate(self.rules):
            if as_json in rule.to_json():
                title = f"the rule at index {index}" if rule.name is None else f"rule {quoted(rule.name)}"
                yield title, names_in(json.loads(rule.to_json()))
        for measure, summands in self.measures.items():
            yield f"measure {quoted(measure)}", names_in({"sum": summands})
        for link in links:
            if isinstance(link, LinkWithOthers):
                yield f"the link from {quoted(link.first)} to {quoted(link.second)}", names_in(link.others)

    def _check_rule(self, row: Row) -> None:
        try:
            self._check_among_named(row, {"rules": [row]})
        except ModelError as error:
            # Its index in the tiny model means nothing.
            raise type(error)(str(error).removeprefix("the rule at index 0: ")) from None

    def _check_among_named(self, rule: Row, parts: Row) -> None:
        """Tries `parts` in a model of the tasks and resources that `rule` names."""
        tasks, resources = map(dict.fromkeys, names_in(rule))
        counts = {name: len(json.loads(self.task(name)).get("modes") or ()) or 1 for name in tasks}
        outlines = [encode({"name": name, "modes": [{"duration": 0}] * count}) for name, count in counts.items()]
        _native.check_json(_model_json([self._outline(name) for name in resources], outlines, parts))

    def _objective(self, given: object) -> tuple[Any, dict[str, list[Row]]]:
        """The JSON form of an objective that may also be spelled as on the command line, and the measures with it."""
        objective, expressions = with_measures(given, self.measures)
        added = {name: self._measure(name, expression) for name, expression in expressions.items()}
        text = encode(objective)
        names = self.tasks if "end:" in text else ()
        tasks = [f'{{"name":{encode(name)},"duration":0}}' for name in names]
        outlines: Row = {"measures": {name: [] for name in (*self.measures, *added)}}
        if isinstance(objective, str):
            spelled = _native.compile_json(_model_json((), tasks, outlines))[0].with_objective(objective)
            plain = json.loads(spelled.to_json()).get("objective")
        else:
            plain = json.loads(text)
            _native.check_json(_model_json((), tasks, {**outlines, "objective": plain}))
        terms = terms_of(plain or ())
        kept = {name: rows for name, rows in self.measures.items() if name in terms or not is_generated(name)}
        return plain, kept | added

    def _calendar(self) -> Row:
        return {"calendar": self.settings.get("calendar")}

    def _context(self, row: Row, calendars: Row) -> Row:
        """The model's calendar, and the one of `calendars` that a task or a resource names."""
        name = row.get("calendar")
        named = {name: calendars[name]} if isinstance(name, str) and name in calendars else None
        return {**self._calendar(), "calendars": named}

    def _share_calendar(self, row: Row) -> Row:
        """Has a task name its calendar, so that many tasks keep one copy. Gives the calendars with that one."""
        calendars: Row = self.settings.get("calendars", {})
        if row.get("calendar") is None or isinstance(row["calendar"], str):
            return calendars
        own = json.loads(encode(row["calendar"]))
        known = (name for name, calendar in calendars.items() if calendar == own)
        unused = (name for number in itertools.count(1) if (name := f"calendar {number}") not in calendars)
        row["calendar"] = next(known, None) or next(unused)
        return {**calendars, row["calendar"]: own}

    def _outline(self, name: str) -> str:
        if name not in self._outlines:
            raise unknown_name("resource", name, self.resources)
        return self._outlines[name]

    def _store_resource(self, row: Row, text: str) -> None:
        self.resources[row["name"]] = text
        self._roles[row["name"]] = roles_of(row["name"], row.get("kind"))
        self._outlines[row["name"]] = encode({key: row.get(key) for key in ("name", "kind", "period", "capacity")})


def _is_plain_lag(lag: object) -> bool:
    return type(lag) is int and -MAX_NUMBER <= lag <= MAX_NUMBER


def _check_name(name: object, taken: Iterable[str]) -> None:
    if not isinstance(name, str):
        raise ModelError(f"the name must be a str, an int or a tuple of them, not {type(name).__name__}")
    if name in taken:
        raise ModelError("the name is already taken")


def _resources_of(task: Row) -> dict[str, Any]:
    """Has the names as its keys."""
    found: dict[str, Any] = {}
    for mode in task.get("modes") or (task,):
        for key in RESOURCE_KEYS:
            if mode.get(key):
                found.update(mode[key])
        for need in mode.get("needs") or ():
            found.update(dict.fromkeys(need.get("any_of") or ()))
    return found


def _with_members(span: Row) -> list[str]:
    """A span and stand-ins for its members, which may be yet to come."""
    members = span["spans"] or [f"a member of {span['name']}"]
    stand_ins = [encode({"name": name, "duration": 0}) for name in dict.fromkeys(members) if name != span["name"]]
    return [encode({**span, "spans": members}), *stand_ins]


def _link_of(row: Row) -> Link:
    link = Link(row["from"], row["to"], row.get("type") or "FS", row.get("min") or 0, row.get("max"))
    others = {key: value for key, value in row.items() if key not in _LINK_KEYS}
    if not others:
        return link
    extended = LinkWithOthers(*link)
    extended.others = others
    return extended


def _link_row(link: Link) -> Row:
    row: Row = {"from": link.first, "to": link.second}
    if link[2:] != ("FS", 0, None):
        row.update(type=link.type, min=link.min, max=link.max)
    if isinstance(link, LinkWithOthers):
        row.update(link.others)
    return row


def _model_json(resources: Iterable[str], tasks: Iterable[str], rest: Row | None = None) -> str:
    opening = encode(rest)[:-1] + "," if rest else "{"
    return f'{opening}"resources":[{",".join(resources)}],"tasks":[{",".join(tasks)}]}}'
