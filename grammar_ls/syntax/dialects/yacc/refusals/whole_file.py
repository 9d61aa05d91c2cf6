"""All the refusals of a yacc file. After an edit, only the changed rules are checked again."""

import re
from bisect import bisect
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from grammar_ls.syntax.dialects.yacc import BUILT_IN_TOKENS
from grammar_ls.syntax.dialects.yacc.flavors import LINE, Flavor, has_sign
from grammar_ls.syntax.dialects.yacc.reader import YaccTree
from grammar_ls.syntax.dialects.yacc.refusals.alternatives import in_rule
from grammar_ls.syntax.dialects.yacc.refusals.directives import (
    arguments_of,
    in_declaration,
    is_known,
    unknown_directive,
)
from grammar_ls.syntax.dialects.yacc.refusals.lexemes import in_code, refusal
from grammar_ls.syntax.dialects.yacc.refusals.references import References
from grammar_ls.syntax.dialects.yacc.refusals.symbols import Contradictions
from grammar_ls.syntax.dialects.yacc.vocabulary import OF_RELATIVES, meant_directive
from grammar_ls.syntax.expressions import Annotation, Choice, Name, moved_span
from grammar_ls.syntax.tree import Correction, Rule, SyntaxTree, ToolRefusal

_OTHER_HOST = (
    rf"{LINE}(?:import\s+java|package\s+[\w.]+;|using\s+System\b|<\?php|namespace\s+\w+\\"
    r"|use\s+(?:strict|warnings)\b|my\s+[$@%]|(?i:uses\s+\w+\s*[,;]))"
)
"""Java, C#, PHP, Perl or Pascal. Bison is told of another language with a directive."""
_ODD_SPACE = re.compile(r"[^\S\x00-\x7f]++")
_HASH_LINE = re.compile(r'#line [0-9]+(?: ".*")?')


class _CheckedRule(NamedTuple):
    shape: Choice
    start: int
    """Where the rule began when it was checked."""
    refusals: list[ToolRefusal]
    ranked_as: list[Name]
    """The names after its `%prec`."""


class _Checker:
    """What follows from the declarations, and so is kept until they change."""

    def __init__(self, tree: YaccTree) -> None:
        self.basis = _basis(tree)
        self.is_for_bison = _is_for_bison(tree)
        self.in_declarations = list(self._declarations(tree))
        self.tokens = {token.name for token in tree.declared.tokens}
        self.references = References(tree)
        self.rules: dict[int, _CheckedRule] = {}
        # After an error among the declarations, the types that they give are not known.
        self.knows_types = _has_sound_header(tree)

    def _declarations(self, tree: YaccTree) -> Iterator[ToolRefusal]:
        text, contradictions = tree.text, Contradictions(tree.declared.aliases)
        for one in tree.declared.statements:
            if self.is_for_bison:
                arguments = [] if one.spelling == "%{" else arguments_of(text, one)
                yield from in_declaration(text, one, arguments)
                yield from contradictions.found_in(one, arguments)
                for argument in arguments:
                    yield from in_code(text, argument.span) if argument.kind == "{" else ()
            elif one.directive != one.spelling.replace("_", "-"):
                head = (one.span[0], one.span[0] + len(one.spelling))
                yield unknown_directive(one.spelling, head)

    def checked(self, text: str, rule: Rule) -> _CheckedRule:
        if known := self.rules.get(id(rule.shape)):
            return known
        found = [*in_rule(text, rule)]
        found += self.references.in_rule(text, rule) if self.knows_types else ()
        items = (item for one in rule.body.alternatives for item in one.items)
        subjects = (item.subject for item in items if isinstance(item, Annotation))
        names = [subject for subject in subjects if isinstance(subject, Name)]
        return _CheckedRule(rule.shape, rule.span[0], found, names)


def refusals_of(tree: SyntaxTree) -> list[ToolRefusal]:
    """Nothing for another notation. A missing type is told once for each symbol."""
    if not isinstance(tree, YaccTree) or not tree.rules:
        return []
    checker = tree.declared.checker
    if not isinstance(checker, _Checker) or checker.basis != _basis(tree):
        checker = tree.declared.checker = _Checker(tree)
    found = [*checker.in_declarations, *_rules_for_tokens(tree, checker)]
    if checker.is_for_bison:
        found += _in_rules(tree, checker)
        found += _outside_rules(tree)
    once = {(r.message, "has no type" in r.message or r.span): r for r in reversed(found)}
    return sorted(once.values(), key=lambda one: one.span)


