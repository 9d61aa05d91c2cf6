"""The body of a rule as tokens. What bare words and punctuation mean is settled later."""

import re

from grammar_ls.syntax.bnf.conventions import Conventions
from grammar_ls.syntax.bnf.patterns import ANGLE, REGEX_STRING, STRING, WORD, stray_quotes
from grammar_ls.syntax.bnf.raw_rules import Counts, Lexeme, LexemeKind, RawRule
from grammar_ls.syntax.bnf.source import GrammarText, give_way
from grammar_ls.syntax.bnf.stage1_outline.heads import key_of
from grammar_ls.syntax.bnf.stage2_scanning import regexes, terminals
from grammar_ls.syntax.bnf.stage2_scanning.angle_brackets import AngleBrackets
from grammar_ls.syntax.bnf.stage2_scanning.descriptions import MAY_DESCRIBE, Descriptions
from grammar_ls.syntax.bnf.stage2_scanning.detection import ENDS_IN_A_WILDCARD
from grammar_ls.syntax.bnf.stage2_scanning.parameters import ParameterUses
from grammar_ls.syntax.bnf.stage2_scanning.square_brackets import SquareBrackets
from grammar_ls.syntax.expressions import (
    Annotation,
    AnnotationKind,
    CharacterSet,
    Literal,
    Name,
    Span,
)
from grammar_ls.syntax.tree import Fault

_BARE_MARKS = (
    r"(?<!\S)[^\w\s|()\[\]{};,\"']{2,4}(?!\S)"
    r"|\.{0,6}…[.…]*+|\.{2,6}|\|{2,3}|::?=|-{1,2}>|=>|<<=|>>>=?|>>=|[=!]==|<=>|[-+*/%&^<>=!~]="
    r"|<>|&&|\+\+|--|<<|>>|::|\*\*|//|<-(?=\s)"
)
_EBNF_MARKS = (
    r"\.{0,6}…[.…]*+|\.{2,6}|(?:\. ){2}\.|\|\||::?=|->|\(/|/\)|\(:|:\)"
    r"|(?<!\S)(?!\*\+|\+\*|!!)[-+*/<>=!&:%^~]{2,3}(?!\S)"
)
_LONE_MARK = re.compile(r"\s*+(?!\\[.+*?^$/-])(\?\?\S|[^\w\s|\"'()\[\]{};,]{1,3}|\|[|=]?)")
_REGEX_IN_A_GROUP = re.compile(r"\(/(?=\S{0,200}?(?:\[\^|\w-\w\S{0,40}\]|\\\w))\S{1,200}/\)")
_SAYS_EMPTY = (
    r"(?i:(?:the )?(?:empty|null) (?:string|word)|(?:cadena|palabra) vac[ií]a"
    r"|(?:cadeia|palavra) vazia|(?:mot|cha[iî]ne) vide|leeres wort|пустая (?:строка|цепочка))"
)
_DESCRIBES = re.compile(r"(?i)\b(?:any|char|letter|digit)")
_CODE_POINT = r"|0x[0-9A-Fa-f]{2,6}\b|(?:U\+|\\u)[0-9A-Fa-f]{4,6}\b|\\x[0-9A-Fa-f]{2}"
_OPTION_MARK = re.compile(r"</(?!\w++>)[^<>\n]{1,60}/>")
_RANGES = r"_?(?:a-[fz]|A-[FZ]|[01]-9)(?:a-[fz]|A-[FZ]|[01]-9|_)++(?![\w-])"
_CONTROLS = re.compile(r"(?:\\[bnrtfv]|\\u[0-9A-Fa-f]{4})++")
_ONLY_OPERATORS = re.compile(r"[ ()\[\]{}*+?]*+")
_PADDED_MARK = re.compile(r" [()\[\]{}] ")
_TOKEN_AND_VALUE = r"(?:KEYWORD|KW|TOKEN):\w++"
_MOST_ODD_NAMES = 300


def scan_rules(rules: list[RawRule], source: GrammarText) -> None:
    """Takes each rule's terminator off its body, and fills in its tokens."""
    _split_off_terminators(rules, source.code, source.conventions)
    lexer = Lexer(source, rules)
    for rule in rules:
        give_way()
        rule.tokens = lexer.scan(rule)


