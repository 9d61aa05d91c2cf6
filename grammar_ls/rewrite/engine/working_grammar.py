"""A grammar while it is being rewritten.

Every transform keeps the language of every name, so what is known of a name stays true. The rules
that transforms add are *helpers*: plain rules with no name yet. `inline_helpers` later turns them
into groups and repetitions where the notation has those, and `outcome` names the rest.
"""

from collections.abc import Hashable, Iterable
from copy import copy
from itertools import count
from typing import NamedTuple

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.base.budget import Budget
from grammar_ls.base.english import listed
from grammar_ls.base.errors import GrammarError
from grammar_ls.rewrite.engine.original import Original
from grammar_ls.rewrite.engine.rhs import Rhs, alternatives_of, plain_name
from grammar_ls.syntax.expressions import Annotation, Choice, Difference, Expression, Name, Repeat

_STEPS = 2_000_000
_MOST_RECORDED = 2_000


class DeclinedError(Exception):
    """The rewrite cannot be done safely. The text is the reason, as a sentence for people."""


class HelperRule(NamedTuple):
    """What is known of a helper, apart from its alternatives."""

    owner: str
    """The file's rule after which it is written."""
    base: str
    """The rule, or the helper that stays a rule, after which it is named."""
    role: str
    """The other part of its name: "tail" in `expr_tail`."""
    is_nullable: bool
    stays_a_rule: bool = False
    """It is the point of the rewrite, so it stays a rule even if it could be inlined."""
    preferred_names: tuple[str, ...] = ()
    """Names to try first."""
    typed_like: str = ""
    """The file's rule whose type of semantic value it has."""


class RecordedStep(NamedTuple):
    template: str
    """What was done, with a `{}` for each of `names`, since helpers are named last."""
    names: tuple[str, ...]
    changes: dict[str, list[Rhs]]