def _basis(tree: YaccTree) -> object:
    """What a checker rests on beside the declarations, which do not hold their code."""
    return tree.text[: tree.rules[0].span[0]], tree.newline, _has_sound_header(tree)


def _has_sound_header(tree: YaccTree) -> bool:
    return all(error.span[0] > tree.rules[0].span[0] for error in tree.errors)


def _is_for_bison(tree: YaccTree) -> bool:
    """Whether nothing shows that the file is for a relative, whose demands are not known."""
    spellings = {one.spelling for one in tree.declared.statements} - {"%{"}
    unknown = [one for one in spellings if not is_known(one) and not meant_directive(one)]
    if tree.flavor is not Flavor.BISON or tree.has_operators or len(unknown) > 2:
        return False
    if any(one.replace("_", "-") in OF_RELATIVES for one in unknown):
        return False
    header = tree.text[: tree.rules[0].span[0]]
    return bool(spellings & {"%language", "%skeleton"}) or not has_sign(header, "", _OTHER_HOST)


def _rules_for_tokens(tree: YaccTree, checker: _Checker) -> Iterator[ToolRefusal]:
    if tree.flavor is Flavor.JISON:
        return
    built_in = BUILT_IN_TOKENS if checker.is_for_bison else ()
    for name in tree.definitions.keys() & {*checker.tokens, *built_in}:
        message = (
            f"`{name}` is a token of Bison's own, so it cannot have a rule. Rename the rule."
            if name in built_in
            else f"`{name}` is declared as a token, so it cannot have a rule. Remove the"
            " declaration, or rename the rule. To give a rule a type, use `%type`."
        )
        yield refusal(message, tree.definitions[name][0].name_span)


def _in_rules(tree: YaccTree, checker: _Checker) -> Iterator[ToolRefusal]:
    kept = {}
    for rule in tree.rules:
        if rule.broken:
            continue
        checked = kept[id(rule.shape)] = checker.checked(tree.text, rule)
        distance = rule.span[0] - checked.start
        for one in checked.refusals:
            yield _moved(one, distance, checked.start)
        for name in checked.ranked_as:
            if name.name in tree.definitions and name.name not in checker.tokens:
                message = f"`%prec` needs a token, but `{name.name}` is a rule."
                yield refusal(message, moved_span(name.span, distance))
    checker.rules = kept


def _moved(one: ToolRefusal, distance: int, rule_start: int) -> ToolRefusal:
    """A correction above the rule is among the declarations, which have not moved."""
    corrections = tuple(
        replace(fix, span=moved_span(fix.span, distance * (fix.span[0] >= rule_start)))
        for fix in one.corrections
    )
    return replace(one, span=moved_span(one.span, distance), corrections=corrections)


def _outside_rules(tree: YaccTree) -> Iterator[ToolRefusal]:
    text = tree.text
    for start, end in tree.comments:
        if text[start] == "#" and not _HASH_LINE.fullmatch(text, start, end):
            message = (
                "Bison refuses a `#` line here. Put code in `%{ %}`, and a comment in `/* */`."
            )
            yield refusal(message, (start, end))
            break
    yield from in_code(text, (tree.rules_end, len(text)))
    yield from _odd_spaces(tree) if not text.isascii() else ()


def _odd_spaces(tree: YaccTree) -> Iterator[ToolRefusal]:
    """The first run of spaces such as come with text that is copied from a slide."""
    runs = [run.span() for run in _ODD_SPACE.finditer(tree.text, 0, tree.rules_end)]
    if not runs:
        return
    items = (item for rule in tree.rules for one in rule.body.alternatives for item in one.items)
    hiding = [*tree.comments, *(item.span for item in items)]
    for one in tree.declared.statements:
        is_code = one.spelling == "%{"
        hiding += [one.span] if is_code else [a.span for a in arguments_of(tree.text, one)]
    hiding.sort()
    for run in runs:
        before = bisect(hiding, (run[0], len(tree.text))) - 1
        if before < 0 or hiding[before][1] <= run[0]:
            message = "This is no ordinary space, and Bison refuses it. Type the space again."
            correction = Correction("Change to ordinary spaces", run, " " * (run[1] - run[0]))
            yield ToolRefusal(message, run, corrections=(correction,))
            return
