"""Tells from its structure whether a rule spells a token.

What marks a token is that letters or digits stand side by side, with nothing between them but
what numbers and names hold. So `digit digit*` is one, and `digit ("+" digit)*` is none.
"""

import re
from collections.abc import Collection, Mapping
from enum import Enum, auto
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from grammar_ls.base import charsets
from grammar_ls.syntax.expressions import (
    Annotation,
    CharacterSet,
    Choice,
    Difference,
    Literal,
    Name,
    Node,
    Pattern,
    Prose,
    Repeat,
    Sequence,
)
from grammar_ls.syntax.token_layer import hints
from grammar_ls.syntax.tree import SyntaxTree

_SMALLEST_ALPHABET = 8
"""Fewer letters may be the terminals of an exercise, so they need a name such as `letter`."""
_MOST_TEXTS, _LONGEST_TEXT = 200, 20
_QUOTE = re.compile(r"""[a-zA-Z@]?\\?(["'`“”‘’])\1*""")
_GLUE = re.compile(r"[^\W_]|[._$#@%'\\+-]|0[a-zA-Z]|\\.+|[eE][+-]")
_ENDING = re.compile(r"\w{1,5}|[?!]")
_NUMBER_MARK = re.compile(r"[.eE]|0[a-zA-Z.]|[eE][+-]")
_ONE_CHARACTER = re.compile(r"\[([^\]\\]|\\.)*\]|\\?.")
_ABOUT_CHARACTERS = re.compile(r"(?i)char|letter|digit|unicode|ascii|code ?point|any ?thing")


class FormKind(Enum):
    FIXED = auto()
    """One of a few texts: a sign, a keyword."""
    ALPHABET = auto()
    """One character out of many, or an escape for one."""
    PIECE = auto()
    """One such character with marks, as in `"-" digit`. It is no token by itself."""
    WORD = auto()
    UNION = auto()
    """A choice between whole words, as in `name | number`, which the parser makes."""
    RECURSION = auto()
    """A use of the rule that is being judged."""
    SYNTAX = auto()


class LexicalForm(NamedTuple):
    """What a piece of a rule matches, as far as it matters here."""

    kind: FormKind
    texts: frozenset[str] = frozenset()
    """The texts, if the kind is FIXED."""
    nullable: bool = False
    has_alphabet: bool = True
    is_numeric: bool = True
    """Each alphabet in it is one of digits."""
    has_number_mark: bool = False
    """It holds a decimal point, an exponent or a prefix such as `0x`."""
    is_inline: bool = False
    """It is a run that is written in place, and not the name of another word."""


SYNTAX = LexicalForm(FormKind.SYNTAX)
_LETTERS = LexicalForm(FormKind.ALPHABET, is_numeric=False)
_WORDS = (FormKind.WORD, FormKind.UNION)


