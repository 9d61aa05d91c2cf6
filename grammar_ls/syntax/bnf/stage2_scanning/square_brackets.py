"""What a `[` begins: a character class, a name in square brackets, or something with parts."""

import re
from functools import cached_property

from grammar_ls.syntax.bnf.patterns import STRING, WORD
from grammar_ls.syntax.bnf.raw_rules import Lexeme, LexemeKind, RawRule
from grammar_ls.syntax.bnf.source import GrammarText
from grammar_ls.syntax.bnf.stage2_scanning import terminals
from grammar_ls.syntax.expressions import CharacterSet, Name
from grammar_ls.syntax.notations import Notation
from grammar_ls.syntax.tree import Fault

_RAW = re.compile(r"\[((?:\^\](?=[^\s\]]{0,40}+\]))?(?:[^\s\[\]]{401,}+|[^\]\n]{0,400}+))\]")
_WITH_POSIX = re.compile(r"\[([^\s\[\]]{0,40}+(?:\[:[a-z]{5,6}:\][^\s\[\]]{0,40}+)++)\]")
_DESCRIPTION = re.compile(r"https?://\S++|\d++ ?(?:-|\.\.\.?) ?\d\d++|:[a-z]{5,6}:|\S*\\p\{\S++")
"""A reference, a range of numbers, or a class that only a table of characters could fill."""
_ESCAPED = re.compile(r"\[((?:\\.|[^\]\\\n]){1,400}+)\]")
_STRING_OR_ANGLE = re.compile(r"""(?:^|[\s(\[{])(?:"[^"]++"|'[^']++'|`[^`\s']++[`']|"$|'$)|<\w""")
_MAY_BE_AN_OPTION = re.compile(r"""\.\.|…|["'] *+\| *+["']""")
_WHOLE_OR_REPEATED = re.compile(r"\A\s*+\[([^\]]++)\][\s;.]*+\Z|\[([^\]\n]{1,400}+)\][*+]")
_QUOTES = ('""', "''", "``", "`'")
_ONLY_MARKS = re.compile(r"""[^\w\s]++(?<=['"])""")
_SPELLS_A_WORD = re.compile(r"[A-Z_]{3,}|[a-z_]{4,}|[A-Z][a-z]{2}\w*")