def _split_off_terminators(rules: list[RawRule], code: str, conventions: Conventions) -> None:
    for rule, following in zip(rules, [*rules[1:], None], strict=True):
        body = rule.body(code)
        shares_line = following and "\n" not in code[rule.body_end : following.start]
        ends = conventions.terminator + conventions.other_terminators + ";,。" * bool(shares_line)
        is_standard = conventions.terminator == "." or conventions.terminator + rule.arrow == ";="
        is_any = not is_standard and ENDS_IN_A_WILDCARD.search(body[-40:])
        if body and body[-1] in ends and not body.endswith("..") and not is_any:
            size = 1 + (conventions.is_quoted and body.endswith(";;"))
            rule.terminator = (rule.body_end - size, rule.body_end)
            rule.body_end = rule.body_start + len(body[:-size].rstrip())


def _token_pattern(source: GrammarText, has_escapes: bool) -> re.Pattern[str]:
    conventions = source.conventions
    odd = [key for key in source.bare_names if not WORD.fullmatch(key)]
    odd = [key for key in odd if " " not in key or ". " in key]
    odd = sorted(odd, key=lambda key: (-len(key), key))[:_MOST_ODD_NAMES]
    odd_names = "".join(re.escape(key) + r"(?!\w)" * key[-1].isalnum() + "|" for key in odd)
    if any(key.endswith("'") for key in source.names):
        primes = r"(?:'(?![(\[{)\]},;]'))*+"
    else:
        primes = "" if conventions.is_quoted else r"(?:'++(?![^\s']{1,20}'))?"
    if any(key.endswith("`") for key in source.names):
        primes += "`*+"
    hex_characters = r"\#x[0-9A-Fa-f]{1,8}+" + _CODE_POINT * conventions.is_quoted
    has_raw_strings = conventions.is_quoted and "r" not in source.names
    raw_strings = f"(?P<regex>{REGEX_STRING})|" * has_raw_strings
    names_empty = any(key.lower().startswith(("empty", "null")) for key in source.bare_names)
    phrase = rf"(?P<phrase>(?:{_SAYS_EMPTY}|\({_SAYS_EMPTY}\))(?= *+(?:[|)\n]|\Z)))|"
    count = r"""(?P<count>(?:\d{1,3}\*\d{1,4}|[01]\*)(?=[(\[<"']|[^\W\d]))|"""
    if not conventions.is_quoted:
        count = r"(?P<count>(?<![^\s|=])[01]\*\d{0,4}(?=[<(]))|" * conventions.is_angled
    return re.compile(
        rf"(?=\S)(?:{raw_strings}{phrase * (not names_empty)}{count}"
        rf"(?P<hex>{hex_characters})|(?P<ranges>{_RANGES})"
        rf"|(?P<word>{odd_names}{_TOKEN_AND_VALUE}|\w++(?:-\w++)*+{primes})|(?P<bar>\|(?!\|))"
        rf"""|(?P<string>{STRING[has_escapes].pattern}|" ?\n"|`[^`\s]{{1,30}}[`'])"""
        r"|(?P<words>`[^\W\d]++(?: [\w-]++){1,9}`)"
        r"|(?P<bold>(?<![\w)*])\*\*\w[^\s*]{0,40}+\*\*)|(?P<pipe>(?<!\S)\\\|(?!\S))"
        r"""|(?P<precedence>%prec[ \t]++(?:\w++|'[^'\s]++'|"[^"\s]++"))"""
        r"|(?P<action>(?<!\S)\#\w++\#(?!\S))"
        r"|(?P<remark>!![ \t]*+[\w(].*|\.\.\.\w++\.\.\.|<<\w[^<>\n]{0,200}+>>)"
        r"|(?P<empty>%empty\b|\\(?:var)?epsilon\b|\\L\b|\((?i:empty|nothing|epsilon)\))"
        r"|(?P<sign>(?<![^\s(|=])-(?=\? ?[\[(\\<]))"
        rf"|(?P<escape>{terminals.BARE_ESCAPE})"
        rf"|(?P<mark>{_EBNF_MARKS if conventions.is_quoted else _BARE_MARKS}|\S))"
    )


