"""Reads a yacc file: its declarations, its rules, and what follows from both."""

import re
from dataclasses import dataclass, field, replace
from functools import cache

from grammar_ls.syntax.dialects.shared.imports import used_from
from grammar_ls.syntax.dialects.yacc import BUILT_IN_TOKENS
from grammar_ls.syntax.dialects.yacc.declarations import (
    ASSOCIATIVITY,
    COMMENT,
    NAME,
    YaccDeclarations,
)
from grammar_ls.syntax.dialects.yacc.flavors import Flavor, flavor_of
from grammar_ls.syntax.dialects.yacc.rules import HEAD, YaccRuleReader
from grammar_ls.syntax.expressions import Name, names_in
from grammar_ls.syntax.notations import Notation
from grammar_ls.syntax.rereading.window import Window
from grammar_ls.syntax.style import Style
from grammar_ls.syntax.tree import (
    Guess,
    Pin,
    ReadError,
    ReadOptions,
    Rule,
    SyntaxTree,
)

_RULES_AFTER_END = re.compile(rf"%%(?:\s++|{COMMENT})*+{HEAD.pattern}")
_OF_FRAGMENTS = frozenset((*ASSOCIATIVITY, "%start", "%expect", "%expect-rr", "%define"))
"""The declarations that an example in a book may have, although it declares no tokens."""
_MENHIR_LIBRARY = """
option(X): {} | X {}
ioption(X): {} | X {}
boption(X): {} | X {}
loption(X): {} | X {}
pair(X, Y): X Y {}
separated_pair(X, S, Y): X S Y {}
preceded(X, Y): X Y {}
terminated(X, Y): X Y {}
delimited(L, X, R): L X R {}
list(X): {} | X list(X) {}
nonempty_list(X): X {} | X nonempty_list(X) {}
separated_list(S, X): loption(separated_nonempty_list(S, X)) {}
separated_nonempty_list(S, X): X {} | X S separated_nonempty_list(S, X) {}
rev(X): X {}
flatten(X): X {}
append(X, Y): X Y {}
midrule(X): X {}
endrule(X): X {}
"""
_INLINED_IN_LIBRARY = {
    *("ioption", "pair", "separated_pair", "preceded", "terminated", "delimited"),
    *("separated_list", "rev", "flatten", "append", "endrule"),
}


@dataclass(frozen=True, eq=False)
class YaccTree(SyntaxTree):
    """A tree with the declarations as they were read."""

    declared: YaccDeclarations = field(default_factory=YaccDeclarations)
    flavor: Flavor = Flavor.BISON
    has_operators: bool = False
    epilogue_length: int = 0
    """From the second `%%` to the end of the text."""

    @property
    def rules_end(self) -> int:
        return len(self.text) - self.epilogue_length


def read(text: str, options: ReadOptions) -> SyntaxTree:
    return _YaccReader(text, flavor_of(text, options)).file()


def read_window(tree: YaccTree, window: Window, options: ReadOptions) -> SyntaxTree | None:
    # An edit above a declaration would have to move it.
    if any(one.is_among_rules for one in tree.declared.statements):
        return None
    reader = _YaccReader(window.text, tree.flavor)
    reader.has_operators = tree.has_operators
    reader.is_part = True
    return reader.file(has_header=not window.start)