class WorkingGrammar:
    """The original grammar, and the changes that transforms have made to it so far."""

    def __init__(self, analysis: Analysis) -> None:
        self.original = Original(analysis)
        self.budget = Budget(_STEPS, "this rewrite")
        self.changes: dict[str, list[Rhs]] = {}
        """The alternatives of every helper, and of the rules that have changed."""
        self.helpers: dict[str, HelperRule] = {}
        self.removed: set[str] = set()
        self.merged: set[str] = set()
        """Rules whose several definitions are to become one."""
        self.expanded: set[str] = set()
        """Rules on whose bodies the changes to other rules depend."""
        self.nonempty_versions: dict[str, Name] = {}
        """For a nullable rule, the helper that has all its sentences but the empty one."""
        self.touched: dict[str, None] = {}
        """The rules that have been set since `begin_transform`, in order."""
        self.carried: dict[str, bool] = {}
        """For each rule set or expanded since then, whether `carrying/` saw to it every time."""
        self.rewritten_code: set[str] = set()
        """The file's actions that live on in other words."""
        self.delayed: set[str] = set()
        """Rules with an action that now runs only when more tokens have been scanned."""
        self.by_hand = False
        """Code that cannot be carried is dropped, and the reason joins `obstacles`."""
        self.obstacles: list[str] = []
        self.derived: dict[Hashable, Name] = {}
        """Helpers that a later transform may use again, by what they were made from."""
        self.expands_tokens = False
        """Lexical rules count as rules. Otherwise they are terminals, and stay as they are."""
        self.kept: frozenset[str] = frozenset()
        """Rules that stay even if the rewrite leaves them unused."""
        self.remarks: tuple[str, ...] = ()
        """Sentences for the user on what was done."""
        self.steps: tuple[RecordedStep, ...] | None = None
        """None, unless the user wants to see the working."""
        self._numbers = count()

    def copy(self) -> WorkingGrammar:
        """A copy to try something on. It shares the budget, and no helper's name is reused."""
        other = copy(self)
        other.changes, other.helpers = dict(self.changes), dict(self.helpers)
        other.removed, other.merged = set(self.removed), set(self.merged)
        other.expanded, other.nonempty_versions = set(self.expanded), dict(self.nonempty_versions)
        other.touched, other.carried = dict(self.touched), dict(self.carried)
        other.rewritten_code, other.delayed = set(self.rewritten_code), set(self.delayed)
        other.obstacles, other.derived = list(self.obstacles), dict(self.derived)
        return other

    def begin_transform(self) -> WorkingGrammar:
        """A copy with a budget of its own, in which nothing is `touched` yet."""
        other = self.copy()
        other.budget, other.touched, other.carried = Budget(_STEPS, self.budget.task), {}, {}
        return other

    def rule_named_by(self, item: Expression) -> str | None:
        """The rule or helper that the item names. None for a token, a template or an operator."""
        name = plain_name(item)
        if name in self.helpers or name in self.original.parser_rules:
            return name
        return name if self.expands_tokens and name in self.original.table.lexical else None

    def alternatives(self, name: str) -> list[Rhs]:
        return self.changes[name] if name in self.changes else self.original.alternatives(name)

    def expansion(self, name: str, carried: bool = False) -> list[Rhs]:
        """A rule's alternatives, to stand in place of its name. Declines if they may not."""
        if name not in self.helpers:
            if obstacle := self.original.obstacle_to_copying(name):
                raise DeclinedError(obstacle)
            self.expanded.add(name)
            self.carried[name] = carried and self.carried.get(name, True)
        return self.alternatives(name)

    def rely_on(self, names: Iterable[str]) -> None:
        """Notes rules that justify a change without being copied. Verification looks into them."""
        for name in names:
            if name not in self.helpers:
                self.expanded.add(name)
                self.carried.setdefault(name, True)

    def set(self, name: str, alternatives: list[Rhs], carried: bool = False) -> None:
        """Gives a rule new alternatives with the same language. Declines if it may not change.

        `carried` says that they come from `carrying/`, which has seen to actions and precedence.
        """
        self.carried[name] = carried and self.carried.get(name, True)
        self.budget.spend(len(alternatives))
        self.touched[name] = None
        if name in self.helpers:
            self.changes[name] = alternatives
        elif alternatives == self.original.alternatives(name):
            self.changes.pop(name, None)
        elif obstacle := self.original.obstacle_to_changing(name, self.expands_tokens):
            raise DeclinedError(obstacle)
        else:
            self.changes[name] = alternatives

    def record(self, template: str, *names: str, unset: dict[str, list[Rhs]] | None = None) -> None:
        """Ends a step of the working. `unset` has alternatives that the caller still holds."""
        if self.steps is not None:
            if len(self.steps) >= _MOST_RECORDED:
                raise GrammarError(
                    f"the working has over {_MOST_RECORDED:,} steps, too many to show"
                )
            self.steps += (RecordedStep(template, names, self.changes | (unset or {})),)

    def new_helper(
        self,
        rule: str,
        role: str,
        is_nullable: bool,
        stays_a_rule: bool = False,
        preferred_names: tuple[str, ...] = (),
    ) -> Name:
        """A helper for a part of `rule`. The caller sets its alternatives, which may use it."""
        owner = base = rule
        if parent := self.helpers.get(rule):
            owner, base = parent.owner, rule if parent.stays_a_rule else parent.base
        if owner not in self.original.tree.definitions:
            owner = self.original.tree.rules[-1].name
        name = f"\0{next(self._numbers)}"
        self.helpers[name] = HelperRule(
            owner, base, role, is_nullable, stays_a_rule, preferred_names
        )
        self.changes[name] = []
        return Name(name)

    def add_helper(
        self, rule: str, role: str, alternatives: list[Rhs], stays_a_rule: bool = False
    ) -> Name:
        """A helper for a part of `rule`, with these alternatives."""
        helper = self.new_helper(
            rule, role, any(map(self.can_be_empty, alternatives)), stays_a_rule
        )
        self.set(helper.name, alternatives)
        return helper

    def shown(self, name: str) -> str:
        """A rule's name for a message. A helper has none yet, so it goes by its owner's."""
        return f"`{self.owner(name)}`"

    @property
    def delay_remarks(self) -> list[str]:
        """What a title must say of `delayed`, since a scanner may depend on those actions."""
        names = listed(sorted(set(map(self.shown, self.delayed))), most=3) if self.delayed else ""
        return [f"actions of {names} run after more input is read"] * bool(names)

    def owner(self, name: str) -> str:
        return self.helpers[name].owner if name in self.helpers else name

    def is_nullable(self, name: str) -> bool:
        if name in self.helpers:
            return self.helpers[name].is_nullable
        return self.original.analysis.is_nullable(name)

    def can_be_empty(self, rhs: Iterable[Expression]) -> bool:
        return all(map(self.can_skip, rhs))

    def can_skip(self, item: Expression) -> bool:
        """Whether one item is nullable, as `can_be_empty` tells of a sequence."""
        if name := self.rule_named_by(item):
            return self.is_nullable(name)
        match item:
            case Choice():
                return any(map(self.can_be_empty, alternatives_of(item)))
            case Repeat():
                return item.least == 0 or self.can_skip(item.item)
            case Difference():
                return self.can_skip(item.kept)
        return isinstance(item, Annotation)

    def left_corners(self, rhs: Rhs) -> list[str]:
        """The rules that can stand first in the alternative, after nothing but nullable items."""
        found: list[str] = []
        for item in rhs:
            if name := self.rule_named_by(item):
                found.append(name)
            elif isinstance(item, Choice):
                found += [
                    name for one in item.alternatives for name in self.left_corners(one.items)
                ]
            elif isinstance(item, Repeat) and item.most != 0:
                found += self.left_corners((item.item,))
            elif isinstance(item, Difference):
                found += self.left_corners((item.kept,))
            if not self.can_skip(item):
                break
        return found

    def left_corners_of(self, name: str) -> list[str]:
        return [corner for rhs in self.alternatives(name) for corner in self.left_corners(rhs)]
