"""Terminals described in words: `? any letter ?`, or just `any character except "x"`."""

import re

from grammar_ls.syntax.bnf.patterns import STRING, WORD
from grammar_ls.syntax.bnf.raw_rules import Lexeme, LexemeKind
from grammar_ls.syntax.bnf.source import GrammarText

_PLAINLY_ANY = (
    r"any (?:letter|digit|char\w*)|cualquier|qualquer|qualsiasi|beliebige[rs]?|люб(?:ой|ая|ое|ые)"
)
TELLS_OF_PROSE = re.compile(
    rf"(?i)(?<![\w<\"'-])(?:{_PLAINLY_ANY}|any|the|except|excluding|characters|sequence of|see"
    r"|which|that|containing|followed|defined|one or more|zero or more)(?![\w>\"'-])"
)
_QUANTIFIER = (
    r"any(?:thing)?|all|every(?:thing)?|cualquier|qualquer|qualsiasi|tod[oa]s|tous|tout|alle"
    r"|jede[rs]?|beliebige[rs]?|люб(?:ой|ая|ое|ые)"
)
_TEXT = r"char(?:acter)?s?|cara[ct]t[eè]re?[si]?|carácter|zeichen|символ\w{0,2}|letters?|digits?"
_KIND_OF_TEXT = r"ascii|unicode|utf-?8|printable|visible|alphanumeric|alphabetic|sequence|except"
MAY_DESCRIBE = re.compile(
    rf"(?i)\b(?=\w\w)(?<![\w<\"'-])(?:{TELLS_OF_PROSE.pattern[4:]}|{_QUANTIFIER}|{_TEXT}"
    rf"|{_KIND_OF_TEXT})(?![\w>\"'-])"
)
_LINK = re.compile(
    r"(?i)except|excluding|but|not|than|without|until|of|from|to|or|nor|and|excepto|exceto|menos"
    r"|sauf|außer|кроме"
)
_PIECE = re.compile(rf"(,?) *+(?:([^\W\d_]++(?:-\w++)*+)(?!\w)|{STRING[False].pattern}|\\\w)")
_SURELY_PROSE = re.compile(
    r"(?i)(?:any|(?:sequence|string) of) [a-z ]+$"
    r"|(?:any|all|an?|see|one|zero)\b.*(?:char|letter|digit|sequence)"
)
_SENTENCE = re.compile(
    r"[^\W\d]++ ++[^\W\d]++(?:[ ,](?:\"[^\"\n]*+\"|'.'|[^|\n]){1,400}|(?= *+(?:\||\n|\Z)))"
)
_SPECIAL_SEQUENCE = re.compile(r"\?((?:\"\?\"|'\?'|[^?]){1,2000}+)\?")
_MOST_WORDS = 30
_BEFORE_AN_OPERAND = frozenset({"|", ",", "(", "[", "{", "-", "(/", "(:"})


class Descriptions:
    """Scans a description, given the tokens so far and the place at which one may start."""

    def __init__(self, source: GrammarText) -> None:
        self.source = source
        self.conventions = source.conventions
        self.name_words = {word for key in self.source.bare_names for word in key.split()}

    def special_sequence(self, tokens: list[Lexeme], start: int, end: int) -> Lexeme | None:
        conventions = self.conventions
        match = _SPECIAL_SEQUENCE.match(self.source.code, start, end)
        if not match or (conventions.has_textbook_arrow and not conventions.is_quoted):
            return None
        is_counted = len(tokens) > 1 and tokens[-1].text == "*" and tokens[-2].text.isdigit()
        awaits_operand = not tokens or tokens[-1].text in _BEFORE_AN_OPERAND or is_counted
        awaits_operand &= not (tokens and tokens[-1].node)
        if not (awaits_operand and conventions.is_quoted):
            words = WORD.findall(match[1])
            is_described = 2 * sum(word not in self.source.names for word in words) > len(words)
            is_postfix = bool(tokens) and tokens[-1].end == start
            if not is_described or is_postfix or re.search(r"[|:<\n]", match[1]):
                return None
            is_padded = match[1][0] == match[1][-1] == " " and len(words) > 1
            is_likely = conventions.is_quoted and (is_padded or not conventions.writes_postfixes)
            if not awaits_operand and not is_likely:
                return None
        return self.source.prose(match.span(), "?")

    def sentence(self, tokens: list[Lexeme], start: int, end: int) -> Lexeme | None:
        is_first = not tokens or tokens[-1].kind is LexemeKind.BAR
        return (self._alternative(start, end) if is_first else None) or self._phrase(start, end)

    def _phrase(self, start: int, end: int) -> Lexeme | None:
        """Words about characters amid the symbols, as in `'"' { any text but '"' } '"'`."""
        words: list[str] = []
        at, is_linked, is_listing = start, False, False
        while len(words) < _MOST_WORDS and (piece := _PIECE.match(self.source.code, at, end)):
            comma, word = piece[1], piece[2]
            is_symbol = not word or (word in self.name_words and not re.fullmatch(_TEXT, word))
            if (is_symbol or comma) and not (is_linked or (comma and is_listing)):
                break
            words += [word] if word and word not in self.name_words else []
            is_listing = bool(comma) or (is_linked and self.conventions.arrow != "=")
            at, is_linked = piece.end(), bool(word and _LINK.fullmatch(word))
        phrase = self.source.code[start:at]
        if not words or not phrase.startswith(words[0]) or " " not in phrase:
            return None
        has_quantifier = bool(re.match(rf"(?i)(?:eine? |une? )?(?:{_QUANTIFIER})\b", phrase))
        has_text = bool(re.search(rf"(?i)\b(?:{_TEXT})\b", phrase))
        has_kind = bool(re.search(rf"(?i)\b(?:{_KIND_OF_TEXT})\b", phrase))
        # Where keywords are bare, `any` and `character` may be two of them.
        may_be_keywords = not self.conventions.quotes_words or phrase.isupper()
        is_long = len(set(words)) > 2 and not may_be_keywords
        cues = has_quantifier + has_text + has_kind + is_long
        is_prose = cues > 1 and not _LINK.fullmatch(words[0])
        return self.source.prose((start, at)) if is_prose else None

    def _alternative(self, start: int, end: int) -> Lexeme | None:
        match = _SENTENCE.match(self.source.code, start, end)
        if not match or not TELLS_OF_PROSE.search(match[0]):
            return None
        plain = STRING[False].sub("", match[0])
        if re.search(r"[(\[{]<\w", plain):  # Sentences do not repeat or group names.
            return None
        words = WORD.findall(plain)
        prose_words = sum(word not in self.name_words and not word.isupper() for word in words)
        is_any = re.match(f"(?i)(?:{_PLAINLY_ANY})\\b", match[0]) or (
            self.conventions.is_quoted and match[0].startswith("any ")
        )
        enough = 2 if is_any else 3
        if (
            prose_words < enough
            or 2 * prose_words <= len(words)
            or plain.count("(") != plain.count(")")
        ):
            return None
        # Grammars of English and of query languages have such words for bare terminals.
        is_prose = is_any or self.conventions.is_quoted or _SURELY_PROSE.match(match[0])
        return self.source.prose(match.span()) if is_prose else None
