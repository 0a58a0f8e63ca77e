"""Sums and conditions as they are written with operators. They are trees, which a model later takes apart."""

from __future__ import annotations

import numbers
from collections.abc import Hashable, Iterable
from datetime import date, timedelta
from typing import Any, Literal, NamedTuple, NoReturn, TypeAlias, cast

from . import _hints
from ._clock import from_numpy, is_date
from ._guard import Guarded
from ._names import Named, is_integer
from ._values import Length, Range, Whole

Operand: TypeAlias = "Linear | Length"
Relation: TypeAlias = Literal["<=", ">=", "<", ">", "==", "!="]

_NOT_LINEAR = "sums are linear and whole: multiply by a whole number, and for a condition use when= or implies"
_NO_TRUTH = (
    "it is neither true nor false before a solve. Give it to model.add, and write & | ~ for and, or, not; two "
    "comparisons for a <= x <= b; and a span for max() or min(). For a schedule's numbers, see result[task]"
)


class Flat(NamedTuple):
    """A sum: the factor of each time or fact, a number, and a length of time that only a calendar can count."""

    factors: dict[Any, int]
    constant: int
    length: timedelta


class Linear:
    """A time, a fact, or a sum of them."""

    __slots__ = ()
    # NumPy's numbers then leave `number <= time` to the operators here.
    __array_ufunc__ = None

    def _term(self) -> tuple[Hashable, int]:
        """Of all but an `Expression`: the time or the fact, and its factor."""
        raise NotImplementedError

    def __add__(self, other: Operand) -> Expression:
        return _sum(self, 1, other, 1)

    def __radd__(self, other: Operand) -> Expression:
        return _sum(self, 1, other, 1)

    def __sub__(self, other: Operand) -> Expression:
        return _sum(self, 1, other, -1)

    def __rsub__(self, other: Operand) -> Expression:
        return _sum(self, -1, other, 1)

    def __truediv__(self, other: NoReturn) -> NoReturn:
        raise TypeError(_NOT_LINEAR)

    __floordiv__ = __mod__ = __pow__ = __truediv__

    def __abs__(self) -> NoReturn:
        raise TypeError(
            "sums are linear: write abs(x) <= 2 as (x >= -2) & (x <= 2); for a least distance, share a resource"
        )

    def __le__(self, other: Operand | date | str) -> Condition:
        return _comparison(self, "<=", other)

    def __ge__(self, other: Operand | date | str) -> Condition:
        return _comparison(self, ">=", other)

    def __lt__(self, other: Operand | date | str) -> Condition:
        return _comparison(self, "<", other)

    def __gt__(self, other: Operand | date | str) -> Condition:
        return _comparison(self, ">", other)

    def __eq__(self, other: object) -> Condition:  # type: ignore[override]
        return cast(Condition, self._equation("==", other))

    def __ne__(self, other: object) -> Condition:  # type: ignore[override]
        return cast(Condition, self._equation("!=", other))

    def __hash__(self) -> int:
        return object.__hash__(self)

    def _equation(self, relation: Relation, other: object) -> Any:
        is_day = isinstance(other, str) and other[:1].isdigit() and is_date(other)
        if not is_day and not isinstance(from_numpy(other), Linear | numbers.Real | timedelta | date):
            return NotImplemented
        comparison = _comparison(self, relation, other)
        # Lists and dicts find their members by `==`.
        if isinstance(other, Linear) and not isinstance(self, Expression) and not isinstance(other, Expression):
            comparison._truth = (self is other) == (relation == "==")
        return comparison


class Expression(Linear, Guarded):
    """A sum of times and facts with whole factors, such as `b.start - a.end` or `sum(t.on(ann) for t in tasks)`.

    Compare it for `Model.add`, or give it to `Model.minimize`, `Model.add_measure` or `Result.value`. An absent
    task's times are 0, and a fact is 1 or 0.
    """

    __slots__ = ("_parts",)
    _parts: tuple[tuple[Any, int], ...]

    def __init__(self, parts: Iterable[tuple[Any, int]]) -> None:
        """Expressions come from operators, not from here."""
        # Nested, since copying the terms at each step would make `sum()` take quadratic time.
        object.__setattr__(self, "_parts", tuple(parts))

    def __mul__(self, factor: Whole) -> Expression:
        return Expression([(self, whole_factor(factor))])

    __rmul__ = __mul__

    def __neg__(self) -> Expression:
        return self * -1

    def __bool__(self) -> NoReturn:
        raise TypeError(f"{self!r}: {_NO_TRUTH}")

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Expression, (_leaves(self),)

    def __repr__(self) -> str:
        most, (factors, constant, length) = 8, flat(self)
        terms = [f"{factor} * {quantity}" for quantity, factor in list(factors.items())[:most]]
        terms += ["..."] * (len(factors) > most) + [repr(number) for number in (constant, length) if number]
        return f" {' + '.join(terms) or 0}".replace("+ -", "- ").replace(" 1 * ", " ").replace(" -1 * ", " -").strip()


def whole_factor(number: Any) -> int:
    if is_integer(number) or isinstance(number, bool) or isinstance(number, float) and number.is_integer():
        return int(number)
    raise TypeError(f"{_NOT_LINEAR}; the factor is {number!r}")