class FormJudge:
    """Judges the body of one rule, given the rules that it uses."""

    def __init__(
        self, tree: SyntaxTree, name: str, known: Mapping[str, LexicalForm], cycle: Collection[str]
    ) -> None:
        """`cycle` has the rules that both use this one and are used by it."""
        self._tree, self._name, self._known, self._cycle = tree, name, known, cycle
        self._judged: dict[int, LexicalForm] = {}

    def of_rule(self) -> LexicalForm:
        rules = self._tree.definitions[self._name]
        if any(rule.broken or rule.parameters for rule in rules):
            return SYNTAX
        found = self._of(Choice(tuple(a for rule in rules for a in rule.shape.alternatives)))
        # Recursion over fixed texts alone makes a list of keywords.
        if found.kind is FormKind.WORD and not found.has_alphabet and len(self._cycle) == 1:
            return SYNTAX
        return found._replace(is_inline=False)

    @cached_property
    def _is_hinted(self) -> bool:
        return hints.suggests_word(self._name)

    def _of(self, node: Node) -> LexicalForm:
        if id(node) not in self._judged:
            self._judged[id(node)] = self._judge(node)
        return self._judged[id(node)]

    def _judge(self, node: Node) -> LexicalForm:
        match node:
            case Literal() if node.spelling == node.text:
                return self._of_undefined(node.text, node.text) or _fixed(node.text)
            case Literal():
                return _fixed(node.text)
            case Name():
                return self._of_name(node)
            case Sequence():
                return self._of_sequence(node)
            case Choice():
                return self._of_choice(node)
            case Repeat():
                return self._of_repeat(node)
            case Difference():
                return self._of(node.kept)
            case CharacterSet():
                return self._of_set(node)
            case Pattern() if not _ONE_CHARACTER.fullmatch(node.regex):
                nullable = _matches_nothing_too(node)
                return LexicalForm(
                    FormKind.WORD, nullable=nullable, is_numeric=False, is_inline=True
                )
            case Pattern():
                return LexicalForm(FormKind.ALPHABET, is_numeric=node.regex in (r"\d", "[0-9]"))
            case Prose() if hints.suggests_character(self._name):
                return LexicalForm(FormKind.ALPHABET, is_numeric=hints.suggests_digit(self._name))
            case Prose() if _ABOUT_CHARACTERS.search(node.text):
                return _LETTERS
        return SYNTAX

    def _of_name(self, node: Name) -> LexicalForm:
        name = node.name
        if name in self._cycle:
            return LexicalForm(FormKind.RECURSION, has_alphabet=False)
        if name in self._known:
            return self._known[name]
        if alphabet := self._of_undefined(name, node.spelling or name):
            return alphabet
        if node.spelling in ("", name) and (self._tree.bare_terminals or len(name) == 1):
            return _fixed(name)
        return _LETTERS if hints.suggests_character(self._name) else SYNTAX

    def _of_undefined(self, word: str, spelling: str) -> LexicalForm | None:
        """Many files take `letter` and `digit` for granted."""
        # Outside a rule such as `string`, `char` is more often the keyword of a type.
        if hints.suggests_character(word) and (self._is_hinted or spelling != "char"):
            return LexicalForm(FormKind.ALPHABET, is_numeric=hints.suggests_digit(word))
        return None

    def _of_set(self, node: CharacterSet) -> LexicalForm:
        if charsets.size(node.ranges) > _MOST_TEXTS:
            return _LETTERS
        codes = (code for low, high in node.ranges for code in range(low, high + 1))
        is_range = any(high - low > 1 and chr(low).isalnum() for low, high in node.ranges)
        return self._of_texts(frozenset(map(chr, codes)), False, is_range)

    def _of_texts(
        self, texts: frozenset[str], nullable: bool, is_range: bool = False
    ) -> LexicalForm:
        letters = [text for text in texts if len(text) == 1 and text.isalnum()]
        is_alphabet = (is_range or len(letters) >= _SMALLEST_ALPHABET) or (
            letters and hints.suggests_character(self._name)
        )
        if is_alphabet and 2 * len(letters) > sum(map(_is_keyword, texts)):
            return LexicalForm(
                FormKind.ALPHABET, nullable=nullable, is_numeric=_are_digits(letters)
            )
        return _fixed(*texts, nullable=nullable)

    def _of_repeat(self, node: Repeat) -> LexicalForm:
        item = self._of(node.item)
        item = item._replace(nullable=item.nullable or not node.least)
        if node.most == 1 or item.kind in (FormKind.SYNTAX, FormKind.FIXED):
            return item
        is_run = item.kind is FormKind.ALPHABET or self._continues_a_word(node.item)
        return item._replace(kind=FormKind.WORD, is_inline=True) if is_run else SYNTAX

    def _continues_a_word(self, node: Node) -> bool:
        """Whether a loop over more than an alphabet is a run: `("_"? digit)*`, `(hex hex)+`."""
        if not isinstance(node, Choice):
            return self._is_hinted and self._of(node).kind is FormKind.PIECE
        parts = [self._of(item) for option in node.alternatives for item in option.items]
        joints = {"_", "-", "'", "\\"} if self._is_hinted else {"_"}
        if self._is_hinted and len(parts) == len(node.alternatives):
            return any(part.kind is FormKind.ALPHABET for part in parts)
        texts = {text for part in parts for text in part.texts}
        return texts <= joints and bool(texts or all(p.kind is FormKind.ALPHABET for p in parts))

    def _of_choice(self, node: Choice) -> LexicalForm:
        options = []
        for alternative in node.alternatives:
            options.append(self._of(alternative))
            if options[-1].kind is FormKind.SYNTAX:
                return SYNTAX
        if len(options) == 1:
            is_alias = options[0].kind is FormKind.WORD and not options[0].is_inline
            return options[0]._replace(kind=FormKind.UNION) if is_alias else options[0]
        nullable = any(option.nullable for option in options)
        fixed = self._of_texts(frozenset().union(*(option.texts for option in options)), nullable)
        options = [fixed, *(option for option in options if option.kind is not FormKind.FIXED)]
        kinds = {option.kind for option in options}
        whole = _joined(FormKind.WORD, options, nullable)
        if kinds == {FormKind.FIXED}:
            return fixed
        if kinds.isdisjoint(_WORDS):
            if any(map(_is_keyword, fixed.texts)) and not hints.suggests_character(self._name):
                return whole._replace(kind=FormKind.UNION)
            return whole._replace(
                kind=FormKind.ALPHABET if FormKind.ALPHABET in kinds else FormKind.PIECE
            )
        named = [option for option in options if option.kind in _WORDS and not option.is_inline]
        spells = any(option.is_inline for option in options)
        is_one_word = self._is_hinted or whole.is_numeric or not named
        if spells and is_one_word and (self._is_hinted or not any(map(_is_keyword, fixed.texts))):
            return whole
        return whole._replace(kind=FormKind.UNION, is_inline=False)

    def _of_sequence(self, node: Sequence) -> LexicalForm:
        items = [item for item in node.items if not isinstance(item, Annotation)]
        parts = list(map(self._of, items))
        if len(parts) == 1:
            return parts[0]
        nullable = all(part.nullable for part in parts)
        if _is_quoted(parts) and not any(map(self._is_syntax_rule, items)):
            return LexicalForm(FormKind.WORD, is_numeric=False, is_inline=True)
        kinds = [part.kind for part in parts]
        has_space = any(isinstance(i, Name) and hints.suggests_space(i.name) for i in items)
        if FormKind.SYNTAX in kinds or (has_space and not hints.suggests_space(self._name)):
            return SYNTAX
        if set(kinds) <= {FormKind.FIXED}:
            # Only the kind of text matters, so one example stands for all.
            text = "".join(min(part.texts, default="") for part in parts)[:_LONGEST_TEXT]
            return _fixed(*[text] * bool(text), nullable=nullable)
        whole = _joined(FormKind.WORD, parts, nullable)
        if not self._hangs_together(parts, whole):
            return SYNTAX
        is_piece = len(kinds) - kinds.count(FormKind.FIXED) == 1 and FormKind.ALPHABET in kinds
        return whole._replace(kind=FormKind.PIECE) if is_piece and not self._is_hinted else whole

    def _is_syntax_rule(self, node: Node) -> bool:
        """Whether a piece between quotes can nest. An undefined name there means characters."""
        while isinstance(node, Repeat):
            node = node.item
        if isinstance(node, Prose) or (
            isinstance(node, Name) and node.name not in self._tree.definitions
        ):
            return False
        return self._of(node).kind in (FormKind.SYNTAX, FormKind.RECURSION)

    def _hangs_together(self, parts: list[LexicalForm], whole: LexicalForm) -> bool:
        """Whether parts in a row are one token, with no place for a space between them."""
        is_hinted, kinds = self._is_hinted, [part.kind for part in parts]
        texts = {text for part in parts for text in part.texts}
        if hints.suggests_space(self._name):
            return True
        # A number may end in a type, such as `u8`, and a name in `?` or `!`.
        endings = parts[-1].texts if whole.is_numeric else parts[-1].texts & {"?", "!"}
        endings = frozenset(filter(_ENDING.fullmatch, endings if is_hinted else ()))
        if not all(map(_GLUE.fullmatch, texts - endings)):
            return False
        if any(b.texts & {"+", "-"} and a.kind is not FormKind.FIXED for a, b in pairwise(parts)):
            return is_hinted and not whole.is_numeric and "+" not in texts
        if "." in texts and not whole.is_numeric:
            return is_hinted and whole.has_number_mark and any(p.texts & {"e", "E"} for p in parts)
        if FormKind.RECURSION in kinds:
            is_run = FormKind.RECURSION not in kinds[1:-1] and not any(k in _WORDS for k in kinds)
            return is_hinted or (is_run and texts <= {"_"})
        words = [part for part in parts if part.kind in _WORDS and not part.is_inline]
        if not words or (whole.is_numeric and whole.has_number_mark):
            return True
        is_alone = sum(not word.nullable for word in words) < 2 or "_" in texts
        return is_alone and (is_hinted or (FormKind.ALPHABET in kinds and len(words) == 1))


