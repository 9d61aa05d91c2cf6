"""The body of a rule as tokens. What bare words and punctuation mean is settled later."""

from __future__ import annotations

import re

from grammar_ls.base.lazy import lazy
from grammar_ls.syntax.bnf import terminals
from grammar_ls.syntax.bnf.drafts import Draft, Kind, Token
from grammar_ls.syntax.bnf.habits import Habits
from grammar_ls.syntax.bnf.heads import key_of
from grammar_ls.syntax.bnf.marks import ANGLE_NAME, STRING, WORD, stray_quotes
from grammar_ls.syntax.dialects.reader import Fault
from grammar_ls.syntax.expressions import (
    Annotation,
    AnnotationKind,
    CharacterSet,
    Expression,
    Literal,
    Name,
    Prose,
)
from grammar_ls.syntax.tree import Notation

_OPERATORS = (
    r"\.{2,6}|…++|(?:\. ){2}\.|\|{2,3}|::?=|-{1,2}>|=>|<<=|>>>=?|>>=|[=!]==|<=>|[-+*/%&^<>=!~]=|<>"
    r"|&&|\+\+|--|<<|>>|::|\*\*|//|<-(?=\s)"
)
_EBNF_MARKS = (
    r"\.{2,3}|…|(?:\. ){2}\.|\|\||::?=|->|\(/|/\)|\(:|:\)"
    r"|(?<!\S)(?:&&|<<|>>|<>|[-+*/<>=!]=|\+\+|--)(?!\S)"
)
_WHOLE_MARK = r"(?<!\S)[^\w\s|()\[\]{};,\"']{2,4}(?!\S)"
_MOST_ODD_NAMES = 300
_TELLS_OF_PROSE = re.compile(
    r"(?i)(?<![\w<\"'-])(?:any|the|except|excluding|characters|sequence of|see|which|that|containing"
    r"|followed|defined|one or more|zero or more)(?![\w>\"'-])"
)
_DESCRIPTION = re.compile(r"[^\W\d]++ ++[^\W\d]++[ ,](?:\"[^\"\n]*+\"|'.'|[^|\n]){1,400}")
_ANGLE = re.compile(ANGLE_NAME)
_ANGLED_TERMINAL = re.compile(r"(?<!\S)<(?![<>=|-]*+>(?!\S))\S{1,80}>(?!\S)")
_BRACKETED = {
    False: re.compile(r"\[([^\]\n]{1,400}+)\]"),
    True: re.compile(r"\[((?:\\.|[^\]\\\n]){1,400}+)\]"),
}
_SPECIAL_SEQUENCE = re.compile(r"\?((?:\"\?\"|'\?'|[^?]){1,2000}+)\?")
_REGEX = re.compile(
    r"/(?![/*\s])((?:\\.|\[(?:\\.|[^\]\\\n]){1,100}+\]|[^/\\\n]){1,500}+)/(?![\w/])"
)


