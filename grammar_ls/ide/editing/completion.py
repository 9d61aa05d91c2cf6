"""Completion: names in the file's own spelling, and the settings of the `grammar-ls:` comment."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from grammar_ls.ide.directive_keys import DIRECTIVE_KEYS
from grammar_ls.ide.locate import path_at, rule_at, touches
from grammar_ls.ide.navigation.occurrences import BRACKET_PAIRS, OccurrenceRole, occurrences
from grammar_ls.ide.navigation.outline import preview
from grammar_ls.syntax.dialects import built_in_rules
from grammar_ls.syntax.directives import MARK
from grammar_ls.syntax.expressions import Annotation, CharacterSet, Literal, Pattern, Prose, Span
from grammar_ls.syntax.lines import line_end, line_start
from grammar_ls.syntax.tree import Associativity, SyntaxTree
from grammar_ls.syntax.writing import WRITERS

_OPENERS, _CLOSERS = "".join(BRACKET_PAIRS), "".join(BRACKET_PAIRS.values())
_OPEN_NAME = re.compile(rf"[{_OPENERS}][\w '′’/-]*\Z")
_REST_OF_OPEN_NAME = re.compile(rf"[\w '′’/-]*[{_CLOSERS}]|[\w'′’-]*")
_WORD_SO_FAR = re.compile(r"(?:\w[\w'′’-]*)?\Z")
_REST_OF_WORD = re.compile(r"\w*(?:-\w+)*")
_SETTING_SO_FAR = re.compile(r"""(?:([\w-]+)=(?:\S*, ?)?)?([<"][^<>"]*|[^\s=,]*)\Z""")
_DECLARATION = re.compile(r"\s*%(?:type|nterm|start|left|right|nonassoc|precedence|ignore)\s")
_HARD_TO_TYPE = {"ε": "epsilon", "ϵ": "epsilon", "λ": "lambda", "%empty": "%empty"}
_TAKES_RULES = ("start",)
_TAKES_NAMES = ("tokens", *Associativity)


class SuggestionKind(Enum):
    RULE = auto()
    TOKEN = auto()
    PARAMETER = auto()
    UNDEFINED = auto()
    EMPTY = auto()
    KEY = auto()
    VALUE = auto()


class Suggestion(NamedTuple):
    text: str
    kind: SuggestionKind
    detail: str = ""
    typed_as: str = ""
    """What the user's letters are matched against, where that is not the text."""


class Completions(NamedTuple):
    span: Span
    """What a suggestion replaces."""
    suggestions: list[Suggestion]


def completions(tree: SyntaxTree, offset: int, trigger: str = "") -> Completions:
    """The suggestions at a cursor. `trigger` is the character that made the editor ask."""
    text = tree.text
    before = text[line_start(text, offset) : offset]
    if MARK in before:
        return _in_directive(tree, offset, before.rpartition(MARK)[2])
    span = _name_being_typed(tree, offset, before)
    opener = text[span[0] : span[0] + 1] if span[0] < offset else ""
    if (trigger and opener != trigger) or not _takes_names(tree, offset, before, span):
        return Completions(span, [])
    suggestions = list(_names(tree, span))
    if opener in BRACKET_PAIRS:
        # The editor matches what was typed, bracket and all.
        suggestions = [s for s in suggestions if s.text[0] in BRACKET_PAIRS]
        return Completions(span, [s._replace(typed_as=opener + s.text[1:]) for s in suggestions])
    empty = tree.style.empty or "ε" * tree.traits.always_has_epsilon
    if empty in _HARD_TO_TYPE:
        suggestions.append(Suggestion(empty, SuggestionKind.EMPTY, "empty", _HARD_TO_TYPE[empty]))
    return Completions(span, suggestions)


def _name_being_typed(tree: SyntaxTree, offset: int, before: str) -> Span:
    text = tree.text
    if tree.style.name_brackets[0] and (opened := _OPEN_NAME.search(before)):
        return offset - len(opened[0]), _end_of(_REST_OF_OPEN_NAME, text, offset)
    here = occurrences(tree).at(offset)
    if here and not here.is_literal and here.span[0] < offset:
        is_complete = text[offset - 1] in _CLOSERS
        is_on_line = here.span[0] >= offset - len(before) and here.span[1] <= line_end(text, offset)
        if is_on_line and not is_complete:
            return here.span
    word = _WORD_SO_FAR.search(before[-200:])
    start = offset - len(word[0]) if word else offset
    if tree.traits.has_declarations_section and text[start - 1 : start] == "%":
        start -= 1
    return start, _end_of(_REST_OF_WORD, text, offset) if start < offset else offset


def _end_of(pattern: re.Pattern[str], text: str, offset: int) -> int:
    found = pattern.match(text, offset)
    return found.end() if found else offset


