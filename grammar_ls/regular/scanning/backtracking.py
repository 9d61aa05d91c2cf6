"""Matches a pattern as Python's `re` does, but within a budget.

`re` cannot be stopped, and can take exponential time. So it only ever gets one anchor, or a run of
one class, which take linear time. All choices are made here.
"""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from grammar_ls.base.budget import Budget
from grammar_ls.regular.expressions.patterns import PatternError, compiled
from grammar_ls.syntax.python_patterns import UNBOUNDED, parsed

MATCH_STEPS = 1_000_000
_STEPS_PER_CHARACTER = 100
_STEP = 8
"""What one move costs, next to a step of the parsers."""
_CHARACTERS_PER_STEP = 16
_LONGEST_SHOWN = 40
_ONE_CHARACTER = ("LITERAL", "NOT_LITERAL", "ANY", "IN")
_SIGNS = {
    "AT_BEGINNING": "^",
    "AT_BEGINNING_STRING": r"\A",
    "AT_END": "$",
    "AT_END_STRING": r"\Z",
    "AT_BOUNDARY": r"\b",
    "AT_NON_BOUNDARY": r"\B",
    "CATEGORY_DIGIT": r"\d",
    "CATEGORY_NOT_DIGIT": r"\D",
    "CATEGORY_SPACE": r"\s",
    "CATEGORY_NOT_SPACE": r"\S",
    "CATEGORY_WORD": r"\w",
    "CATEGORY_NOT_WORD": r"\W",
}


class _Run(NamedTuple):
    """An anchor, a character, or a greedy run of one class."""

    pattern: re.Pattern[str]
    least: int | None = None
    """For a run, the length down to which it gives characters back."""


class _Branch(NamedTuple):
    options: tuple[_Steps, ...]


class _Loop(NamedTuple):
    body: _Steps
    least: int
    most: int
    greedy: bool
    done: int = 0
    last_start: int = -1
    """Where the last optional round began. After an empty round there is no other."""


class _Mark(NamedTuple):
    slot: int
    """Group n starts at slot 2n and ends at the next."""


class _Reference(NamedTuple):
    group: int
    flags: int


class _Conditional(NamedTuple):
    group: int
    if_set: _Steps
    if_unset: _Steps


class _Atomic(NamedTuple):
    """A part that is matched once, and never tried another way."""

    body: _Steps
    looks_back: int | None = None
    """For lookaround, how far back it starts. It then takes no text."""
    is_negative: bool = False


class _GiveBack(NamedTuple):
    """A run that has failed with what follows it, and may end as early as `floor`."""

    floor: int


_Step = _Run | _Branch | _Loop | _Mark | _Reference | _Conditional | _Atomic | _GiveBack
_Steps = tuple[_Step, ...]
_Rest = tuple[_Steps, int, "_Rest"] | None
"""What is left to match: some steps from an index on, and then another rest."""
_Marks = tuple[int, ...]


@dataclass(frozen=True)
class Backtracker:
    """A pattern that is ready to match."""

    steps: _Steps
    marks: _Marks
    task: str

    def end_of_match(self, text: str, at: int, budget: Budget) -> int | None:
        """Where the match that `re` would find at the offset ends."""
        # A limit of its own names the pattern that is at fault.
        steps = min(MATCH_STEPS + _STEPS_PER_CHARACTER * (len(text) - at), budget.left)
        own = Budget(steps, self.task)
        try:
            found = _search(self.steps, text, at, self.marks, own)
        finally:
            budget.spend(steps - own.left)
        return found[0] if found else None


@lru_cache(maxsize=1024)
def backtracker(regex: str, flags: str = "") -> Backtracker:
    """Raises `PatternError` if Python refuses the pattern."""
    pattern = compiled(regex, flags)
    # Without references nothing asks what a group has matched.
    has_marks = bool(re.search(r"\\[1-9]|\(\?P=|\(\?\(", regex))
    try:
        steps = _steps(parsed(regex, pattern.flags), pattern.flags, has_marks)
    except RecursionError:
        raise PatternError("its brackets nest too deep") from None
    shown = regex if len(regex) <= _LONGEST_SHOWN else regex[:_LONGEST_SHOWN] + "…"
    task = f"matching the pattern `/{' '.join(shown.split())}/`"
    return Backtracker(steps, (-1,) * (2 * pattern.groups + 2) * has_marks, task)


