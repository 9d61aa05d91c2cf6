"""The `%` declarations of a yacc file, and what its relatives do differently."""

import re
from abc import abstractmethod
from dataclasses import dataclass, field
from typing import NamedTuple

from grammar_ls.syntax.dialects.shared.code import code_end, prologue_end
from grammar_ls.syntax.dialects.shared.cursor import REST_OF_LINE
from grammar_ls.syntax.dialects.shared.reader import DialectReader
from grammar_ls.syntax.dialects.yacc.flavors import Flavor
from grammar_ls.syntax.dialects.yacc.vocabulary import USAGES, meant_directive
from grammar_ls.syntax.escapes import C_ESCAPES, DOUBLE_QUOTED, QUOTED, parse_count
from grammar_ls.syntax.expressions import Literal, Name, Span
from grammar_ls.syntax.tree import UNCOMPARED, Associativity, Fault, PrecedenceLevel

IDENTIFIER = r"(?:[^\W\d]|[.$])(?:[\w.$]|-(?!>))*+"
NAME = re.compile(IDENTIFIER)
DIRECTIVE = re.compile(r"%(?:[A-Za-z][\w-]*+|[<>02=])")
NUMBER = re.compile(r"0[xX][0-9A-Fa-f]++|[0-9]++")
COMMENT = r"//[^\r\n]*+|/\*(?s:.*?)\*/|(?<![^\r\n])#[^\r\n]*+"

ASSOCIATIVITY = {
    **dict.fromkeys(("%left", "%<"), Associativity.LEFT),
    **dict.fromkeys(("%right", "%>"), Associativity.RIGHT),
    **dict.fromkeys(("%nonassoc", "%binary", "%2"), Associativity.NONASSOC),
    "%precedence": Associativity.NONE,
}
_MENTIONING = frozenset(("%printer", "%avoid-insert", "%expect-unused"))
_TRANSLATED = re.compile(rf"_\(\s*+(?={DOUBLE_QUOTED}\s*+\))")
_NUMBER_MACRO = re.compile(r"[A-Z][A-Z_]*+\(\w++\)")
"""Such as Ruby's `RUBY_TOKEN(POW)`, which its build turns into the token's number."""
_TAG_PIECE = re.compile(r"->|[<>]|%%|\n[ \t]*+%")
_LEXER_START = re.compile(r"%lex(?![\w-])")
_LEXER_END = re.compile(r"/lex\b(?<!\S/lex)")
_RETURNED_TOKEN = re.compile(r"""return[\s(]*+["']([^\W\d][\w-]*+)["']""")
_LR_SETTING = re.compile(r"lr\.([\w-]++)\s*+[{\"]?\s*+([\w-]*+)")
_OTHER_PIECE = re.compile(rf"{QUOTED.pattern}|[\w.-]++|[^%;]|%(?![%{{\w])")


class Declaration(NamedTuple):
    spelling: str
    """The directive as written, or `%{`."""
    directive: str
    """What it was read as: with `-` for `_`, and without a slip."""
    span: Span
    is_among_rules: bool
    has_semicolon: bool


class TypeList(NamedTuple):
    """A `%type` or `%nterm` declaration."""

    span: Span
    symbols: list[Name | Literal]


@dataclass
class YaccDeclarations:
    tokens: list[Name] = field(default_factory=list)
    mentions: list[Name] = field(default_factory=list)
    aliases: dict[str, str] = field(default_factory=dict)
    aliased: set[str] = field(default_factory=set)
    end_tokens: set[str] = field(default_factory=set)
    precedence: list[PrecedenceLevel] = field(default_factory=list)
    starts: list[Name] = field(default_factory=list)
    expected: dict[str, int] = field(default_factory=dict)
    tags: dict[str, str] = field(default_factory=dict)
    """The `<tag>` of each symbol that has one, by its spelling."""
    type_lists: list[TypeList] = field(default_factory=list)
    destructors: set[str] = field(default_factory=set)
    """The symbols and the `<tags>` that a `%destructor` names."""
    default_precedence: bool = True
    settings: dict[str, str] = field(default_factory=dict)
    """The values of the `%define lr.` variables."""
    statements: list[Declaration] = field(default_factory=list)
    checker: object = field(default=None, compare=False, metadata=UNCOMPARED)
    """What `refusals/` has worked out from these declarations."""


