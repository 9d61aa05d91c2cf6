"""What `grammar-ls automaton` prints for a rule, a regular expression or a `.fa` file."""

from collections.abc import Callable, Iterator
from contextlib import suppress

import click

from grammar_ls.base.budget import BudgetSpentError
from grammar_ls.base.errors import GrammarError
from grammar_ls.cli.output import FINE, FOUND_FAULT, print_json, printable
from grammar_ls.regular.automata.linear_grammars import linear_grammar
from grammar_ls.regular.expressions.linearity import Side
from grammar_ls.regular.language import AutomatonStage, RegularLanguage
from grammar_ls.views.render.regular_graphs import automaton_dot, is_drawable
from grammar_ls.views.render.regular_tables import RegularTables
from grammar_ls.views.render.svg import draw_svg
from grammar_ls.views.render.table_formats import as_text
from grammar_ls.views.render.tables import Table

_SIDES = {"left-linear": Side.LEFT, "right-linear": Side.RIGHT}
LANGUAGE_FORMS = ("regex", *_SIDES)
"""What `--to` can turn an automaton back into."""


def print_finite_automaton(
    language: RegularLanguage,
    stage: AutomatonStage,
    text: str | None,
    form: str | None,
    output_format: str,
) -> int:
    tables = RegularTables(language)
    visited: list[frozenset[int]] = []
    if text is not None:
        visited = language.automaton(stage).run([n for _, n in language.letters_of(text)])
    is_rejected = bool(visited) and language.automaton(stage).accepting.isdisjoint(visited[-1])
    if output_format == "json":
        result = _as_json(tables, stage)
        if visited:
            result["run"] = {"accepted": not is_rejected, "states": list(map(sorted, visited))}
        if form:
            result["regex" if form == "regex" else "grammar"] = _in_form(language, form)
        print_json(result)
    elif output_format == "text":
        parts = [printable(_in_form(language, form)) + "\n"] if form else []
        if text is not None:
            parts.append(as_text(tables.run(stage, text)))
        click.echo("\n".join([*([] if form else _construction(tables, stage)), *parts]), nl=False)
    elif output_format == "dot":
        click.echo(automaton_dot(tables, stage, visited), nl=False)
    else:
        automaton = language.automaton(stage)
        require_drawable(is_drawable(automaton), len(automaton.states))
        click.echo(draw_svg(automaton_dot(tables, stage, visited)), nl=False)
    return FOUND_FAULT if is_rejected else FINE


def require_drawable(is_small: bool, states: int) -> None:
    if not is_small:
        raise GrammarError(
            f"the automaton, with {states:,} states, is past the size limit for SVG; "
            "--format dot has none"
        )


def _in_form(language: RegularLanguage, form: str) -> str:
    if form not in _SIDES:
        return language.expression
    return linear_grammar(language.source_of_grammars, _SIDES[form], language.spelling).rstrip("\n")


def _construction(tables: RegularTables, last: AutomatonStage) -> Iterator[str]:
    language = tables.language
    language.automaton(last)
    yield _within_limit(lambda: tables.transitions(AutomatonStage.NFA, language.nfa.states))
    if tables.has_empty_moves:
        yield _within_limit(lambda: tables.closures(language.nfa.states))
    if last is not AutomatonStage.NFA and not tables.is_given_dfa:
        yield _within_limit(lambda: tables.moves(language.subsets.dfa.states))
    if last is not AutomatonStage.NFA and tables.has_own_dfa:
        yield as_text(tables.transitions(AutomatonStage.DFA, language.subsets.dfa.states))
    if last is AutomatonStage.MIN:
        yield _within_limit(tables.rounds)
        yield as_text(tables.transitions(AutomatonStage.MIN, language.minimal.dfa.states))


def _within_limit(table: Callable[[], Table]) -> str:
    try:
        return as_text(table())
    except BudgetSpentError as spent:
        return f"The work limit was reached, so this is not shown: {spent.task}.\n"


def _as_json(tables: RegularTables, stage: AutomatonStage) -> dict[str, object]:
    """The automaton and the steps that led to it. Steps past the work limit are null."""
    language, automaton = tables.language, tables.language.automaton(stage)
    labels = {on for _, on, _ in automaton.transitions()}
    spelled = {on: language.spelling.label(on) if on else None for on in labels}
    transitions = [[a, spelled[on], b] for a, on, b in automaton.transitions()]
    names, start = [tables.name(stage, state) for state in automaton.states], automaton.starts[0]
    # The format has one start, so a state with no name leads to each of several.
    if len(automaton.starts) > 1:
        names, start = [*names, ""], len(names)
        transitions += [[start, None, state] for state in automaton.starts]
    result: dict[str, object] = {
        "states": list(range(len(names))),
        "start": start,
        "accepting": sorted(automaton.accepting),
        "transitions": transitions,
        "names": names,
    }
    with suppress(BudgetSpentError):
        if stage is AutomatonStage.NFA:
            result["closures"] = None
            closures = tables.closures_of(automaton.states)
            closures += [automaton.closure(automaton.starts) | {start}] * (
                len(names) - len(closures)
            )
            result["closures"] = list(map(sorted, closures))
        elif stage is AutomatonStage.DFA:
            result["subsets"] = list(map(sorted, language.subsets.members))
        else:
            result |= {"groups": language.minimal.groups, "rounds": None}
            result["rounds"] = tables.partitions
    return result
