"""Try a sentence. The page holds the form and the table, and the script steps through a run."""

from functools import partial

from markupsafe import Markup

from grammar_ls.analysis.methods import Method
from grammar_ls.base.budget import BudgetSpentError
from grammar_ls.grammar.model import END, END_NAME
from grammar_ls.ide.sentences.results import NarratedStep
from grammar_ls.ide.sentences.runner import SentenceRunner
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.views.pages.page import COLUMNS_A_PAGE, Page, SwitchItem
from grammar_ls.views.pages.samples import sample_sentences
from grammar_ls.views.render.parse_tables import action_table, predictive_rows, predictive_table
from grammar_ls.views.render.symbols import symbol_names
from grammar_ls.views.render.tables import Table

EARLEY = "earley"
LABELS = {method.value: method.label for method in Method} | {EARLEY: "Earley"}
LONGEST_SENTENCE = 5_000
_MOST_ROWS = 100
_LARGEST_DERIVED_TREE = 300


def render(page: Page) -> Markup:
    name = page.choice("method", list(LABELS), _fitting_method(page))
    try:
        table = None if name == EARLEY else _table(page, Method(name))
    except BudgetSpentError:
        table = None
    return page.render(
        "sentence.html",
        method=name,
        methods=[SwitchItem(label, page.link(method=m), m == name) for m, label in LABELS.items()],
        samples=sample_sentences(page.snapshot),
        table=table,
        longest=LONGEST_SENTENCE,
    )


def _fitting_method(page: Page) -> str:
    if page.place.get("method") in LABELS:
        return page.place["method"]
    targets = page.snapshot.targets.methods
    return next((method.value for method in targets if page.analysis.is_in_class(method)), EARLEY)


def _table(page: Page, method: Method) -> Table | None:
    """The method's table, if it fits on the page. Each step names its cell in any case."""
    analysis = page.analysis
    if method is Method.LL1:
        grammar = analysis.top_down
        if len(grammar.nonterminals) > _MOST_ROWS or grammar.terminal_count > COLUMNS_A_PAGE:
            return None
        rows, link = predictive_rows(analysis.ll1_sets), partial(page.symbol_link, grammar)
        return predictive_table(analysis.ll1_sets, page.symbols(grammar), rows, link)
    grammar = analysis.bottom_up
    if grammar.symbol_count > COLUMNS_A_PAGE:
        return None
    table = analysis.lr.table(method)
    count = table.automaton.state_count
    return action_table(table, page.symbols(grammar), range(count)) if count <= _MOST_ROWS else None


def run_sentence(snapshot: Snapshot, method_name: str, text: str) -> dict[str, object]:
    """A parser's run as JSON for the stepper. `runOffline` in offline.js must give the same."""
    method = next((method for method in Method if method == method_name), None)
    runner = SentenceRunner(snapshot, lambda grammar: symbol_names(snapshot, grammar).names)
    run, names = runner.run(text, method), symbol_names(snapshot, runner.grammar(method)).names
    verdict = run.verdict
    is_small = verdict.accepted and max(map(len, run.trees)) <= _LARGEST_DERIVED_TREE
    is_listed = is_small and None not in (run.leftmost, run.rightmost)
    derivations = {
        "leftmost": [one for one in (run.leftmost, run.second_leftmost) if one],
        "rightmost": [run.rightmost] if run.rightmost else [],
    }

    def described(step: NarratedStep) -> dict[str, object]:
        def cell(row: int, column: int) -> list[str]:
            return [str(row) if step.states else names[row], names[column]]

        return {
            "stack": step.stack,
            "states": step.states,
            "position": step.position,
            "move": step.move.value,
            "action": step.action,
            "cell": step.cell and cell(*step.cell),
            "goto": step.goto and cell(*step.goto),
            "rivals": step.rivals,
        }

    return {
        "accepted": verdict.accepted,
        "summary": verdict.summary,
        "notes": verdict.notes,
        "tokens": [
            {"name": names[END] if name == END_NAME else name, "text": typed}
            for name, typed, _ in verdict.tokens
        ],
        "stop": verdict.rejection and verdict.rejection.at,
        "endMarker": names[END],
        "steps": list(map(described, run.steps)),
        "trees": [[node._asdict() for node in tree] for tree in run.trees],
        "derivations": derivations if is_listed else None,
    }
