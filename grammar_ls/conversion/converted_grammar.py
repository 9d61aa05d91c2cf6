"""The grammar on its way to the output notation, with a record of what it has lost."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass

from grammar_ls.base.budget import Budget
from grammar_ls.base.english import listed
from grammar_ls.syntax.expressions import (
    Choice,
    Expression,
    Name,
    Node,
    Sequence,
    Span,
    mapped_inside,
    names_in,
    walk,
)
from grammar_ls.syntax.notations import TRAITS, Notation
from grammar_ls.syntax.style import Style
from grammar_ls.syntax.tree import PrecedenceLevel, SyntaxTree
from grammar_ls.syntax.writing import WRITERS

CONVERSION_STEPS = 2_000_000
"""Symbols that templates, counts and character classes may add."""

_MOST_EXAMPLES = 3


@dataclass(eq=False)
class ConvertedRule:
    body: Choice
    """Alternatives from the source keep their spans, by which their comments find them."""
    place: int
    """Rules are written in this order. A helper has the place of the rule that it serves."""
    lexical: bool = False
    fragment: bool = False
    priority: int = 0
    spans: tuple[Span, ...] = ()
    """Where the source defines the rule."""


class ConvertedGrammar:
    """The rules that each step of a conversion changes in place, and the warnings so far."""

    def __init__(self, tree: SyntaxTree, notation: Notation, start: str, style: Style) -> None:
        self.tree = tree
        self.notation = notation
        self.output = TRAITS[notation]
        """The traits of `notation`. Those of the source are `tree.traits`."""
        self.writer = WRITERS[notation](style)
        self.budget = Budget(CONVERSION_STEPS, "the conversion")
        self.start = start
        self.rules: dict[str, ConvertedRule] = {}
        self.omitted: list[ConvertedRule] = []
        """Lexical rules that the output notation can only keep as comments."""
        self.skipped: list[str] = []
        self.precedence: list[PrecedenceLevel] = []
        self.stand_ins: dict[str, str] = {}
        """For a token that stands in for what the output notation cannot write, what that is."""
        self.strings_are_characters = tree.traits.strings_are_characters
        self.current = start
        """The rule being changed."""
        rules = (*tree.rules, *tree.imported)
        self._taken = {rule.name for rule in rules}
        self._taken.update(name.name for rule in rules for name in names_in(rule.shape))
        self._numbers: dict[str, int] = {}
        self._made: dict[Hashable, str] = {}
        self._warnings: dict[str, dict[str, None]] = {}

    @property
    def rule(self) -> ConvertedRule:
        return self.rules[self.current]

    @property
    def spells_characters(self) -> bool:
        """In the current rule, a string and the sequence of its characters are the same."""
        return self.strings_are_characters or self.rule.lexical

    def each_rule(self) -> Iterator[ConvertedRule]:
        """Makes each rule the current one in turn. Helpers that are added meanwhile are skipped."""
        for self.current in list(self.rules):  # noqa: B020
            yield self.rule

    def map_expressions(self, change: Callable[[Expression], Expression]) -> None:
        for rule in self.each_rule():
            rule.body = mapped_inside(rule.body, change)

    def nodes(self) -> Iterator[tuple[ConvertedRule, Node]]:
        return ((rule, node) for rule in self.rules.values() for node in walk(rule.body))

    def uses(self, name: str) -> list[str]:
        rule = self.rules.get(name)
        return [use.name for use in names_in(rule.body)] if rule else []

    def tokens(self) -> list[str]:
        """The names that are used and have no rule, in order."""
        used = dict.fromkeys(use for name in self.rules for use in self.uses(name))
        return [name for name in used if name not in self.rules]

    def fresh_name(self, base: str) -> str:
        name = base
        while name in self._taken:
            self._numbers[base] = self._numbers.get(base, 1) + 1
            name = f"{base}{self._numbers[base]}"
        self._taken.add(name)
        return name

    def helper(
        self,
        key: Hashable,
        base: str,
        body: Choice | Callable[[Name], Choice],
        is_token: bool = False,
    ) -> Name:
        """A helper for the current rule, one for each key. A callable `body` gets its name."""
        owner = self.rule
        key = (key, owner.lexical, is_token)
        if key not in self._made:
            name = self._made[key] = self.fresh_name(base)
            lexical = owner.lexical or is_token
            made = body if isinstance(body, Choice) else body(Name(name))
            self.rules[name] = ConvertedRule(made, owner.place, lexical, owner.lexical)
        return Name(self._made[key])

    def stand_in(self, base: str, description: str) -> Name:
        """A token with no rule, for a terminal that the output notation has no way to write."""
        if description not in self._made:
            self._made[description] = self.fresh_name(base)
            self.stand_ins[self._made[description]] = description
        self.warn(
            f"There is no way to write {{}} in {self.output.title}. "
            "A token with no rule stands in for each: define it.",
            description,
        )
        return Name(self._made[description])

    def warn(self, message: str, subject: str | None = None) -> None:
        """Records a warning. Its `{}` lists the subjects, by default the rules concerned."""
        self._warnings.setdefault(message, {})[self.current if subject is None else subject] = None

    def warnings(self) -> tuple[str, ...]:
        return tuple(
            text.replace("{}", _examples(list(some)), 1) for text, some in self._warnings.items()
        )


def _examples(subjects: list[str]) -> str:
    shown = [f"`{_shortened(subject)}`" for subject in subjects[:_MOST_EXAMPLES]]
    if len(subjects) > _MOST_EXAMPLES:
        shown.append(f"{len(subjects) - _MOST_EXAMPLES} more")
    return listed(shown)


def _shortened(subject: str) -> str:
    subject = " ".join(subject.split()) or subject
    return subject if len(subject) <= 60 else subject[:59] + "…"


def one_of(items: Iterable[Expression]) -> Choice:
    return Choice(tuple(Sequence((item,)) for item in items))


def sequence_of(items: Iterable[Expression]) -> Choice:
    return Choice((Sequence(tuple(items)),))


NOTHING = sequence_of(())


def only_item(body: Choice) -> Expression | None:
    first, *others = body.alternatives
    return first.items[0] if len(first.items) == 1 and not others else None
