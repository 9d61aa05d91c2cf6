"""Declarations that contradict each other."""

from collections.abc import Iterator, Mapping

from grammar_ls.syntax.dialects.yacc.declarations import ASSOCIATIVITY, Declaration
from grammar_ls.syntax.dialects.yacc.refusals.directives import Argument
from grammar_ls.syntax.dialects.yacc.refusals.lexemes import refusal
from grammar_ls.syntax.tree import ToolRefusal

_LARGEST_NUMBER = 2**31 - 2
_TOKEN_DIRECTIVES = ("%token", "%term", *ASSOCIATIVITY)
_TWICE = {
    "precedence": "`{}` already has a precedence. Bison allows one for each token, so remove one.",
    "type": "`{}` already has a type. Bison allows one `<type>` for each symbol, so remove one.",
    "%destructor": "`{}` already has a `%destructor`. Bison allows only one.",
    "%printer": "`{}` already has a `%printer`. Bison allows only one.",
}


class Contradictions:
    """Takes the declarations in order, and remembers what each has said."""

    def __init__(self, aliases: Mapping[str, str]) -> None:
        self._aliases = aliases
        self._given: set[tuple[str, str]] = set()
        self._is_token: dict[str, bool] = {}
        self._numbers: dict[str, int] = {}
        self._owners: dict[int, str] = {}
        self._settings: dict[str, str] = {}

    def found_in(
        self, declaration: Declaration, arguments: list[Argument]
    ) -> Iterator[ToolRefusal]:
        directive = declaration.directive
        if directive in ("%destructor", "%printer"):
            for argument in arguments[1:]:
                yield from self._once(directive, argument)
        elif directive in (*_TOKEN_DIRECTIVES, "%type", "%nterm"):
            yield from self._symbols(directive, arguments)
        elif directive == "%define" and arguments:
            value = "".join(argument.text for argument in arguments[1:])
            yield from self._setting(arguments[0].text, value, arguments[0])
        elif directive in ("%skeleton", "%language") and arguments:
            yield from self._setting(directive, str(arguments[0].span), arguments[0])
        elif directive == "%union" and arguments:
            head = Argument("", "", (declaration.span[0], declaration.span[0] + len(directive)))
            yield from self._setting("api.value.type", "union-directive", head)

    def _setting(self, variable: str, value: str, place: Argument) -> Iterator[ToolRefusal]:
        if self._settings.setdefault(variable, value) != value:
            also = " `%union` sets it too." if variable == "api.value.type" else ""
            message = f"`{variable}` is set twice, which Bison refuses.{also} Keep only one."
            yield refusal(message, place.span)

    def _symbols(self, directive: str, arguments: list[Argument]) -> Iterator[ToolRefusal]:
        has_type, symbol = False, ""
        for argument in arguments:
            if argument.kind == "T":
                has_type = True
            elif argument.kind == "I" and symbol:
                yield from self._number(symbol, argument)
            elif argument.kind in "NC" or (argument.kind == "S" and directive != "%token"):
                symbol = argument.text
                if has_type:
                    yield from self._once("type", argument)
                if directive in ASSOCIATIVITY:
                    yield from self._once("precedence", argument)
                is_token = directive != "%nterm"
                if directive != "%type" and self._is_token.setdefault(symbol, is_token) != is_token:
                    message = f"`{symbol}` is declared both as a token and with `%nterm`. Keep one."
                    yield refusal(message, argument.span)

    def _once(self, what: str, symbol: Argument) -> Iterator[ToolRefusal]:
        key = (what, self._aliases.get(symbol.text, symbol.text))
        if key in self._given:
            yield refusal(_TWICE[what].format(symbol.text), symbol.span)
        self._given.add(key)

    def _number(self, token: str, written: Argument) -> Iterator[ToolRefusal]:
        number = int(written.text[:20], 16 if "x" in written.text.lower() else 10)
        own = ord(token[1]) if token[0] == "'" and len(token) == 3 else number
        if number > _LARGEST_NUMBER:
            yield refusal("This number is too large for a token.", written.span)
        elif self._numbers.setdefault(token, own) != number:
            message = f"`{token}` already has the number {self._numbers[token]}."
            yield refusal(message, written.span, "")
        elif (owner := self._owners.setdefault(number, token)) != token:
            message = f"The number {number} already belongs to `{owner}`. Each token needs its own."
            yield refusal(message, written.span)