def _takes_names(tree: SyntaxTree, offset: int, before: str, typed: Span) -> bool:
    """Whether a name can stand at the cursor: not in a comment, a string or code."""
    text = tree.text
    for start, end in tree.comments:
        is_closed = text.endswith(("*/", "*)"), start, end)
        # A name alone on its line may be read as a title, but is the head of a rule to come.
        if start < offset <= end - is_closed and (start, end) != typed:
            return False
    if rule := rule_at(tree, offset):
        node = path_at(rule.body, offset)[-1]
        is_inside = node.span[0] < offset < node.span[1] and node.span[0] < typed[0]
        if isinstance(node, Annotation):
            return not is_inside or node.subject is not None
        if isinstance(node, Prose) and rule.broken:
            return before.count('"') % 2 == 0 and text.count("{", node.span[0], offset) == 0
        return not (is_inside and isinstance(node, Literal | CharacterSet | Pattern | Prose))
    if tree.traits.has_declarations_section:
        sections = len(re.findall(r"(?m)^%%", text[:offset]))
        return sections == 1 or bool(_DECLARATION.match(before))
    if tree.traits.has_code:
        above = max((r.span[1] for r in tree.rules if r.span[1] <= offset), default=0)
        return text.count("{", above, offset) <= text.count("}", above, offset)
    return True


def _names(tree: SyntaxTree, typed: Span) -> Iterator[Suggestion]:
    rule = rule_at(tree, len(tree.text[: typed[0]].rstrip(" \t")))
    found: dict[str, Suggestion] = {}

    def offer(name: str, text: str, kind: SuggestionKind, detail: str) -> None:
        key = writer.name_key(name)
        found.setdefault(key, Suggestion(" ".join(text.split()), kind, detail, name))

    writer = WRITERS[tree.notation](tree.style)
    for parameter in rule.parameters if rule else ():
        offer(parameter, parameter, SuggestionKind.PARAMETER, "parameter")
    for name, rules in tree.definitions.items():
        if any(not touches(one.name_span, typed[1]) for one in rules) or not rules[0].broken:
            kind = SuggestionKind.TOKEN if rules[0].lexical else SuggestionKind.RULE
            offer(name, tree.source(rules[0].name_span), kind, preview(tree, rules))
    for other in (*tree.imported, *built_in_rules(tree.notation)):
        # Such names go to what an import needs but does not bring into scope.
        if not (tree.traits.imports_by_name and "__" in other.name):
            kind = SuggestionKind.TOKEN if other.lexical else SuggestionKind.RULE
            offer(other.name, other.name, kind, "defined elsewhere")
    for token in tree.tokens:
        offer(token.name, token.spelling or token.name, SuggestionKind.TOKEN, "token")
    for symbol, places in occurrences(tree).by_symbol.items():
        uses = (p for p in places if p.role is OccurrenceRole.USE and not touches(p.span, typed[1]))
        use = next(uses, None)
        if use is None or symbol.template:
            continue
        spelling = tree.source(use.span)
        if use.is_literal:
            # A keyword with no quotes round it, as in the SQL standard.
            if spelling.isidentifier():
                offer(spelling, spelling, SuggestionKind.TOKEN, "terminal")
        elif symbol.name.isupper() or (tree.bare_terminals and spelling == symbol.name):
            offer(symbol.name, spelling, SuggestionKind.TOKEN, "terminal")
        else:
            offer(symbol.name, spelling, SuggestionKind.UNDEFINED, "has no rule")
    return (suggestion for suggestion in found.values() if suggestion.text)


def _in_directive(tree: SyntaxTree, offset: int, settings: str) -> Completions:
    found = _SETTING_SO_FAR.search(settings)
    key, typed = (found[1], found[2]) if found else (None, "")
    end = _end_of(_REST_OF_OPEN_NAME if typed[:1] == "<" else _REST_OF_WORD, tree.text, offset)
    span = (offset - len(typed), end)
    if key is None:
        sign = "" if tree.text.startswith("=", end) else "="
        meanings = ((name, known.meaning) for name, known in DIRECTIVE_KEYS.items())
        return Completions(span, [Suggestion(k + sign, SuggestionKind.KEY, m) for k, m in meanings])
    if key not in (*_TAKES_RULES, *_TAKES_NAMES):
        values = DIRECTIVE_KEYS[key].values if key in DIRECTIVE_KEYS else ()
        return Completions(span, [Suggestion(value, SuggestionKind.VALUE) for value in values])
    is_wanted = {True: key in _TAKES_RULES or key == "tokens", False: key in _TAKES_NAMES}
    names = (name for name in _names(tree, span) if is_wanted[name.kind is SuggestionKind.RULE])
    own = typed[:1] in ("<", '"')
    return Completions(span, [_as_value(name, own) for name in names if name.typed_as != typed])


def _as_value(name: Suggestion, typed_with_mark: bool) -> Suggestion:
    text = name.typed_as
    if " " in text or typed_with_mark:
        text = f"<{text}>"
    return name._replace(text=text, typed_as=text if typed_with_mark else name.typed_as)
