"""What is wrong with a finite automaton, and where it is not deterministic."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from grammar_ls.ide.automaton_file import given_automaton
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Related, Severity
from grammar_ls.ide.diagnostics.notation_guesses import notation_guesses
from grammar_ls.ide.sentences.written_examples import written_examples
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted, quoted_list
from grammar_ls.regular.given_automaton import GivenAutomaton
from grammar_ls.syntax.expressions import Literal, Name
from grammar_ls.syntax.written_automaton import AutomatonTree, WrittenAutomaton, WrittenMove


def automaton_findings(snapshot: Snapshot) -> Iterator[Diagnostic]:
    tree, language = snapshot.tree, given_automaton(snapshot)
    if not isinstance(tree, AutomatonTree) or not language:
        return
    yield from _nondeterminism(tree.automaton)
    yield from _undefined_symbols(tree.automaton)
    # A line that was not read may hold the very move or state that seems to be missing.
    if tree.unread:
        return
    undefined = list(_undefined_states(tree.automaton))
    yield from undefined
    yield from _useless_states(tree, language, {found.rules[0] for found in undefined})
    yield from _failed_examples(tree, language)


def reading_doubts(snapshot: Snapshot) -> list[Diagnostic]:
    """The signs that the automaton which was read is not the one that was meant."""
    codes = (Code.UNDEFINED_STATE, Code.UNDEFINED_SYMBOL)
    undefined = (found for found in automaton_findings(snapshot) if found.code in codes)
    return sorted([*notation_guesses(snapshot), *undefined], key=lambda found: found.span)


def _finding[Part: (Name, Literal)](
    code: Code, severity: Severity, message: str, uses: list[Part]
) -> Diagnostic:
    """One finding at the first of some places."""
    first, *others = sorted({use.span: use for use in uses}.values(), key=lambda use: use.span)
    related = tuple(Related(use.span, "Also here") for use in others)
    states = (first.name,) if isinstance(first, Name) else ()
    return Diagnostic(code, severity, message, first.span, states, related)


def _by_spelling[Part: (Name, Literal)](parts: Iterable[Part]) -> dict[str, list[Part]]:
    found: dict[str, list[Part]] = defaultdict(list)
    for part in parts:
        found[part.name if isinstance(part, Name) else part.text].append(part)
    return found


def _undefined_states(written: WrittenAutomaton) -> Iterator[Diagnostic]:
    ends = [end for move in written.moves for end in (move.source, move.target)]
    if written.declared:
        known, message = written.declared, "The state {} is not in the set of states."
    elif written.rows:
        known, message = written.rows + written.sources, "The state {} has no row in the table."
    elif ends:
        known, message = written.sources + ends, "The state {} is in no move."
    else:
        return
    names = {state.name for state in known}
    for name, uses in _by_spelling(written.mentions).items():
        if name not in names:
            yield _finding(
                Code.UNDEFINED_STATE, Severity.WARNING, message.format(quoted(name)), uses
            )


def _undefined_symbols(written: WrittenAutomaton) -> Iterator[Diagnostic]:
    used = _by_spelling([*written.columns, *(m.symbol for m in written.moves if m.symbol)])
    alphabet = _by_spelling(written.alphabet)
    for text, uses in used.items():
        if alphabet and text not in alphabet:
            message = f"The symbol {quoted(text)} is not in the alphabet."
        elif not alphabet and len(text) > 1 and all(letter in used for letter in text):
            message = (
                f"{quoted(text)} is read as one symbol.\n"
                "For several symbols in a row, write a move for each. For a choice, use commas."
            )
        else:
            continue
        yield _finding(Code.UNDEFINED_SYMBOL, Severity.WARNING, message, uses)


def _useless_states(
    tree: AutomatonTree, language: GivenAutomaton, undefined: set[str]
) -> Iterator[Diagnostic]:
    nfa, written = language.nfa, tree.automaton
    listed = {state.name for state in (*written.declared, *written.rows, *written.sources)}
    for state, name in enumerate(nfa.names):
        shown, code, severity = quoted(name), Code.DEAD_STATE, Severity.WARNING
        if name in undefined:
            continue
        if state not in nfa.reached:
            code = Code.UNREACHABLE_STATE
            message = f"The state {shown} is unreachable: no path leads to it from the start."
        elif state not in nfa.dead:
            continue
        elif state in nfa.starts:
            message = (
                f"The start state {shown} is dead: no path leads from it to an accepting state."
            )
        elif name not in listed:
            message = f"The state {shown} is dead: it has no moves, and it does not accept."
        else:
            # A complete DFA needs such a state.
            severity = Severity.INFORMATION
            message = f"The state {shown} is dead: no path leads from it to an accepting state."
        yield Diagnostic(code, severity, message, tree.definitions[name][0].name_span, (name,))


def _nondeterminism(written: WrittenAutomaton) -> Iterator[Diagnostic]:
    code = Code.NONDETERMINISM
    severity = Severity.WARNING if written.is_called_dfa else Severity.INFORMATION
    if len(starts := _by_spelling(written.starts)) > 1:
        message = f"Not deterministic: the start states are {quoted_list(list(starts))}."
        yield _finding(code, severity, message, written.starts)
    alike: dict[tuple[str, Literal | None], list[WrittenMove]] = defaultdict(list)
    for move in written.moves:
        alike[move.source.name, move.symbol].append(move)
    for (source, symbol), moves in alike.items():
        targets = list(dict.fromkeys(move.target.name for move in moves))
        if not symbol:
            message = f"{quoted(source)} has an ε-move to {quoted_list(targets)}"
        elif len(targets) > 1:
            message = (
                f"on {quoted(symbol.text)}, {quoted(source)} can go to {quoted_list(targets, 'or')}"
            )
        else:
            continue
        found = _finding(
            code, severity, f"Not deterministic: {message}.", [m.target for m in moves]
        )
        yield replace(found, rules=(source,))


def _failed_examples(tree: AutomatonTree, language: GivenAutomaton) -> Iterator[Diagnostic]:
    for example in written_examples(tree):
        if language.accepts(example.sentence) != example.wanted:
            shown = quoted(example.sentence or "ε")
            message = (
                f"The automaton should accept {shown}, but it rejects it."
                if example.wanted
                else f"The automaton should reject {shown}, but it accepts it."
            )
            yield Diagnostic(Code.FAILED_EXAMPLE, Severity.ERROR, message, example.span)