def _steps(items: Any, flags: int, has_marks: bool) -> _Steps:
    def inside(part: Any) -> _Steps:
        return _steps(part or (), flags, has_marks)

    steps: list[_Step] = []
    for operator, value in items:
        match operator.name:
            case "BRANCH":
                steps.append(_Branch(tuple(map(inside, value[1]))))
            case "SUBPATTERN":
                group, on, off, part = value
                kept = flags & ~(re.ASCII | re.UNICODE) if on & (re.ASCII | re.UNICODE) else flags
                body = _steps(part, (kept | on) & ~off, has_marks)
                is_marked = group and has_marks
                steps += (_Mark(2 * group), *body, _Mark(2 * group + 1)) if is_marked else body
            case "MAX_REPEAT" if len(value[2]) == 1 and value[2][0][0].name in _ONE_CHARACTER:
                least, most, (item,) = value
                counts = f"{{{least},{'' if most == UNBOUNDED else most}}}"
                steps.append(_Run(re.compile(_source(*item) + counts, flags), least))
            case "MAX_REPEAT" | "MIN_REPEAT":
                greedy = operator.name == "MAX_REPEAT"
                steps.append(_Loop(inside(value[2]), value[0], value[1], greedy))
            case "POSSESSIVE_REPEAT":
                rounds = _Loop((_Atomic(inside(value[2])),), value[0], value[1], greedy=True)
                steps.append(_Atomic((rounds,)))
            case "ATOMIC_GROUP":
                steps.append(_Atomic(inside(value)))
            case "ASSERT" | "ASSERT_NOT":
                back = value[1].getwidth()[0] if value[0] < 0 else 0
                steps.append(_Atomic(inside(value[1]), back, operator.name == "ASSERT_NOT"))
            case "GROUPREF":
                steps.append(_Reference(value, flags))
            case "GROUPREF_EXISTS":
                steps.append(_Conditional(value[0], inside(value[1]), inside(value[2])))
            case "FAILURE":
                steps.append(_Branch(()))
            case _:
                steps.append(_Run(re.compile(_source(operator, value), flags)))
    return tuple(steps)


def _source(operator: Any, value: Any) -> str:
    """An anchor, a character or a class, written out again."""
    match operator.name:
        case "LITERAL":
            return f"\\U{value:08x}"
        case "NOT_LITERAL":
            return f"[^\\U{value:08x}]"
        case "RANGE":
            return "\\U{:08x}-\\U{:08x}".format(*value)
        case "IN":
            return f"[{''.join(_source(*member) for member in value)}]"
        case "NEGATE":
            return "^"
        case "ANY":
            return "."
    return _SIGNS[value.name]


def _search(
    steps: _Steps, text: str, at: int, marks: _Marks, budget: Budget
) -> tuple[int, _Marks] | None:
    """The first way in which the steps match, in the order in which `re` tries them."""
    untried: list[tuple[_Rest, int, _Marks]] = [((steps, 0, None), at, marks)]
    while untried:
        rest, at, marks = untried.pop()
        while rest:
            budget.spend(_STEP)
            steps, index, rest = rest
            if index == len(steps):
                continue
            step = steps[index]
            if index + 1 < len(steps):
                rest = (steps, index + 1, rest)
            if type(step) is _Run:
                if not (match := step.pattern.match(text, at)):
                    if step.least:
                        budget.spend(min(step.least, len(text)) // _CHARACTERS_PER_STEP)
                    break
                start, at = at, match.end()
                if step.least is not None:
                    budget.spend((at - start) // _CHARACTERS_PER_STEP)
                    if at > (floor := start + step.least):
                        untried.append((((_GiveBack(floor),), 0, rest), at, marks))
            elif type(step) is _GiveBack:
                if (at := at - 1) > step.floor:
                    untried.append(((steps, 0, rest), at, marks))
            elif type(step) is _Branch:
                budget.spend(len(step.options))
                untried += [((option, 0, rest), at, marks) for option in reversed(step.options)]
                break
            elif type(step) is _Loop:
                budget.spend(_STEP)
                if step.done < step.least:
                    rest = _one_more_round(step, step.last_start, rest)
                elif step.done < step.most and at != step.last_start:
                    again = _one_more_round(step, at, rest)
                    rest, later = (again, rest) if step.greedy else (rest, again)
                    untried.append((later, at, marks))
            elif type(step) is _Mark:
                budget.spend(len(marks) // _CHARACTERS_PER_STEP)
                marks = (*marks[: step.slot], at, *marks[step.slot + 1 :])
            elif type(step) is _Conditional:
                is_set = _captured(step.group, marks) is not None
                rest = (step.if_set if is_set else step.if_unset, 0, rest)
            elif type(step) is _Reference:
                if (end := _after_reference(step, text, at, marks, budget)) is None:
                    break
                at = end
            elif type(step) is _Atomic:
                start = at - (step.looks_back or 0)
                found = _search(step.body, text, start, marks, budget) if start >= 0 else None
                if bool(found) == step.is_negative:
                    break
                if found:
                    at, marks = found if step.looks_back is None else (at, found[1])
        else:
            return at, marks
    return None


def _one_more_round(loop: _Loop, start: int, rest: _Rest) -> _Rest:
    after = _Loop(loop.body, loop.least, loop.most, loop.greedy, loop.done + 1, start)
    return loop.body, 0, ((after,), 0, rest)


def _captured(group: int, marks: _Marks) -> slice | None:
    start, end = marks[2 * group : 2 * group + 2]
    return slice(start, end) if 0 <= start <= end else None


def _after_reference(
    step: _Reference, text: str, at: int, marks: _Marks, budget: Budget
) -> int | None:
    if (span := _captured(step.group, marks)) is None:
        return None
    wanted = text[span]
    budget.spend(len(wanted) // _CHARACTERS_PER_STEP)
    found = text[at : at + len(wanted)]
    # Given both halves at once, `re` compares them with its own idea of case, in linear time.
    halves = rf"((?s:.){{{len(wanted)}}})\1"
    is_same = found == wanted or (
        step.flags & re.IGNORECASE and re.match(halves, wanted + found, step.flags)
    )
    return at + len(wanted) if is_same else None
