"""What a `<` begins: a name, a terminal in angle brackets, a description, or nothing."""

import re
from functools import cached_property

from grammar_ls.syntax.bnf.patterns import ANGLE, WORD
from grammar_ls.syntax.bnf.raw_rules import Lexeme, LexemeKind
from grammar_ls.syntax.bnf.source import GrammarText
from grammar_ls.syntax.bnf.stage1_outline.heads import key_of
from grammar_ls.syntax.bnf.stage2_scanning.descriptions import TELLS_OF_PROSE
from grammar_ls.syntax.expressions import Literal, Name, Span

_NAME_LIKE = re.compile(r"\w(?:.*[\w')?.\]+*])?")
_WORDS = re.compile(r"[^\W\d]\w++(?: \w++)*+")
_WRAPPED = re.compile(r"<\w[^<>|]{1,400}+>")
_UNCLOSED_NAME = re.compile(r"<(\w[\w-]{2,}+|[^\x00-\x7f]++)")
_TERMINAL = re.compile(r"(?<!\S)<(?![<>=|-]{0,9}+>(?!\S))((?:\\\||[^\s|]){1,80})>(?!\S)")


class AngleBrackets:
    def __init__(self, source: GrammarText) -> None:
        self.source = source
        self.names = source.names

    def token(self, start: int, end: int) -> Lexeme | None:
        """The token that starts with this `<`. None where the `<` is a terminal itself."""
        source, is_angled = self.source, self.source.conventions.is_angled
        if match := ANGLE.match(source.code, start, end):
            if is_angled and (name := self.names.get(match[0][1:-1])):
                return self._name(name, match.span())
            if token := self._closed(match):
                return token
        if is_angled:
            return self._wrapped(start, end) or self._unclosed(start, end)
        if match := _TERMINAL.match(source.code, start, end):
            text = re.sub(r"\\(\W)", r"\1", match[1])
            return self._terminal(text, match.span())
        return None

    def _name(self, name: str, span: Span) -> Lexeme:
        return self.source.token(Name(name, self.source.spelling(span), span), LexemeKind.ANGLE)

    def _terminal(self, text: str, span: Span) -> Lexeme:
        return self.source.token(Literal(text, self.source.spelling(span), span), LexemeKind.ANGLE)

    def _closed(self, match: re.Match[str]) -> Lexeme | None:
        code, conventions = self.source.code, self.source.conventions
        opens_a_string = code.startswith(("('", "['", "{'", ")'", "]'"), match.end())
        is_primed = key_of(match[0]) in self.names and not opens_a_string
        written = match[0] if is_primed else match[0].rstrip("'")
        key, span = key_of(written), (match.start(), match.start() + len(written))
        name = self.names.get(key) or self._names_without_spaces.get(key.replace(" ", ""))
        padding = (written[1] == " ") + (written[-2] == " ")
        if not conventions.is_angled:
            if conventions.mixes_in_angles and padding < 2 and WORD.fullmatch(key):
                return self._name(name or key, span)
            before, after = code[span[0] - 1], code[span[1] : span[1] + 1]
            if padding or not (conventions.is_quoted or before.isspace() or before in "([{"):
                return None
            is_free = not (conventions.is_quoted or conventions.notation)
            words = key.split() if is_free and _WORDS.fullmatch(key) else []
            if len(words) == 1 and (key in self.names or before in "([{" or after in "?*+)]}"):
                return self._terminal(key, span)
            symbols = sum(word in self.names or word.isupper() for word in words)
            if not name and len(words) > max(1, 2 * symbols):
                return self.source.prose(span, "<>")
        elif not name and len(key) > 2 and key[0] == key[-1] in "\"'" and key[0] not in key[1:-1]:
            return self._terminal(key[1:-1], span)
        elif not name and _describes(key):
            return self.source.prose(span, "<>")
        elif not name and _NAME_LIKE.fullmatch(key) and (padding < 2 or self._pads_names):
            name = " ".join(self.source.spelling(span)[1:-1].split())
        if name:
            return self._name(name, span)
        if conventions.is_quoted and not padding:
            return self.source.prose(span, "<>")
        is_mark = (
            conventions.is_angled and not padding and 0 < len(key) < 4 and key not in ("=", "-")
        )
        return self._terminal(key, span) if is_mark else None

    def _wrapped(self, start: int, end: int) -> Lexeme | None:
        """A long name or a description that runs over a line end."""
        match = _WRAPPED.match(self.source.code, start, end)
        if match and (name := self.names.get(key_of(match[0]))):
            return self._name(name, match.span())
        return self.source.prose(match.span(), "<>") if match and _describes(match[0]) else None

    def _unclosed(self, start: int, end: int) -> Lexeme | None:
        match = _UNCLOSED_NAME.match(self.source.code, start, end)
        if not match or match[1] not in self.names:
            return None
        token = Lexeme(LexemeKind.MARK, match[0], *match.span())
        token.fail(f"Expected `>` after `{match[0]}`.")
        return token

    @cached_property
    def _names_without_spaces(self) -> dict[str, str]:
        return {key.replace(" ", ""): name for key, name in self.names.items()}

    @cached_property
    def _pads_names(self) -> bool:
        """The file writes `< name >`, so that is not a less-than, a word and a greater-than."""
        padded = re.findall(r"< ++([^<>\n|]{1,120}+)>", self.source.code)
        return any(name.strip() in self.names for name in padded)


def _describes(words: str) -> bool:
    return words.count(" ") > 2 and bool(TELLS_OF_PROSE.search(words.strip("<>")))