class Scanner:
    def __init__(self, text: str, code: str, drafts: list[Draft], habits: Habits) -> None:
        self.text = text
        self.code = code
        self.drafts = drafts
        self.habits = habits
        self.has_escapes = habits.has_escapes
        self.tokens: list[Token] = []
        self._patterns: dict[bool, re.Pattern[str]] = {}
        self._closing_quote = -1

    def scan(self, draft: Draft) -> list[Token]:
        code, habits = self.code, self.habits
        at, end = draft.body_start, draft.body_end
        body = code[at:end]
        self.tokens = tokens = []
        if not habits.is_quoted and re.fullmatch(r"\s*+(?:[^\w\s|\"']{1,3}|\|\|?|\|=)", body):
            return [Token(Kind.MARK, body.strip(), end - len(body.strip()), end)]
        self.has_escapes = habits.has_escapes
        if "\\" in body and self._strays(body, not self.has_escapes) < self._strays(
            body, self.has_escapes
        ):
            self.has_escapes = not self.has_escapes
        may_describe = _TELLS_OF_PROSE.search(body)
        search = self._pattern().search
        while match := search(code, at, end):
            group, start, at = match.lastgroup, match.start(), match.end()
            if group == "word":
                token = may_describe and self._description(start, end)
                token = token or Token(Kind.WORD, match[0], start, at)
            elif group == "bar":
                token = Token(Kind.BAR, "|", start, at)
            else:
                try:
                    token = self._special(match, end)
                except Fault as fault:
                    token = Token(Kind.FAULT, match[0], start, at, error=fault.error)
                if token is None:
                    mark = match[0] if group == "mark" else match[0][0]
                    if mark[1:] and mark[-1] == "<" and self._angled(at - 1, end):
                        mark = mark[:-1]
                    token = Token(Kind.MARK, mark, start, start + len(mark))
            tokens.append(token)
            at = token.end
        return tokens

    @staticmethod
    def _strays(body: str, has_escapes: bool) -> int:
        return stray_quotes(re.sub(r"\[[^\s\]]{1,120}+\]", "", body), has_escapes)

    def _pattern(self) -> re.Pattern[str]:
        if self.has_escapes not in self._patterns:
            habits = self.habits
            odd = [key for key in habits.bare_names if " " not in key and not WORD.fullmatch(key)]
            odd = sorted(odd, key=lambda key: (-len(key), key))[:_MOST_ODD_NAMES]
            odd_names = "".join(re.escape(key) + r"(?!\w)" * key[-1].isalnum() + "|" for key in odd)
            if any(key.endswith("'") for key in habits.names):
                primes = r"(?:'(?![(\[{)\]},;]'))*+"
            else:
                primes = "" if habits.is_quoted else r"(?:'++(?![^\s']{1,20}'))?"
            marks = _EBNF_MARKS if habits.is_quoted else f"{_WHOLE_MARK}|{_OPERATORS}"
            self._patterns[self.has_escapes] = re.compile(
                rf"(?P<word>{odd_names}\w++(?:-\w++)*+{primes})|(?P<bar>\|(?!\|))"
                rf"""|(?P<string>{STRING[self.has_escapes].pattern}|" ?\n"|`[^`\s]{{1,30}}[`'])"""
                r"|(?P<hex>\#x[0-9A-Fa-f]{1,8}+)|(?P<action>(?<!\S)\#\w++\#(?!\S))"
                r"|(?P<remark>!![ \t]*+[\w(].*|\.\.\.\w++\.\.\.|<<\w[^<>\n]{0,200}+>>)"
                r"|(?P<empty>%empty\b|\\(?:var)?epsilon\b|\\L\b|\((?i:empty|nothing|epsilon)\))"
                rf"|(?P<mark>{marks}|\S)"
            )
        return self._patterns[self.has_escapes]

    def _symbol(self, node: Expression, kind: Kind = Kind.SYMBOL) -> Token:
        start, end = node.span
        return Token(kind, self.code[start:end], start, end, node)

    def _prose(self, start: int, end: int, marks: str = "") -> Token:
        spelling = self.text[start:end].rstrip()
        words = " ".join(spelling.strip(marks).split())
        return self._symbol(Prose(words or spelling, spelling, (start, start + len(spelling))))

    def _special(self, match: re.Match[str], end: int) -> Token | None:
        """None for punctuation."""
        span, mark = match.span(), match[0][0]
        spelling = self.text[span[0] : span[1]]
        match match.lastgroup:
            case "string":
                return self._string(match)
            case "hex":
                return self._symbol(
                    Literal(terminals.hex_character(match[0], span), spelling, span), Kind.STRING
                )
            case "action" if match[0].strip("#") not in self.habits.names:
                return self._symbol(Annotation(AnnotationKind.ACTION, spelling, span))
            case "remark" if mark == "<" and not self.habits.is_quoted:
                pass
            case "remark" if self.habits.is_angled or mark == "." or self.habits.is_quoted:
                return self._prose(*span, "!.")
            case "empty":
                return Token(Kind.EMPTY, match[0], *span)
        if mark == "<":
            return self._angled(span[0], end)
        if mark == "[":
            return self._bracketed(span[0], end)
        if mark == "?":
            return self._special_sequence(span[0], end)
        if mark == "/":
            return self._regex(span[0], end)
        return None

    def _string(self, match: re.Match[str]) -> Token | None:
        span, content = match.span(), match[0][1:-1]
        if span[0] == self._closing_quote:
            return None
        if not content:
            return Token(Kind.EMPTY, match[0], *span)
        if not self.habits.is_quoted and self._holds_grammar(content):
            self._closing_quote = span[1] - 1
            return None
        spelling = self.text[span[0] : span[1]]
        text = terminals.string_text(spelling, span, self.has_escapes and spelling[0] != "`")
        return self._symbol(Literal(text, spelling, span), Kind.STRING)

    def _holds_grammar(self, content: str) -> bool:
        """Two bare quotes that are terminals, as in `'<letter>'` and `" chars "`."""
        if "\n" in content or any(
            key_of(name) in self.habits.names for name in _ANGLE.findall(content)
        ):
            return True
        is_padded = content[0] == content[-1] == " " and not content.isspace()
        return is_padded or bool(re.fullmatch(r"\s*+\|.+\|\s*+", content))

    @lazy
    def _tight_names(self) -> dict[str, str]:
        return {key.replace(" ", ""): name for key, name in self.habits.names.items()}

    def _angled(self, start: int, end: int) -> Token | None:
        habits, code = self.habits, self.code
        match = _ANGLE.match(code, start, end)
        if match:
            whole = match[0].rstrip("'")
            key = key_of(match[0])
            if key not in habits.names or code.startswith(
                ("('", "['", "{'", ")'", "]'"), match.end()
            ):
                key = key_of(whole)
            else:
                whole = match[0]
            span = (start, start + len(whole))
            spelling = self.text[start : span[1]]
            name = habits.names.get(key) or self._tight_names.get(key.replace(" ", ""))
            is_tight = whole[1] != " " and whole[-2] != " "
            stands_alone = code[start - 1].isspace() or habits.is_quoted
            if name and (habits.is_angled or (is_tight and stands_alone)):
                return self._symbol(Name(name, spelling, span), Kind.ANGLE)
            if (
                habits.is_angled
                and re.fullmatch(r"\w(?:.*[\w')?.\]])?|\w.*[+*]", key)
                and (whole[1] != " " or whole[-2] != " " or self._pads_names)
            ):
                name = " ".join(spelling[1:-1].split())
                return self._symbol(Name(name, spelling, span), Kind.ANGLE)
            if is_tight and habits.is_quoted:
                return self._prose(*span, "<>")
            if is_tight and habits.is_angled and len(key) < 4 and key not in ("=", "-"):
                return self._symbol(Literal(key, spelling, span), Kind.ANGLE)
        if not habits.is_angled and (match := _ANGLED_TERMINAL.match(code, start, end)):
            if "|" not in match[0].replace("\\|", ""):
                text = re.sub(r"\\(\W)", r"\1", match[0][1:-1])
                return self._symbol(
                    Literal(text, self.text[start : match.end()], match.span()), Kind.ANGLE
                )
        return None

    @lazy
    def _pads_names(self) -> bool:
        padded = re.findall(r"< ++([^<>\n|]{1,120}+)>", self.code)
        return any(name.strip() in self.habits.names for name in padded)

    def _bracketed(self, start: int, end: int) -> Token | None:
        """A character class, or a name that the file puts in square brackets."""
        habits = self.habits
        escaped = _BRACKETED[True].match(self.code, start, end)
        match = _BRACKETED[False].match(self.code, start, end)
        if escaped and match and escaped.end() > match.end() and not re.search(r"\s", escaped[1]):
            match = escaped
        if not match:
            return None
        span, spelling = match.span(), self.text[start : match.end()]
        if match[1] in self._square_names:
            return self._symbol(Name(habits.names[match[1]], spelling, span), Kind.ANGLE)
        if ranges := terminals.quoted_ranges(match[1]):
            return self._symbol(CharacterSet(ranges, spelling, span))
        if not self._is_class(match):
            return None
        has_escapes = match is escaped or (self._classes_have_escapes and match[1][-1] != "\\")
        try:
            ranges = terminals.class_ranges(spelling[1:-1], span, has_escapes)
        except Fault as fault:
            return Token(Kind.FAULT, match[0], *span, error=fault.error)
        return self._symbol(CharacterSet(ranges, spelling, span))

    @lazy
    def _classes_have_escapes(self) -> bool:
        return self.habits.has_escapes or not re.search(r"""#x|'\\'|"\\\"""", self.code)

    @lazy
    def _square_names(self) -> frozenset[str]:
        return frozenset(draft.key for draft in self.drafts if draft.brackets == "[]")

    def _is_class(self, match: re.Match[str]) -> bool:
        content, habits = match[1], self.habits
        if habits.notation is Notation.W3C:
            return not (self._is_surely_an_option(content) and " " in content)
        if content.strip() in habits.names and (len(content) > 1 or not self._writes_classes):
            return False
        if terminals.is_surely_a_class(content):
            return habits.is_quoted or not any(
                word in habits.names for word in re.findall(r"\w++'*+", content)
            )
        if self._is_surely_an_option(content) and len(content) > 1:
            return False
        if habits.is_quoted and not re.search(r"\w", content):
            return not content.isspace() and (not habits.is_angled or "|" not in content)
        is_repeated = self.code[match.end() : match.end() + 1] in ("+", "*", "?")
        is_word = re.fullmatch(r"[A-Z_]{3,}|[a-z_]{4,}|[A-Z][a-z]{2}\w*", content)
        if habits.is_quoted and is_repeated and " " not in content and not is_word:
            return True
        return (
            self._writes_classes
            and "|" not in content
            and " " not in content.strip()
            and not (is_word and self._writes_options)
            and (habits.is_quoted or not content.isalpha() or len(content) == 2)
        )

    def _is_surely_an_option(self, content: str) -> bool:
        if terminals.is_surely_a_class(content):
            return False
        if (
            re.search(r"""(?:^|[\s(\[{])(?:"[^"]++"|'[^']++'|"$|'$)|<\w""", content)
            and len(content) > 1
        ):
            return not re.fullmatch(r"""[^\w\s]*+['"]""", content) or content in ('"', "'")
        return any(word in self.habits.names for word in WORD.findall(content)) or bool(
            re.fullmatch(r" ++\w.*", content)
        )

    @lazy
    def _bracket_contents(self) -> list[str]:
        bodies = "\n".join(draft.body(self.code) for draft in self.drafts)
        pieces = re.findall(
            rf"{STRING[self.habits.has_escapes].pattern}|\[[^\]\n]{{1,400}}+\]", bodies
        )
        return [piece[1:-1] for piece in pieces if piece[0] == "["]

    @lazy
    def _writes_options(self) -> bool:
        return any(len(c) > 1 and self._is_surely_an_option(c) for c in self._bracket_contents)

    @lazy
    def _writes_classes(self) -> bool:
        habits = self.habits
        if habits.notation in (Notation.ISO, Notation.WIRTH):
            return False
        if any(
            terminals.is_surely_a_class(c) and c not in habits.names for c in self._bracket_contents
        ):
            return True
        if not habits.is_quoted or self._writes_options or habits.is_angled:
            return False
        return self._writes_postfixes or (habits.arrow == "::=" and not habits.terminator)

    @lazy
    def _writes_postfixes(self) -> bool:
        plain = STRING[self.habits.has_escapes].sub("x", self.code)
        return bool(
            re.search(
                r"[\w)\]>][*+](?!\w)|[)\]>]\?|^[^?\n]*+(?<=\w)\?[^?\n]*+$", plain, re.MULTILINE
            )
        )

    def _special_sequence(self, start: int, end: int) -> Token | None:
        match = _SPECIAL_SEQUENCE.match(self.code, start, end)
        if not match:
            return None
        previous = self.tokens[-1] if self.tokens else None
        awaits_operand = not previous or previous.text in ("|", ",", "(", "[", "{", "-", "(/", "(:")
        is_counted = previous and previous.text == "*" and self.tokens[-2:][0].text.isdigit()
        if (awaits_operand or is_counted) and self.habits.is_quoted:
            return self._prose(*match.span(), "?")
        words = WORD.findall(match[1])
        is_described = 2 * sum(word not in self.habits.names for word in words) > len(words) > 0
        if (
            not is_described
            or re.search(r"[|:\n]", match[1])
            or (previous and previous.end == start)
        ):
            return None
        is_sure = awaits_operand or (self.habits.is_quoted and not self._writes_postfixes)
        is_padded = match[1][0] == match[1][-1] == " " and len(words) > 1
        return (
            self._prose(*match.span(), "?")
            if is_sure or (is_padded and self.habits.is_quoted)
            else None
        )

    def _regex(self, start: int, end: int) -> Token | None:
        match = _REGEX.match(self.code, start, end)
        telling = r"[\[\\+*.^?]|^\S++$" if self.habits.is_quoted else r"\[\^|\w-\w.*\]|\\[\w.]"
        if (
            not match
            or not re.search(telling, match[1])
            or re.match(r"[\w\"')]", self.code[start - 1])
        ):
            return None
        spelling = self.text[start : match.end()]
        return self._symbol(terminals.regular_expression(spelling[1:-1], spelling, match.span()))

    def _description(self, start: int, end: int) -> Token | None:
        """An alternative in words, such as `any character except "x"`."""
        if self.tokens and self.tokens[-1].kind is not Kind.BAR:
            return None
        match = _DESCRIPTION.match(self.code, start, end)
        if not match or not _TELLS_OF_PROSE.search(match[0]):
            return None
        words = WORD.findall(STRING[False].sub("", match[0]))
        strange = sum(word not in self._name_words and not word.isupper() for word in words)
        is_balanced = match[0].count("(") == match[0].count(")")
        if (
            strange < 3
            or 2 * strange <= len(words)
            or not is_balanced
            or self._is_a_statement(match[0])
        ):
            return None
        return self._prose(*match.span())

    def _is_a_statement(self, words: str) -> bool:
        """Grammars of English and of query languages have such words for terminals."""
        is_telling = re.search(
            r"(?i)^any [a-z ]+$|^(?:any|all|an?|see|one|zero)\b.*(?:char|letter|digit|sequence)",
            words,
        )
        return not self.habits.is_quoted and not is_telling

    @lazy
    def _name_words(self) -> frozenset[str]:
        return frozenset(word for key in self.habits.bare_names for word in key.split())
