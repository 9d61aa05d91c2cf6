import csv
import io
import re
from html import unescape

import pytest
from hypothesis import given
from markdown_it import MarkdownIt

from grammar_ls.analysis.methods import LR_METHODS
from grammar_ls.views.render.parse_tables import action_table
from grammar_ls.views.render.symbols import SymbolNames
from grammar_ls.views.render.table_formats import as_csv
from grammar_ls.views.render.tables import Table, cell
from tests.support import oracle
from tests.support.editing import snapshot_of
from tests.support.strategies import reduced_grammars
from tests.support.views import (
    AMBIGUOUS,
    ARITHMETIC,
    AWKWARD,
    AWKWARD_TERMINALS,
    ONLY_LR1,
    PREDICTIVE,
)


@pytest.fixture
def table(cli):
    def call(text, method, output_format="json", name="g.bnf"):
        result = cli(
            "table", name, "--method", method, "--format", output_format, files={name: text}
        )
        assert (result.status, result.err) == (0, "")
        return result.json() if output_format == "json" else result.out

    return call


def test_the_predictive_table_has_the_books_13_cells(table):
    found = table(PREDICTIVE, "ll1")
    assert {row["name"]: row["cells"] for row in found["rows"]} == {
        "E": {"id": ["E → T E'"], "(": ["E → T E'"]},
        "E'": {"+": ["E' → + T E'"], ")": ["E' → ε"], "$end": ["E' → ε"]},
        "T": {"id": ["T → F T'"], "(": ["T → F T'"]},
        "T'": {"+": ["T' → ε"], "*": ["T' → * F T'"], ")": ["T' → ε"], "$end": ["T' → ε"]},
        "F": {"id": ["F → id"], "(": ["F → ( E )"]},
    }
    assert found["conflicts"] == []


def test_the_slr_table_is_the_books_state_for_state(table):
    text = table(ARITHMETIC, "slr1", "text")
    assert "6   | F → id\n" in text
    assert text.endswith("""
      | ACTION                   | GOTO
State | +   *   (   )    id  $   | E  T  F
------+--------------------------+---------
0     |         s4       s5      | 1  2  3
1     | s6                   acc |
2     | r2  s7      r2       r2  |
3     | r4  r4      r4       r4  |
4     |         s4       s5      | 8  2  3
5     | r6  r6      r6       r6  |
6     |         s4       s5      |    9  3
7     |         s4       s5      |       10
8     | s6          s11          |
9     | r1  s7      r1       r1  |
10    | r3  r3      r3       r3  |
11    | r5  r5      r5       r5  |
""")


@pytest.mark.parametrize(
    ("text", "narrowest", "lr0_states", "lr1_states"),
    [
        ("S -> B B\nB -> a B | b\n", "lr0", 7, 10),
        (ARITHMETIC, "slr1", 12, 22),
        ("S -> L = R | R\nL -> * R | id\nR -> L\n", "lalr1", 10, 14),
        (ONLY_LR1, "lr1", 13, 14),
    ],
)
def test_the_classroom_lr_tables(table, text, narrowest, lr0_states, lr1_states):
    tables = {method: table(text, method) for method in LR_METHODS}
    assert [len(found["rows"]) for found in tables.values()] == [lr0_states] * 3 + [lr1_states]
    assert next(method for method, found in tables.items() if not found["conflicts"]) == narrowest


@given(reduced_grammars())
def test_the_cells_hold_the_oracles_conflicts(grammar):
    analysis = snapshot_of(oracle.as_text(grammar)).analysis
    for method, expected in oracle.lr_counts(grammar).items():
        lr = analysis.lr.table(next(m for m in LR_METHODS if m == method))
        symbols = SymbolNames(analysis.bottom_up, "$")
        rows = action_table(lr, symbols, range(lr.automaton.state_count)).rows
        cells = [[entry.text[0] for entry in own.entries] for row in rows for own in row]
        shift_reduce = sum("r" in own and own[0] != "r" for own in cells)
        reduce_reduce = sum(max(0, own.count("r") - 1) for own in cells)
        assert (len(rows), shift_reduce, reduce_reduce) == expected


def test_conflicts_are_shown_and_named(table):
    assert re.search(
        r"s3/r1 .*\n\n1 cell in conflict: \[4, \+\]", table(AMBIGUOUS, "lalr1", "text")
    )
    assert "**s3/r1**" in table(AMBIGUOUS, "lalr1", "markdown")
    assert r"\fbox{s3/r1}" in table(AMBIGUOUS, "lalr1", "latex")


def test_precedence_settles_cells(table):
    found = table("%token N\n%nonassoc '<'\n%%\ne: e '<' e | N;\n", "lalr1", name="g.y")
    assert found["rows"][-1]["cells"] == {"$end": ["r1"]}


def test_markdown_keeps_terminals_as_text(table):
    html = MarkdownIt("commonmark").enable("table").render(table(AWKWARD, "ll1", "markdown"))
    headings = re.findall("<th>([^<]*)</th>", html)
    assert list(map(unescape, headings)) == ["", *(f"'{t}'" for t in AWKWARD_TERMINALS), "'z'", "$"]


def test_csv_holds_no_formula():
    texts = ["=1+1", "-2", "@x", " +1", "+", 'a,"b']
    rows = csv.reader(io.StringIO(as_csv(Table("", texts, [list(map(cell, texts))]))))
    assert list(rows) == [["'=1+1", "'-2", "'@x", "' +1", "+", 'a,"b']] * 2


def test_latex_keeps_terminals_as_text(table):
    heading = table(AWKWARD, "ll1", "latex").splitlines()[3]
    cells = heading.removesuffix(r" \\").split(" & ")[1:-2]
    commands = r"\\texttt\{\\char(\d+)\}|\\([#$%&])|\{(.)\}"
    assert not set(re.sub(commands, "", "".join(cells))) & set('\\{}#$%&_^~<>|"')
    typeset = [re.sub(commands, lambda m: m[2] or m[3] or chr(int(m[1])), own) for own in cells]
    assert typeset == [f"'{text}'" for text in AWKWARD_TERMINALS]


def test_symbols_that_are_spelled_alike_get_columns_of_their_own(table):
    found = table("<s> ::= a $ <a>\n<a> ::= b\n", "lalr1", "csv")
    headings = found.splitlines()[0].split(",")
    assert len(set(headings)) == len(headings) == 7


def test_a_loop_is_named_for_what_it_derives(table):
    text = "/* grammar-ls: notation=w3c */\ns ::= 'a'+ 'b'*\n"
    assert [row["name"] for row in table(text, "ll1")["rows"]] == ["s", "⟨'a'*⟩", "⟨'b'*⟩"]
    assert "⟨'b'+⟩ → 'b'" in table(text, "lalr1")["productions"].values()


def test_a_table_too_wide_for_a_screen_lists_its_cells(table):
    text = table("S -> " + " | ".join(f"word{n}" for n in range(40)), "ll1", "text")
    assert "\nS\n    word0   S → word0\n" in text


def test_a_broken_grammar_has_no_table(cli):
    result = cli(
        "table", "g.ebnf", "--method", "ll1", files={"g.ebnf": 'a = "x" ( b ;\nb = "y";\n'}
    )
    assert (result.status, result.out) == (2, "")
    assert "g.ebnf:1:" in result.err