class Lexer:
    def __init__(self, source: GrammarText, rules: list[RawRule]) -> None:
        self.source = source
        self.conventions = source.conventions
        self.angle_brackets = AngleBrackets(source)
        self.square_brackets = SquareBrackets(source, rules)
        self.descriptions = Descriptions(source)
        self.uses = ParameterUses(source, rules)
        self.patterns: dict[bool, re.Pattern[str]] = {}
        self.key = ""
        self.body = (0, 0)
        self.has_escapes = False
        self.bare_quote = -1
        """The place of a quote whose partner was a terminal, so that it opens no string."""

    def scan(self, rule: RawRule) -> list[Lexeme]:
        code = self.source.code
        at, end = self.body = rule.body_start, rule.body_end
        if not self.conventions.is_quoted and (lone := _LONE_MARK.fullmatch(code, at, end)):
            return [Lexeme(LexemeKind.MARK, lone[1], *lone.span(1))]
        self.key, self.has_escapes = rule.key, self._has_escapes(code[at:end])
        if self.has_escapes not in self.patterns:
            self.patterns[self.has_escapes] = _token_pattern(self.source, self.has_escapes)
        search = self.patterns[self.has_escapes].search
        may_describe = MAY_DESCRIBE.search(code, at, end)
        uses = self.uses
        unmarked = regexes.unmarked_regexes(self.source, at, end)
        tokens: list[Lexeme] = []
        while match := search(code, at, end):
            group, start, at = match.lastgroup, match.start(), match.end()
            if start in uses.awaited:
                token = uses.awaited.pop(start)
            elif start in unmarked:
                token = unmarked[start]
            elif group == "word":
                sentence = may_describe and self.descriptions.sentence(tokens, start, end)
                token = sentence or Lexeme(LexemeKind.WORD, match[0], start, at)
                if (uses.templates or uses.flags) and not sentence:
                    token = uses.token(token, end)
            elif group == "bar":
                token = Lexeme(LexemeKind.BAR, "|", start, at)
            else:
                try:
                    token = self._symbol(match, tokens, end) or self._mark(match, end)
                except Fault as fault:
                    token = Lexeme(LexemeKind.FAULT, match[0], start, at, error=fault.error)
            tokens.append(token)
            at = token.end
        return tokens

    def _has_escapes(self, body: str) -> bool:
        """The file's convention, unless the quotes of this rule only pair up the other way."""
        usual = self.conventions.has_escapes
        if "\\" not in body:
            return usual
        plain = re.sub(r"\[[^\s\]]{1,120}+\]", "", body)
        return usual ^ (stray_quotes(plain, not usual) < stray_quotes(plain, usual))

    def _mark(self, match: re.Match[str], end: int) -> Lexeme:
        mark = match[0] if match.lastgroup == "mark" else match[0][0]
        if mark == "(/" and _REGEX_IN_A_GROUP.match(self.source.code, match.start(), end):
            mark = "("
        if mark[1:] and mark[-1] == "<" and self.angle_brackets.token(match.end() - 1, end):
            mark = mark[:-1]
        span = (match.start(), match.start() + len(mark))
        is_terminal = mark in "\"'" and self.conventions.is_quoted and span[0] <= self.bare_quote
        node = Literal(mark, self.source.spelling(span), span) if is_terminal else None
        return Lexeme(LexemeKind.MARK, mark, *span, node)

    def _symbol(self, match: re.Match[str], tokens: list[Lexeme], end: int) -> Lexeme | None:
        source, conventions = self.source, self.conventions
        span, first = match.span(), match[0][0]
        match match.lastgroup:
            case "words" if _DESCRIBES.search(match[0]):
                return source.prose(span, "`")
            case "count":  # As in ABNF. ISO's `1 * a` would be pointless.
                least, _, most = match[0].partition("*")
                counts = Counts(int(least), int(most) if most else None)
                return Lexeme(LexemeKind.PREFIX, match[0], *span, counts=counts)
            case "string" | "words":
                return self._string(match, end)
            case "bold" | "pipe" if (text := match[0].strip("*\\")) not in source.names:
                return source.token(Literal(text, source.spelling(span), span), LexemeKind.STRING)
            case "hex":
                node = Literal(terminals.hex_character(match[0], span), source.spelling(span), span)
                return source.token(node, LexemeKind.STRING)
            case "ranges":
                ranges = terminals.class_ranges(match[0], span, has_escapes=False)
                return source.token(CharacterSet(ranges, source.spelling(span), span))
            case "precedence" if not (
                conventions.notation or "%prec" in conventions.vouched_terminals
            ):
                return self._precedence(span)
            case "action" if match[0].isupper():  # A keyword, such as `#END#`.
                return Lexeme(LexemeKind.WORD, match[0], *span)
            case "action" if match[0].strip("#") not in source.names:
                return source.annotation(AnnotationKind.ACTION, span)
            case "remark" if (
                conventions.is_quoted or first == "." or (first == "!" and conventions.is_angled)
            ):
                return source.prose(span, "!.")
            case "regex":
                spelling = source.spelling(span)
                return source.token(terminals.regular_expression(spelling[2:-1], spelling, span))
            case "sign":  # The minus of `-?[0-9]+`.
                return source.token(Literal("-", source.spelling(span), span))
            case "escape":
                return source.token(terminals.bare_escape(match[0], source.spelling(span), span))
            case "empty" | "phrase":
                return Lexeme(LexemeKind.EMPTY, match[0], *span)
        match first:
            case "<" if conventions.is_quoted and _OPTION_MARK.match(source.code, span[0], end):
                return Lexeme(LexemeKind.MARK, "(/", span[0], span[0] + 2)
            case "/" if source.code.startswith("/>", span[0]) and self._has_option_marks(tokens):
                return Lexeme(LexemeKind.MARK, "/)", span[0], span[0] + 2)
            case "<":
                return self.angle_brackets.token(span[0], end)
            case "[" if condition := self.uses.condition(span[0], end):
                return source.token(condition)
            case "[":
                return self.square_brackets.token(span[0], end)
            case "?":
                return self.descriptions.special_sequence(tokens, span[0], end)
            case "/":
                return regexes.slashed_regex(source, span[0], end)
        return None

    def _precedence(self, span: Span) -> Lexeme:
        """yacc's `%prec UMINUS`."""
        spelling = self.source.spelling(span)
        word = spelling.split()[-1]
        place = (span[1] - len(word), span[1])
        subject = Name(word, word, place) if WORD.match(word) else Literal(word[1:-1], word, place)
        return self.source.token(
            Annotation(AnnotationKind.PRECEDENCE, spelling, span, subject=subject)
        )

    @staticmethod
    def _has_option_marks(tokens: list[Lexeme]) -> bool:
        return any(token.text == "(/" for token in tokens[-20:])

    def _string(self, match: re.Match[str], end: int) -> Lexeme | None:
        source, conventions = self.source, self.conventions
        span, content = match.span(), match[0][1:-1]
        if span[0] == self.bare_quote:
            return None
        if not content:
            return Lexeme(LexemeKind.EMPTY, match[0], *span)
        if _PADDED_MARK.fullmatch(content) and not conventions.is_quoted:
            return source.token(Literal(content[1], source.spelling(span), span), LexemeKind.STRING)
        if self._wraps_names(match[0]) if conventions.is_quoted else self._holds_grammar(content):
            self.bare_quote = span[1] - 1
            return None
        if regex := regexes.quoted_regex(source, span):
            return regex
        is_control = conventions.spells_controls and bool(_CONTROLS.fullmatch(content))
        has_escapes = is_control or (self.has_escapes and match[0][0] != "`")
        text = terminals.string_text(source.spelling(span), span, has_escapes)
        suffix = WORD.match(source.code, span[1], end)
        ignores_case = bool(suffix and suffix[0] == "i" not in source.names and text.isalpha())
        span = (span[0], span[1] + ignores_case)
        node = Literal(text, source.spelling(span), span, ignores_case)
        return source.token(node, LexemeKind.STRING)

    def _wraps_names(self, string: str) -> bool:
        """The quotes of `"<chars>"` and `"{char}"` are terminals. Those of `"<tag>"` are not."""
        source, conventions, content = self.source, self.conventions, string[1:-1]
        if content[-1] not in ">}*+ " or conventions.notation:
            return False
        body = source.code[self.body[0] : self.body[1]]
        name = ANGLE if conventions.is_angled else WORD
        keys = set(map(key_of, name.findall(content)))
        return (
            bool(keys and _ONLY_OPERATORS.fullmatch(name.sub("", content)))
            and (conventions.is_angled or content.strip()[-1] in "}*")
            and not any(re.search(rf"(?<![\"'])<{re.escape(key)}>", body) for key in keys)
            and string not in conventions.vouched_terminals
            and all(key in source.names and f"</{key}" not in source.code for key in keys)
            and self.key not in keys
        )

    def _holds_grammar(self, content: str) -> bool:
        """Two bare quotes that are terminals, as in `'<letter>'` and `" chars "`."""
        source, conventions = self.source, self.conventions
        is_long = conventions.is_angled and (" " in content or not content.isascii())
        keys = map(key_of, ANGLE.findall(content))
        has_name = (conventions.is_angled or conventions.mixes_in_angles) and any(
            is_long or (key in source.names and f"</{key}>" not in source.code) for key in keys
        )
        is_padded = content[0] == content[-1] == " " and not content.isspace()
        is_between_bars = len(content) > 2 and content.strip()[:1] == content.strip()[-1:] == "|"
        return has_name or is_padded or is_between_bars or content[:3] == " | " or "\n" in content