def _fixed(*texts: str, nullable: bool = False) -> LexicalForm:
    return LexicalForm(FormKind.FIXED, frozenset(texts), nullable, has_alphabet=False)


def _matches_nothing_too(pattern: Pattern) -> bool:
    """Whether one character or class is repeated from zero up, as white space often is."""
    return pattern.regex[-1:] in ("*", "?") and bool(_ONE_CHARACTER.fullmatch(pattern.regex[:-1]))


def _joined(kind: FormKind, parts: list[LexicalForm], nullable: bool) -> LexicalForm:
    return LexicalForm(
        kind,
        nullable=nullable,
        has_alphabet=any(part.has_alphabet for part in parts),
        is_numeric=all(part.is_numeric for part in parts),
        has_number_mark=any(
            part.has_number_mark or any(map(_NUMBER_MARK.fullmatch, part.texts)) for part in parts
        ),
        is_inline=True,
    )


def _is_quoted(parts: list[LexicalForm]) -> bool:
    ends = [part for part in parts if not part.nullable]
    return (
        len(parts) > 2
        and len(ends) > 1
        and all(end.texts and all(map(_QUOTE.fullmatch, end.texts)) for end in (ends[0], ends[-1]))
    )


def _is_keyword(text: str) -> bool:
    return len(text) > 1 and text[:2].isalpha()


def _are_digits(letters: list[str]) -> bool:
    """Hexadecimal digits count."""
    others = {letter.lower() for letter in letters if not letter.isdigit()}
    return others in (set(), set("abcdef"))
