"""`$$`, `$1`, `@1` and `$name` in actions, where Bison cannot resolve them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from grammar_ls.syntax.dialects.yacc.reader import YaccTree
from grammar_ls.syntax.dialects.yacc.refusals.alternatives import is_code, takes_a_place
from grammar_ls.syntax.dialects.yacc.refusals.lexemes import CODE_WITHOUT_MEANING, refusal
from grammar_ls.syntax.dialects.yacc.vocabulary import closest
from grammar_ls.syntax.expressions import Annotation, Literal, Name, Sequence
from grammar_ls.syntax.tree import Correction, Rule, ToolRefusal

_REFERENCE = re.compile(
    rf"{CODE_WITHOUT_MEANING}|(?:\$(?:<(?P<tag>(?:->|[^\n>]){{1,200}}+)>)?|@)"
    r"(?P<target>\$|(?P<number>-?[0-9]++)|[A-Za-z_][A-Za-z0-9_]*+|\[[\w.-]++\])"
)
_HEAD_NAME = re.compile(r"\[\s*+([\w.-]++)\s*+\]")
_COPY = re.compile(r"\$\$\s*+=\s*+\$([1-9])\s*+;")


class _Value(NamedTuple):
    """The result of a rule, a symbol of an alternative, or a mid-rule action."""

    symbol: str
    """Empty for a mid-rule action."""
    name: str
    """What an action may call it."""
    tag: str


class References:
    def __init__(self, tree: YaccTree) -> None:
        declared = tree.declared
        self._aliases = aliases = declared.aliases
        self._tags = {aliases.get(symbol, symbol): tag for symbol, tag in declared.tags.items()}
        self._has_types = bool(self._tags) or any(
            one.directive == "%union" for one in declared.statements
        )
        above = [one.span[0] for one in declared.statements if not one.is_among_rules]
        self._last_declaration = max(above, default=0)
        self._newline = tree.newline

    def in_rule(self, text: str, rule: Rule) -> Iterator[ToolRefusal]:
        renamed = _HEAD_NAME.search(text, rule.name_span[1], rule.arrow_span[0])
        result = _Value(rule.name, renamed[1] if renamed else rule.name, self._tag(rule.name))
        for alternative in rule.body.alternatives:
            if not any(map(is_code, alternative.items)):
                continue
            values, count = self._values(alternative), 0
            for item in alternative.items:
                if isinstance(item, Annotation) and is_code(item):
                    own = values[count] if takes_a_place(item) else result
                    yield from self._in_action(text, item, own, values[:count])
                count += takes_a_place(item)

    def _tag(self, spelling: str) -> str:
        return self._tags.get(self._aliases.get(spelling, spelling), "")

    def _values(self, alternative: Sequence) -> list[_Value]:
        values: list[_Value] = []
        may_be_named = False
        for item in alternative.items:
            if isinstance(item, Name | Literal):
                values.append(_Value(item.spelling, item.spelling, self._tag(item.spelling)))
            elif isinstance(item, Annotation) and takes_a_place(item):
                tag = item.spelling.partition("{")[0].strip() if item.spelling[0] == "<" else ""
                values.append(_Value("", "", tag[1:-1]))
            elif isinstance(item, Annotation) and may_be_named and item.spelling[0] == "[":
                values[-1] = values[-1]._replace(name=item.spelling[1:-1].strip())
            may_be_named = takes_a_place(item)
        return values

    def _in_action(
        self, text: str, action: Annotation, own: _Value, before: list[_Value]
    ) -> Iterator[ToolRefusal]:
        for found in _REFERENCE.finditer(text, *action.span):
            if not (target := found["target"]):
                continue
            value: _Value | None = own
            if found["number"]:
                if (number := int(target[:12])) > len(before):
                    yield refusal(_out_of_range(found[0], len(before)), found.span())
                    continue
                value = before[number - 1] if number > 0 else None
            elif target != "$":
                named = [one for one in (own, *before) if one.name == target.strip("[]")]
                if len(named) != 1:
                    yield _unresolved(found, bool(named), [one.name for one in (own, *before)])
                    continue
                value = named[0]
            is_typed = found["tag"] or (value and value.tag)
            if self._has_types and found[0][0] == "$" and not is_typed:
                copy = _COPY.search(action.spelling) if value is own else None
                source = before[int(copy[1]) - 1 :][:1] if copy else []
                yield self._without_type(found, value, source[0].tag if source else "")

    def _without_type(self, found: re.Match[str], value: _Value | None, tag: str) -> ToolRefusal:
        """`tag` is the type that the action makes evident, if it does."""
        if not value or not value.symbol:
            spelled = f"$<type>{found['target']}"
            message = f"Bison does not know the type of `{found[0]}` here. Write `{spelled}`."
            return refusal(message, found.span())
        declaration = f"%type <{tag or 'type'}> {value.symbol}"
        message = (
            f"`{value.symbol}` has no type, so Bison refuses to use its value."
            f" Declare one, as in `%type <type> {value.symbol}`."
        )
        place = (self._last_declaration,) * 2
        fix = Correction(f"Declare `{declaration}`", place, declaration + self._newline)
        return ToolRefusal(message, found.span(), corrections=(fix,) if tag else ())


def _out_of_range(reference: str, count: int) -> str:
    if not count:
        return f"`{reference}` refers to nothing, because no symbol stands before this action."
    last = f"{reference[0]}{count}"
    return f"`{reference}` refers to nothing. The last symbol before this action is `{last}`."


def _unresolved(found: re.Match[str], is_ambiguous: bool, names: list[str]) -> ToolRefusal:
    name = found["target"].strip("[]")
    if is_ambiguous:
        message = (
            f"`{found[0]}` can mean more than one symbol here."
            f" Use a number, or give one its own name, as in `{name}[left]`."
        )
        return refusal(message, found.span())
    meant = closest(name, filter(str.isidentifier, names))
    message = f"`{found[0]}` refers to nothing. This action can see no symbol called `{name}`."
    return refusal(message, found.span("target") if meant else found.span(), meant or None)