class SquareBrackets:
    def __init__(self, source: GrammarText, rules: list[RawRule]) -> None:
        self.source = source
        self.conventions = source.conventions
        self.rules = rules
        self.square_names = {rule.key for rule in rules if rule.brackets == "[]"}

    def token(self, start: int, end: int) -> Lexeme | None:
        """The token that starts with this `[`. None where it opens an option, or is a terminal."""
        source = self.source
        posix = _WITH_POSIX.match(source.code, start, end)
        match = posix or _RAW.match(source.code, start, end)
        if not match or not match[1]:
            return None
        escaped = _ESCAPED.match(source.code, start, end) if match[1][-1] == "\\" else None
        if escaped and escaped.end() > match.end() and not re.search(r"\s", escaped[1]):
            match = escaped
        span, spelling = match.span(), source.spelling(match.span())
        if match[1] in self.square_names:
            return source.token(Name(self.source.names[match[1]], spelling, span), LexemeKind.ANGLE)
        if not self.conventions.notation and (ranges := terminals.negated_strings(match[1])):
            return source.token(CharacterSet(ranges, spelling, span))
        ranges = terminals.quoted_ranges(match[1])
        if ranges and (self._quotes_classes or not _MAY_BE_AN_OPTION.search(match[1])):
            return source.token(CharacterSet(ranges, spelling, span))
        is_free = (
            not self.conventions.notation and match[0] not in self.conventions.vouched_terminals
        )
        is_index = not self.conventions.is_quoted and "." in match[1] and match[1][0].isdigit()
        is_described = _DESCRIPTION.fullmatch(match[1]) and not is_index
        if is_described and (is_free or match[1].startswith("http")):
            return source.prose(span, "[]")
        if not (posix or self._is_class(match)):
            return None
        content = terminals.without_separators(spelling[1:-1]) if is_free else spelling[1:-1]
        has_controls = self.conventions.spells_controls and bool(re.search(r"\\[nrt]", content))
        has_escapes = match is escaped or has_controls or self._classes_have_escapes
        try:
            ranges = terminals.class_ranges(content, span, has_escapes)
        except Fault as fault:
            return Lexeme(LexemeKind.FAULT, match[0], *span, error=fault.error)
        return source.token(CharacterSet(ranges, spelling, span))

    def _is_class(self, match: re.Match[str]) -> bool:
        content, conventions = match[1], self.conventions
        if conventions.notation is Notation.W3C:
            return not (" " in content and self._is_surely_an_option(content))
        if re.fullmatch(r""" ++["']\[""", content):  # `[ '[]' ]`
            return False
        if content.strip() in self.source.names and (len(content) > 1 or not self._shows_a_class):
            return False
        if terminals.is_surely_a_class(content):
            is_usual = bool(re.search("a-z|A-Z", content)) and "Z" not in self.source.names
            return (
                conventions.is_quoted
                or is_usual
                or self.source.names.keys().isdisjoint(re.findall(r"\w+'*", content))
            )
        if self._is_surely_an_option(content):
            return False
        is_repeated = self.source.code.startswith(("+", "*", "?"), match.end())
        if conventions.is_quoted and not re.search(r"\w", content):
            if len(content) == 1 and not is_repeated and not self._writes_classes:
                return not self._writes_options and not conventions.is_angled
            return not content.isspace() and (not conventions.is_angled or "|" not in content)
        is_word = _SPELLS_A_WORD.fullmatch(content)
        if len(content) == 2 and content[0] != content[1] == content[0].swapcase():
            return conventions.is_quoted or self._writes_classes
        if conventions.is_quoted and is_repeated and " " not in content and not is_word:
            return True
        if "|" in content or " " in content.strip() or (is_word and self._writes_options):
            return False
        could_be_index = not conventions.is_quoted and content.isalpha() and len(content) != 2
        return self._writes_classes and not could_be_index

    def _is_surely_an_option(self, content: str) -> bool:
        if len(content) < 2 or terminals.is_surely_a_class(content):
            return False
        if _STRING_OR_ANGLE.search(content):
            is_one_string = len(content) > 2 and content[0] + content[-1] in _QUOTES
            return is_one_string or not _ONLY_MARKS.fullmatch(content)
        words = WORD.findall(content)
        is_spaced = " " in content or "|" in content
        has_name = any(w in self.source.names and (len(w) > 1 or is_spaced) for w in words)
        return has_name or (content[0] == " " and bool(words))

    @cached_property
    def _quotes_classes(self) -> bool:
        """Nobody means an option by `digit = ["0".."9"]` or by `["0".."9"]+`."""
        bodies = (rule.body(self.source.code) for rule in self.rules)
        contents = (a or b for body in bodies for a, b in _WHOLE_OR_REPEATED.findall(body))
        return any(map(terminals.quoted_ranges, contents))

    @cached_property
    def _classes_have_escapes(self) -> bool:
        return self.conventions.has_escapes or not re.search(r"""#x|'\\'|"\\\"""", self.source.code)

    @cached_property
    def _contents(self) -> list[str]:
        bodies = "\n".join(rule.body(self.source.code) for rule in self.rules)
        string = STRING[self.conventions.has_escapes].pattern
        return list(filter(None, re.findall(rf"{string}|\[([^\]\n]{{1,400}}+)\]", bodies)))

    @cached_property
    def _writes_options(self) -> bool:
        return any(map(self._is_surely_an_option, self._contents))

    @cached_property
    def _shows_a_class(self) -> bool:
        names = self.source.names
        is_possible = self.conventions.notation not in (Notation.ISO, Notation.WIRTH)
        classes = (c for c in self._contents if c not in names and terminals.is_surely_a_class(c))
        return is_possible and any(classes)

    @cached_property
    def _writes_classes(self) -> bool:
        conventions = self.conventions
        if conventions.notation in (Notation.ISO, Notation.WIRTH):
            return False
        if self._shows_a_class:
            return True
        if not conventions.is_quoted or conventions.is_angled or self._writes_options:
            return False
        return conventions.writes_postfixes or (
            conventions.arrow == "::=" and not conventions.terminator
        )
