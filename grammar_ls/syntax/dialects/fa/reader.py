"""Reads a finite automaton: its statements first, and then the lines between them."""

import re
from collections.abc import Iterator
from itertools import count

from grammar_ls.syntax.dialects.fa.parts import WORD
from grammar_ls.syntax.dialects.fa.statements import StatementReader
from grammar_ls.syntax.dialects.fa.tables import RULING, TableReader
from grammar_ls.syntax.expressions import Choice, Name, Sequence, Span
from grammar_ls.syntax.notations import TRAITS, Notation
from grammar_ls.syntax.tree import Fault, Guess, ReadError, ReadOptions, Rule, SyntaxTree
from grammar_ls.syntax.written_automaton import AutomatonTree, WrittenAutomaton

_FASTA = re.compile(r">.*\r?\n[A-Za-z*-]{10,}\r?$", re.MULTILINE)
_SIGN_OF_A_MOVE = re.compile(r"(?i)[={}→>]|\(\w*,|\b(?:start|initial|final|accepting)\b|[初终]态")
_NOT_UNDERSTOOD = (
    "This line is not a move, a row of a table or a list of states.\n"
    "Write `δ(p,a) = q`, `p -a-> q`, `start: p` or `final: q`. Put `#` before a comment."
)
_TITLE = "This text is not read, because it looks like a title. Put it in a comment, after `#`."
_NO_START = "The automaton has no start state. Write `start: p`, or put `->` before a row."
_NO_FINAL = (
    "The automaton has no accepting state. Write `final: q`, or put `*` before a row.\n"
    "If it must accept no string, write `final: {}`."
)


def read(text: str, options: ReadOptions) -> SyntaxTree:
    if found := _FASTA.match(text):
        note = Guess(
            "This is a FASTA file and not an automaton, so it is not read.", found.span(), ()
        )
        return SyntaxTree(text, Notation.FA, guesses=(note,))
    reader = StatementReader(text)
    errors: list[ReadError] = []
    guesses: list[Guess] = []
    others: list[Span] = []
    for lines in _runs_of_other_lines(reader, errors):
        table = TableReader(reader, lines)
        others += table.read()
        errors += table.errors
        guesses += table.guesses
    others = [line for line in others if not reader.lone_state(line)]
    reader.finish()
    automaton = reader.automaton
    titles = [line for line in others if _is_title(reader, line)]
    errors += [ReadError(_NOT_UNDERSTOOD, line) for line in set(others).difference(titles)]
    guesses += [Guess(_TITLE, line, ()) for line in titles]
    guesses += _signs_like_epsilon(automaton)
    mentions = automaton.mentions
    if mentions and not errors:
        missing = {_NO_START: automaton.starts, _NO_FINAL: automaton.finals or reader.has_finals}
        errors += [ReadError(why, mentions[0].span) for why, has in missing.items() if not has]
    start, added = _start_of(automaton)
    return AutomatonTree(
        text,
        Notation.FA,
        _rules_of(automaton),
        tuple(sorted(dict.fromkeys(errors), key=lambda error: error.span)),
        tuple(sorted([*reader.comments, *titles])),
        TRAITS[Notation.FA].usual_style,
        tuple(guesses),
        start,
        imported=added,
        mentions=tuple(mentions),
        left_out=tuple(titles),
        automaton=automaton,
    )


def _runs_of_other_lines(reader: StatementReader, errors: list[ReadError]) -> list[list[Span]]:
    """Read all statements, and give the lines between them."""
    runs: list[list[Span]] = [[]]
    while reader.take(r"\s*+") and (line := reader.sees(r"[^\r\n]*[^\s]")):
        if RULING.fullmatch(line[0]):
            reader.at = line.end()
            continue
        try:
            others = reader.statements(line.span())
        except Fault as fault:
            errors.append(fault.error)
            reader.take(r"[^\r\n]*+")
            others = []
        if others == [line.span()]:
            runs[-1] += others
        else:
            runs += [*([prose] for prose in others), []]
    return [run for run in runs if run]


def _is_title(reader: StatementReader, line: Span) -> bool:
    """Whether text names no state. A title may well hold a number or the word `A`."""
    words = re.findall(WORD, reader.text[slice(*line)])
    states = [word for word in words if reader.knows(word)]
    return (
        not _SIGN_OF_A_MOVE.search(reader.text, *line)
        and 2 * len(states) <= len(words)
        and all(state.isdigit() or state == "A" for state in states)
    )


def _signs_like_epsilon(automaton: WrittenAutomaton) -> Iterator[Guess]:
    """Some keyboards have no ε, and `e` beside `a` and `b` is more likely that than a letter."""
    symbols = {move.symbol.text: move.symbol for move in automaton.moves[::-1] if move.symbol}
    odd = symbols.keys() - set("abc01")
    if len(odd) == 1 and odd <= set("eE$&#^") and not automaton.alphabet:
        message = "`{}` is read as a symbol. For an ε-move, write `ε` or `eps`."
        yield from (Guess(message.format(text), symbols[text].span, ()) for text in odd)


def _rules_of(automaton: WrittenAutomaton) -> tuple[Rule, ...]:
    """A state's rule stands where the file first gives its moves."""
    places = (*automaton.rows, *automaton.sources, *automaton.declared, *automaton.mentions)
    homes = {name.name: name.span for name in reversed(places)}
    bodies: dict[str, list[Sequence]] = {name: [] for name in homes}
    for source, symbol, target in automaton.moves:
        bodies[source.name].append(Sequence((symbol, target) if symbol else (target,)))
    for name in {final.name for final in automaton.finals}:
        bodies[name].append(Sequence(()))
    # A rule that is only itself is the one way to write the empty language.
    return tuple(
        Rule(name, Choice(tuple(bodies[name] or [Sequence((Name(name),))])), span, span)
        for name, span in sorted(homes.items(), key=lambda home: home[1])
    )


def _start_of(automaton: WrittenAutomaton) -> tuple[Name | None, tuple[Rule, ...]]:
    """The start symbol, with its rule if that must be added to lead to several start states."""
    names = dict.fromkeys(start.name for start in automaton.starts)
    if len(names) < 2:
        return next(iter(automaton.starts), None), ()
    taken = set(automaton.states)
    name = next(name for n in count() if (name := f"Start{n or ''}") not in taken)
    return Name(name), (Rule(name, Choice(tuple(Sequence((Name(one),)) for one in names))),)