class DeclarationReader(DialectReader):
    COMMENT = re.compile(rf"{COMMENT}|(?P<unclosed>/\*(?s:.*))")

    def __init__(self, text: str, flavor: Flavor) -> None:
        super().__init__(text)
        self.flavor = flavor
        self.declared = YaccDeclarations()
        self.strings: list[str] = []
        """The spellings of the literals that may need an alias."""
        self._tags: list[str] = []
        """Those that the current declaration has had so far."""
        self._gives_types = False
        if flavor is Flavor.MENHIR:
            nesting = r"\(\*(?:\(\*(?s:.{0,2000}?)\*\)|(?s:.))*?(?:\*\)|\Z)"
            self.comment = re.compile(f"{nesting}|{self.COMMENT.pattern}")

    @abstractmethod
    def at_head(self) -> bool:
        """Whether a rule begins at the cursor."""

    def declaration(self, is_among_rules: bool = False) -> None:
        start = self.at
        if self.sees(_LEXER_START):
            self._lexer()
            return
        if self.text.startswith("%{", start):
            self.code()
            spelling = directive = "%{"
        elif match := self.take(DIRECTIVE):
            spelling, directive = match[0], match[0].replace("_", "-")
            if spelling[1].isalpha() and directive not in USAGES:
                directive = meant_directive(spelling) or directive
            self._arguments(directive, match.span())
        else:
            raise self.expected("a declaration such as `%token`, or the `%%` before the rules")
        self.declared.statements.append(
            Declaration(spelling, directive, (start, self.end), is_among_rules, self.peek() == ";")
        )

    def _arguments(self, directive: str, head: Span) -> None:
        start, declared, self._tags = head[0], self.declared, []
        self._gives_types = directive not in ("%destructor", "%printer")
        if directive in ("%token", "%term", "%0", "%implicit-tokens"):
            self._tokens()
        elif directive in ASSOCIATIVITY:
            symbols = self._symbols()
            declared.tokens += [symbol for symbol in symbols if isinstance(symbol, Name)]
            level = PrecedenceLevel(ASSOCIATIVITY[directive], tuple(symbols), (start, self.end))
            declared.precedence.append(level)
        elif directive == "%start":
            names = [symbol for symbol in self._symbols() if isinstance(symbol, Name)]
            if not names:
                raise Fault("`%start` needs the name of a rule.", head)
            declared.starts += names
        elif directive in ("%type", "%nterm"):
            symbols = self._symbols()
            declared.type_lists.append(TypeList((start, self.end), symbols))
        elif directive == "%destructor":
            declared.destructors.update(symbol.spelling for symbol in self._symbols())
            declared.destructors.update(f"<{tag}>" for tag in self._tags)
        elif directive in _MENTIONING:
            self._symbols()
        elif directive in ("%expect", "%expect-rr"):
            self.take_mark("=")
            declared.expected[directive] = self.number()
        elif directive in ("%default-prec", "%no-default-prec"):
            declared.default_precedence = directive == "%default-prec"
        else:
            if directive == "%define" and (setting := self.sees(_LR_SETTING)):
                variable, value = (part.lower().replace("_", "-") for part in setting.groups())
                declared.settings[variable.removesuffix("s")] = value
            self._other_arguments()

    def code(self) -> None:
        if self.text.startswith("%{", self.at):
            self.take_code(prologue_end(self.text, self.at, self.flavor.value), "%{", "%}")
        else:
            self.take_code(code_end(self.text, self.at, self.flavor.value), "{", "}")

    def _lexer(self) -> None:
        """Reads Jison's scanner, which is also what declares its tokens."""
        start, end = self.at, _LEXER_END.search(self.text, self.at)
        self.take_code(end.end() if end else None, "%lex", "/lex")
        returned = _RETURNED_TOKEN.findall(self.text, start, self.end)
        self.declared.tokens += [Name(name, name) for name in returned if not name.isupper()]

    def tag(self) -> None:
        depth = 0
        for piece in _TAG_PIECE.finditer(self.text, self.at):
            if "%" in piece[0]:
                break
            depth += {"<": 1, ">": -1, "->": 0}[piece[0]]
            if not depth:
                self.advance(piece.end())
                return
        raise Fault("This `<` is never closed. End the type with `>`.", self.next_character)

    def number(self) -> int:
        if not (match := self.take(NUMBER)):
            raise self.expected("a number")
        return int(match[0][:20], 16) if "x" in match[0].lower() else parse_count(match[0])

    def literal(self) -> Literal:
        match = self.take_closed(QUOTED, "quote", self.peek())
        spelling, span = match[0], match.span()
        if spelling == "''":
            raise Fault("`''` is no token. For an empty alternative, write `%empty`.", span)
        if spelling[0] == '"' or self.flavor.quotes_names:
            self.strings.append(spelling)
        return Literal(C_ESCAPES.decoded(spelling[1:-1], span) or spelling, spelling, span)

    def symbol(self) -> Name | Literal | None:
        if self.peek() in ("'", '"'):
            return self.literal()
        return None if self.at_head() else self.take_name(NAME)

    def _next_symbol(self) -> Name | Literal | None:
        """The next symbol in a declaration's list, among types, code and commas."""
        while (mark := self.peek()) in ("<", "{", ","):
            if mark == "<":
                start = self.at
                self.tag()
                self._tags.append(self.text[start + 1 : self.end - 1].strip())
            elif mark == "{":
                self.code()
            else:
                self.take_mark(",")
        symbol = self.symbol()
        if isinstance(symbol, Name):
            self.declared.mentions.append(symbol)
        if symbol and self._tags and self._gives_types:
            self.declared.tags[symbol.spelling] = self._tags[-1]
        return symbol

    def _symbols(self) -> list[Name | Literal]:
        symbols = []
        while symbol := self._next_symbol():
            symbols.append(symbol)
            self._token_number(symbol)
        return symbols

    def _token_number(self, symbol: Name | Literal) -> None:
        if self.sees(NUMBER) and self.number() == 0 and isinstance(symbol, Name):
            self.declared.end_tokens.add(symbol.name)

    def _tokens(self) -> None:
        while symbol := self._next_symbol():
            if isinstance(symbol, Name):
                self.declared.tokens.append(symbol)
            self._token_number(symbol)
            self.take(_NUMBER_MACRO)
            translated = self.take(_TRANSLATED)
            if self.peek() == '"' and not (self.flavor.quotes_names or symbol.spelling[0] == '"'):
                self._alias(symbol, self.literal())
            if translated:
                self.expect_mark(")")

    def _alias(self, token: Name | Literal, alias: Literal) -> None:
        """As in Bison, only the first alias of a token counts, and the first token of an alias."""
        aliases = self.declared.aliases
        if token.spelling not in self.declared.aliased and alias.spelling not in aliases:
            self.declared.aliased.add(token.spelling)
            aliases[alias.spelling] = token.spelling
            if isinstance(token, Literal):
                aliases[token.spelling] = token.spelling

    def _other_arguments(self) -> None:
        """Passes over what a directive with no bearing on the grammar takes."""
        while not self.at_end() and not (self.on_new_line() and self.at_head()):
            if self.peek() == "{":
                self.code()
            elif self.peek() == ";" and self.flavor is not Flavor.BISON:
                self.take(REST_OF_LINE)
            elif not self.take(_OTHER_PIECE):
                return
