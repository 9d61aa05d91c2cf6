"""The grammar from which a rewrite starts, and what may be done with each of its rules."""

import re
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any, cast

from grammar_ls.analysis.analysis import Analysis
from grammar_ls.base.graphs import reachable
from grammar_ls.rewrite.engine.rhs import Rhs, alternatives_of, as_one
from grammar_ls.syntax.dialects.yacc.actions.host import host_of
from grammar_ls.syntax.expressions import Choice, Expression, Literal, Name, Prose, Repeat, names_in
from grammar_ls.syntax.layout.layout import Layout
from grammar_ls.syntax.writing.printer import writer_for
from grammar_ls.syntax.writing.type_lists import type_lists
from grammar_ls.syntax.writing.writer import Writer

_X = Name("x")
"""Stands for any operand, in asking the writer what it can spell."""
_GAP = r"(?:\s|//[^\r\n]*|/\*.*?\*/)*+"
_HEAD_CODE = re.compile(rf"{_GAP}(?:\[|@|returns|locals|throws|options)", re.DOTALL)
_HANDLER = re.compile(rf"{_GAP}(?:catch\s*\[|finally\s*\{{)", re.DOTALL)


class Original:
    """The grammar as the file has it. Every copy of a `WorkingGrammar` shares one.

    An *obstacle* is a sentence that says why a rule must be left alone, or None if nothing does.
    """

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.tree = analysis.tree
        self.table = analysis.forms.table
        self.parser_rules = {
            name: rules
            for name, rules in self.table.by_name.items()
            if name not in analysis.forms.tokens and not rules[0].parameters
        }
        self.host = host_of(self.tree)
        self._alternatives: dict[str, list[Rhs]] = {}
        self._memo: dict[object, Any] = {}

    def memoized[Part, Fact](self, compute: Callable[[Part], Fact], part: Part) -> Fact:
        """A fact about a part of this grammar, such as its tree, computed once."""
        if compute not in self._memo:
            self._memo[compute] = compute(part)
        return cast(Fact, self._memo[compute])

    @cached_property
    def names(self) -> list[str]:
        """The file's own rules that are neither tokens nor templates, in order."""
        return [name for name in self.tree.definitions if name in self.parser_rules]

    @cached_property
    def places(self) -> dict[str, int]:
        return {name: place for place, name in enumerate(self.table.by_name)}

    def alternatives(self, name: str) -> list[Rhs]:
        if name not in self._alternatives:
            rules = self.table.by_name[name]
            self._alternatives[name] = [one for r in rules for one in alternatives_of(r.body)]
        return self._alternatives[name]

    @cached_property
    def uses(self) -> dict[str, list[str]]:
        names = list(self.table.by_name)
        return {
            name: [names[place] for place in sorted(used)]
            for name, used in zip(names, self.table.uses, strict=True)
        }

    @cached_property
    def users(self) -> dict[str, list[str]]:
        """For each rule, the rules that name it."""
        users: dict[str, list[str]] = {name: [] for name in self.uses}
        for name, used in self.uses.items():
            for other in used:
                users[other].append(name)
        return users

    @cached_property
    def _extended(self) -> set[str]:
        """The rules to which another file adds alternatives."""
        return {rule.name for rule in self.tree.imported if rule.name in self.tree.definitions}

    def obstacle_to_reading(self, name: str) -> str | None:
        """Why the rule's alternatives are not all that there is to it."""
        if len({rule.lexical for rule in self.tree.definitions.get(name, ())}) > 1:
            return f"`{name}` is defined both as a token and as a parser rule."
        if name in self._extended:
            return f"`{name}` has more alternatives in another file."
        for rule in self.table.by_name[name]:
            if rule.broken:
                return f"`{name}` has a syntax error. Correct that error first."
        return self.code_around(name)

    def code_around(self, name: str) -> str | None:
        """The obstacle, if the rule has code outside its alternatives."""
        text = self.tree.text
        # In yacc, `rule[name]:` only names the result.
        for rule in () if self.host else self.tree.definitions.get(name, ()):
            if _HEAD_CODE.match(text, rule.name_span[1], rule.arrow_span[0]):
                return f"`{name}` has arguments or actions in its head. They would no longer work."
            if self.tree.traits.has_exception_handlers and _HANDLER.match(text, rule.span[1]):
                return f"`{name}` has a `catch` or `finally` action. It would no longer work."
        return None

    def obstacle_to_copying(self, name: str) -> str | None:
        """Why the rule's alternatives may not be written in place of its name."""
        if self.names_a_terminal(name):
            return f"`{name}` cannot be inlined: its terminal cannot stand inside another rule."
        if any(rule.priority for rule in self.table.by_name[name]) and name in self.parser_rules:
            return (
                f"`{name}` has a priority. After this rewrite, it would not resolve the same "
                "conflicts."
            )
        return self.obstacle_to_reading(name)

    def names_a_terminal(self, name: str) -> bool:
        """Whether the rule only names a terminal that has no other spelling: `<bar> ::= |`."""
        rules = self.table.by_name[name]
        rhs = [item for rule in rules for one in rule.shape.alternatives for item in one.items]
        if len(rhs) != 1 or rules[0].broken:
            return False
        if isinstance(rhs[0], Literal) and rhs[0].spelling == rhs[0].text:
            return any(mark in rhs[0].text for mark in self._marks)
        return isinstance(rhs[0], Prose)

    @cached_property
    def _marks(self) -> list[str]:
        """The notation's own punctuation, for which a bare terminal could be taken."""
        style = self.tree.style
        operators = filter(
            None, (style.group, style.option, style.star, style.plus, style.name_brackets)
        )
        marks = (style.bar, style.terminator, *(mark for pair in operators for mark in pair))
        return [mark.strip() for mark in marks if mark.strip()] + ['"', "'"]

    def obstacle_to_changing(self, name: str, may_be_token: bool = False) -> str | None:
        """Why the rule may not be given other alternatives."""
        if name not in self.tree.definitions:
            return f"`{name}` is not defined in this file."
        rules = self.tree.definitions[name]
        if rules[0].lexical and not may_be_token:
            return f"`{name}` defines a token. This rewrite works only on parser rules."
        if rules[0].parameters:
            return f"`{name}` is a template. This rewrite works only on rules without parameters."
        return self.obstacle_to_reading(name)

    @cached_property
    def named_elsewhere(self) -> set[str]:
        """Rules that must stay because something other than a sound rule names them."""
        return {*self._mentions(), self.analysis.start or ""} & self.uses.keys()

    @cached_property
    def roots(self) -> list[str]:
        """The rules that stay whether others use them or not."""
        kept = {*self.named_elsewhere, *self.table.lexical}
        reached = set(reachable(kept, self.uses.__getitem__))
        own = self.tree.definitions
        return [
            name for name in self.uses if name in kept or name not in reached or name not in own
        ]

    def _mentions(self) -> Iterator[str]:
        tree = self.tree
        typed = {symbol.span for listed in type_lists(tree) for symbol in listed.symbols}
        yield from (name.name for name in tree.mentions if name.span not in typed)
        yield from (name.name for skipped in tree.skipped for name in names_in(skipped))
        if unread := " ".join(tree.source(rule.span) for rule in tree.rules if rule.broken):
            yield from (name for name in tree.definitions if name in unread)

    @cached_property
    def layout(self) -> Layout:
        return Layout(self.tree)

    @cached_property
    def writer(self) -> Writer:
        return writer_for(self.layout)

    @cached_property
    def carries_actions(self) -> bool:
        """Whether the file has actions, and they are in the C or C++ that `carrying/` knows."""
        return bool(self.host and self.host.actions and not self.host.other_language)

    @cached_property
    def has_groups(self) -> bool:
        return self.can_write(as_one([(_X,), (_X,)]))

    @cached_property
    def has_options(self) -> bool:
        return self.writer.style.option is not None

    @cached_property
    def has_loops(self) -> bool:
        return self.can_write(Repeat(_X, 0, None))

    @cached_property
    def has_plus(self) -> bool:
        return self.writer.style.plus is not None

    def can_write(self, node: Expression) -> bool:
        """Whether the notation has the outermost operator, for an operand of that kind."""
        if isinstance(node, Repeat):
            is_compound = isinstance(node.item, Choice | Repeat)
            node = Repeat(as_one([(_X, _X)]) if is_compound else _X, node.least, node.most)
        elif isinstance(node, Choice):
            node = as_one([(_X, _X)])
        return self.writer.can_write(node)