class _YaccReader(YaccRuleReader):
    NOTATION = Notation.YACC
    is_part = False
    """The text is a window, so a name with no rule here may have one elsewhere."""

    def file(self, has_header: bool = True) -> SyntaxTree:
        self.advance(0)
        if has_header:
            self._declarations()
        self._rules()
        if not self.rules and not self.at_end() and _RULES_AFTER_END.match(self.text, self.at):
            message = "This second `%%` ends the rules before they begin. Remove it."
            self.errors.append(ReadError(message, (self.at, self.at + 2)))
        return self._tree()

    def _declarations(self) -> None:
        while not self.take_mark("%%"):
            start = self.at
            if self.at_end() or (self.at_head() and self.text.find("%%", start) < 0):
                if not self.at_end():
                    message = "Yacc wants a `%%` line before the rules. Add one above this rule."
                    self.note_refusal(message, (start, start + 1))
                return
            self.attempt(self._before_rules)

    def _before_rules(self) -> None:
        if head := self.sees(HEAD):
            if not head["parameters"] and not self.errors:
                message = f"`{head['name']}` stands among the declarations. Put `%%` above it."
                self.errors.append(ReadError(message, head.span("name")))
            self.rule(head)
        elif not self.take_mark(";"):
            self.declaration()

    def _rules(self) -> None:
        while not self.at_end() and not self.text.startswith("%%", self.at):
            if head := self.sees(HEAD):
                self.rule(head)
            else:
                self.attempt(self._between_rules)

    def _between_rules(self) -> None:
        if self.peek() == "%":
            self.declaration(is_among_rules=True)
        elif name := self.take_name(NAME):
            self.add_arrowless_rule(name.span[0], name, ":")
        elif not self.take_mark(";"):
            raise self.expected("a rule such as `name: ...`")

    def _tree(self) -> SyntaxTree:
        declared = self.declared
        defined = {rule.name for rule in self.rules}
        implicit = (*BUILT_IN_TOKENS, *self._undeclared_tokens(defined))
        built_in = [Name(name, name) for name in implicit if name not in defined]
        self.guesses |= {guess.message: guess for guess in _choice_of_start(declared.starts)}
        return self.tree(
            YaccTree,
            style=self._style(),
            start=next(iter(declared.starts), None),
            other_starts=tuple(declared.starts) if len(declared.starts) > 1 else (),
            tokens=(*declared.tokens, *built_in),
            end_tokens=frozenset({*declared.end_tokens, "YYEOF"} - defined),
            aliases=self._aliases(defined),
            imported=self._library(),
            mentions=tuple(declared.mentions),
            precedence=tuple(declared.precedence),
            default_precedence=declared.default_precedence,
            expected_shift_reduce=declared.expected.get("%expect"),
            expected_reduce_reduce=declared.expected.get("%expect-rr"),
            wants_lr1=declared.settings.get("type") in ("ielr", "canonical-lr"),
            wants_canonical_lr=declared.settings.get("type") == "canonical-lr",
            keeps_cut_off_states=declared.settings.get("keep-unreachable-state") in ("", "true"),
            declares_all_tokens=self._declares_all_tokens(),
            inlined=self._inlined(),
            epilogue_length=len(self.text) - self.at,
            declared=declared,
            flavor=self.flavor,
            has_operators=self.has_operators,
        )

    def _declares_all_tokens(self) -> bool:
        directives = {one.directive for one in self.declared.statements}
        if self.flavor is Flavor.MENHIR:
            # The tokens may be declared in another file.
            return "%token" in directives
        return not self.flavor.quotes_names and not directives <= _OF_FRAGMENTS

    def _inlined(self) -> frozenset[str]:
        if not self.has_operators or self.flavor is Flavor.JISON:
            return frozenset()
        own = {r.name for r in self.rules if "%inline" in self.text[r.span[0] : r.name_span[0]]}
        return frozenset(own | (_INLINED_IN_LIBRARY - {rule.name for rule in self.rules}))

    def _undeclared_tokens(self, defined: set[str]) -> list[str]:
        """Every name with no rule, in a Jison file that marks its tokens in no way."""
        is_marked = "%lex" in self.text or "%token" in self.text
        if self.flavor is not Flavor.JISON or is_marked or self.is_part:
            return []
        used = {name.name for rule in self.rules for name in names_in(rule.shape)} - defined
        return [] if any(map(str.isupper, used)) else sorted(used)

    def _style(self) -> Style:
        style = self.traits.usual_style
        if self.flavor is Flavor.JISON and self.has_operators:
            style = replace(
                style, group=("(", ")"), option=("", "?"), star=("", "*"), plus=("", "+")
            )
        # Only Bison 3 and its followers know `%empty`.
        return replace(style, empty="%empty" if "%empty" in self.text else "/* empty */")

    def _aliases(self, defined: set[str]) -> dict[str, str]:
        if not self.flavor.quotes_names:
            # Bison keeps "x" apart from 'x'.
            return {spelling: spelling for spelling in self.strings} | self.declared.aliases
        names = {name.name for name in self.declared.tokens}
        names.update(name.name for rule in self.rules for name in names_in(rule.shape))
        tokens = names - defined
        return {spelling: spelling[1:-1] for spelling in self.strings if spelling[1:-1] in tokens}

    def _library(self) -> tuple[Rule, ...]:
        if not self.has_operators or self.flavor is Flavor.JISON:
            return ()
        return used_from(_menhir_library(), self.rules)


def _choice_of_start(starts: list[Name]) -> list[Guess]:
    names = list(dict.fromkeys(start.name for start in starts))
    if len(names) < 2:
        return []
    message = (
        f"All {len(names)} start symbols are checked. Sets and tables are shown for `{names[0]}`,"
        " unless `start=` in a `grammar-ls:` comment names another."
    )
    pins = tuple(Pin(f"Start at {name}", "start", name) for name in names)
    return [Guess(message, starts[0].span, pins)]


@cache
def _menhir_library() -> tuple[Rule, ...]:
    reader = _YaccReader(_MENHIR_LIBRARY, Flavor.MENHIR)
    reader.advance(0)
    reader._rules()
    return tuple(reader.rules)
