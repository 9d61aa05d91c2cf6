"""Names that the output notation accepts, with no two alike."""

import re
import unicodedata
from dataclasses import replace
from itertools import count

from grammar_ls.base import charsets
from grammar_ls.base.charsets import Ranges
from grammar_ls.conversion.converted_grammar import ConvertedGrammar, ConvertedRule, sequence_of
from grammar_ls.syntax.dialects import built_in_rules
from grammar_ls.syntax.expressions import Expression, Name
from grammar_ls.syntax.notations import Notation

_WORD_BREAK = re.compile(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_FILLER = re.compile(r" (?:SIGN|MARK)$|^LATIN (?:SMALL|CAPITAL) LETTER ")
_LONGEST_MADE_NAME = 32
_PRIMES = "'′’"
_JAVA_WORDS = frozenset(
    """abstract assert boolean break byte case catch char class const continue default do double
    else enum extends false final finally float for goto if implements import instanceof int
    interface long native new null package parserRule private protected public return short static
    strictfp super switch synchronized this throw throws transient true try void volatile
    while""".split()  # noqa: SIM905
)
"""ANTLR makes a method of each parser rule, and its older releases refuse these names."""
_KNOWN_SETS = {
    "digit": ((0x30, 0x39),),
    "letter": ((0x41, 0x5A), (0x61, 0x7A)),
    "hex_digit": ((0x30, 0x39), (0x41, 0x46), (0x61, 0x66)),
    "any_character": charsets.ANY,
}


def name_for_text(text: str) -> str:
    """A token's name: `IF` for `if`, and `LESS_THAN_EQUALS` for `<=`."""
    words = [
        word if word.isascii() and word.isalnum() else unicodedata.name(word, f"X{ord(word):02X}")
        for word in re.findall(r"(?s)[A-Za-z0-9]+|[^_]", text)
    ]
    name = re.sub(r"[ -]", "_", "_".join(_FILLER.sub("", word) for word in words)).upper()
    return name[:_LONGEST_MADE_NAME].rstrip("_") or "UNDERSCORE"


def name_for_set(ranges: Ranges, owner: str) -> str:
    def end(code: int) -> str:
        return chr(code) if chr(code).isascii() and chr(code).isalnum() else f"x{code:02X}"

    for name, known in _KNOWN_SETS.items():
        if ranges == known:
            return name
    if len(ranges) > 1:
        return f"{owner}_char"
    return "_to_".join(map(end, dict.fromkeys(ranges[0]))).join(("char_", ""))


def make_names_legal(grammar: ConvertedGrammar) -> None:
    names = _legal_names(grammar)
    own = grammar.tree.definitions.keys() | {token.name for token in grammar.tree.tokens}
    for old, new in names.items():
        if old != new and (old in own or old not in grammar.rules) and old not in grammar.stand_ins:
            grammar.warn(
                f"Names are changed to suit {grammar.output.title}: {{}}.", f"{old} → {new}"
            )

    def renamed(node: Expression) -> Expression:
        return Name(names.get(node.name, node.name)) if isinstance(node, Name) else node

    grammar.map_expressions(renamed)
    grammar.rules = {names[name]: rule for name, rule in grammar.rules.items()}
    grammar.start = grammar.current = names[grammar.start]
    grammar.skipped = [names[name] for name in grammar.skipped if name in names]
    grammar.stand_ins = {names[n]: text for n, text in grammar.stand_ins.items() if n in names}
    grammar.precedence = [
        replace(
            level,
            symbols=tuple(Name(names[s.name]) if isinstance(s, Name) else s for s in level.symbols),
        )
        for level in grammar.precedence
    ]
    if (wanted := grammar.output.start_name) and grammar.start != wanted:
        entry = ConvertedRule(sequence_of([Name(grammar.start)]), place=-1)
        grammar.rules, grammar.start = {wanted: entry, **grammar.rules}, wanted


def _legal_names(grammar: ConvertedGrammar) -> dict[str, str]:
    writer = grammar.writer
    every = [*grammar.rules, *grammar.tokens()]
    preferred_names = {name: _preferred_name(grammar, name) for name in every}
    core = {rule.name.lower() for rule in built_in_rules(grammar.notation)}
    taken: set[str] = set()
    names: dict[str, str] = {}

    def is_free(name: str, new: str) -> bool:
        # A token would be given the core rule's meaning, and a rule may not replace that.
        is_core = new.lower() in core
        usurps_start = new == grammar.output.start_name and name != grammar.start
        is_taken = writer.name_key(new) in taken
        return writer.is_legal_name(new) and not (is_core or usurps_start or is_taken)

    # Names that can stay as they are choose first.
    for name in sorted(every, key=lambda name: preferred_names[name] != name):
        new = preferred_names[name]
        numbers = count(2)
        while not is_free(name, new):
            grammar.budget.spend()
            new = f"{preferred_names[name].rstrip(_PRIMES)}{writer.word_joiner}{next(numbers)}"
        names[name] = new
        taken.add(writer.name_key(new))
    return {name: names[name] for name in every}


def _preferred_name(grammar: ConvertedGrammar, name: str) -> str:
    """The nearest name of a legal form, whether or not it is free."""
    writer, notation = grammar.writer, grammar.notation
    is_token = name not in grammar.rules or grammar.rules[name].lexical
    is_own = name in grammar.tree.definitions or name not in grammar.rules
    if not (writer.name_pattern.fullmatch(name) and (is_own or writer.word_joiner == "_")):
        name = _respelled(name, grammar)
    snake = _WORD_BREAK.sub("_", name)
    if notation is Notation.LARK or notation is Notation.PGEN:
        return snake.upper() if is_token else snake.lower()
    if notation is not Notation.ANTLR:
        return name
    if is_token:
        return name if name[0].isupper() else snake.upper()
    if name[0].isupper():
        name = name.lower() if name.isupper() else name[0].lower() + name[1:]
    return f"{name}_" if name in _JAVA_WORDS else name


def _respelled(name: str, grammar: ConvertedGrammar) -> str:
    writer = grammar.writer
    letters = unicodedata.normalize("NFKD", re.sub(f"[{_PRIMES}]", " prime ", name))
    words = re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))
    joined = writer.word_joiner.join(words)
    if not writer.name_pattern.fullmatch(f"a{joined.lower()}"):
        words = [re.sub(r"[^A-Za-z0-9]", lambda c: f"u{ord(c[0]):04x}", word) for word in words]
    if not words or not words[0][0].isalpha():
        words.insert(0, "n" if not name.isupper() else "N")
    return writer.word_joiner.join(words)