def _operand(given: Any) -> Linear | int | timedelta:
    if isinstance(given, Linear) or type(given) is int:
        return given
    given = from_numpy(given)
    if isinstance(given, timedelta):
        return given
    if isinstance(given, numbers.Real) and given % 1 == 0:
        return int(given)  # type: ignore[call-overload,no-any-return]
    hint = "; write task.start, task.end or task.present" if isinstance(given, Named) else ""
    if given is None or isinstance(given, Range):
        hint = "; for a duration that the solver picks, write task.end - task.start"
    if isinstance(given, str):
        hint = '; to add a term of the objective, give weights, as in {"makespan": 1, task.end: 2}'
    raise TypeError(f"a sum holds times, facts, whole numbers and timedeltas, not {given!r}{hint}")


def _sum(first: Linear, first_factor: int, second: object, second_factor: int) -> Expression:
    return Expression(((first, first_factor), (_operand(second), second_factor)))


def _leaves(linear: object) -> list[tuple[Any, int]]:
    leaves, waiting = [], [(linear, 1)]
    while waiting:
        part, factor = waiting.pop()
        if isinstance(part, Expression):
            waiting.extend((inner, factor * times) for inner, times in reversed(part._parts))
        else:
            leaves.append((part, factor))
    return leaves


def flat(linear: Linear | int) -> Flat:
    factors: dict[Any, int] = {}
    constant, length = 0, timedelta()
    for leaf, factor in _leaves(linear):
        if isinstance(leaf, Linear):
            quantity, times = leaf._term()
            factors[quantity] = factors.get(quantity, 0) + factor * times
        elif isinstance(leaf, timedelta):
            length += factor * leaf
        else:
            constant += factor * leaf
    return Flat(factors, constant, length)


class Logical:
    """A fact or a condition. Beside one, a task stands for the fact that it is present."""

    __slots__ = ()

    def __and__(self, other: Logical | Named) -> Condition:
        return Junction(True, (self, _logical(other)))

    def __or__(self, other: Logical | Named) -> Condition:
        return Junction(False, (self, _logical(other)))

    def __rand__(self, other: Named) -> Condition:
        return Junction(True, (_logical(other), self))

    def __ror__(self, other: Named) -> Condition:
        return Junction(False, (_logical(other), self))

    def implies(self, other: Logical | Named) -> Condition:
        """If this holds, so does `other`."""
        return Junction(False, (Negation(self), _logical(other)))

    def iff(self, other: Logical | Named) -> Condition:
        """Both hold, or neither does."""
        return self.implies(other) & (self | Negation(_logical(other)))


def _logical(given: object) -> Logical | Named:
    if isinstance(given, Logical | Named):
        return given
    hint = "; & and | bind more tightly than <=, so put each comparison in parentheses"
    raise TypeError(f"expected a fact or a comparison, not {given!r}{hint * isinstance(given, Linear | int)}")


class Condition(Logical, Guarded):
    """What `Model.add` takes: a comparison such as `b.start - a.end <= 5`, or facts joined by `&`, `|` and `implies`.

    `~condition` is its opposite.
    """

    __slots__ = ("_truth", "_was_tested")
    _HINTS = _hints.CONDITION
    _truth: bool
    _was_tested: bool

    def __invert__(self) -> Condition:
        return Negation(self)

    def __bool__(self) -> bool:
        if not hasattr(self, "_truth"):
            raise TypeError(f"{self!r}: {_NO_TRUTH}")
        # `a == b == c` evaluates to its first half, which a model must not take for the whole.
        self._was_tested = True
        return self._truth


class Comparison(Condition):
    __slots__ = ("_left", "_relation", "_right")

    def __init__(self, left: Linear, relation: Relation, right: Linear | int | timedelta | date | str) -> None:
        self._left, self._relation, self._right = left, relation, right

    def __repr__(self) -> str:
        return f"{Expression([(self._left, 1)])} {self._relation} {self._shown_right()}"

    def _shown_right(self) -> object:
        return Expression([(self._right, 1)]) if isinstance(self._right, Linear) else self._right


def _comparison(left: Linear, relation: Relation, right: Any) -> Comparison:
    right = right if isinstance(right, Linear) else from_numpy(right)
    return Comparison(left, relation, right if is_date(right) else _operand(right))


class Junction(Condition):
    """All of its parts hold, or at least one."""

    __slots__ = ("_is_all", "_parts")

    def __init__(self, is_all: bool, parts: tuple[Logical | Named, ...]) -> None:
        self._is_all, self._parts = is_all, parts

    def _members(self) -> list[Logical | Named]:
        """Its parts, and those of the junctions of the same kind among them, however long the chain."""
        members, waiting = [], list(reversed(self._parts))
        while waiting:
            part = waiting.pop()
            if isinstance(part, Junction) and part._is_all == self._is_all:
                waiting.extend(reversed(part._parts))
            else:
                members.append(part)
        return members

    def __repr__(self) -> str:
        return (" & " if self._is_all else " | ").join(map(_enclosed, self._members()))


class Negation(Condition):
    __slots__ = ("_inner",)

    def __init__(self, inner: Logical | Named) -> None:
        self._inner = inner

    def __repr__(self) -> str:
        return f"~{_enclosed(self._inner)}"


def _enclosed(part: object) -> str:
    return f"({part})" if isinstance(part, Comparison | Junction) else str(part)
