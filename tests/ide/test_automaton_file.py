"""The editor's features on a finite automaton."""

import pytest

from grammar_ls.ide.actions.offers import actions_at
from grammar_ls.ide.editing.completion import completions
from grammar_ls.ide.editing.semantic_tokens import semantic_tokens
from grammar_ls.ide.hover.contents import hover
from grammar_ls.ide.navigation.definition import definition
from grammar_ls.ide.navigation.rename import RenameError, rename
from grammar_ls.ide.status import target_verdicts
from grammar_ls.syntax.edits import applied
from grammar_ls.views.workbench import render_page
from tests.support.editing import findings, snapshot_of

TABLE = "    0  1  ε\n->0  0  1  -\n*1  1  0  0\n"
MOVES = "start: p\nfinal: q\nδ(p,a)=q\nδ(q,b)=p\n"


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        (MOVES, []),
        (MOVES + "final: z", [("undefined-state", "warning", "z")]),
        (MOVES + "Q = {p}", [("undefined-state", "warning", "q")]),
        ("  a\n->*p x", [("undefined-state", "warning", "x")]),
        (MOVES + "Σ = {a}", [("undefined-symbol", "warning", "b")]),
        (MOVES + "p -ab-> q", [("undefined-symbol", "warning", "ab")]),
        (MOVES + "δ(p,b)=x", [("dead-state", "warning", "x")]),
        (MOVES + "δ(p,b)=x, δ(x,a)=x", [("dead-state", "information", "x")]),
        (MOVES + "δ(x,a)=p", [("unreachable-state", "warning", "x")]),
        (MOVES + "δ(p,a)=q", []),
        (MOVES + "δ(p,a)=p", [("nondeterminism", "information", "q")]),
        ("DFA\n" + MOVES + "δ(p,ε)=p", [("nondeterminism", "warning", "p")]),
        (MOVES + "δ(x,a)=p\nδ(p,b)=", [("syntax-error", "error", "=")]),
        (
            MOVES + "# accept: a b a\n# reject: ε\n# reject: a",
            [("failed-example", "error", "reject: a")],
        ),
        (MOVES + "δ(x,a)=p\n# grammar-ls: ignore=unreachable-state target=ll1", []),
    ],
)
def test_findings(text, wanted):
    found = findings(text, file_name="m.fa")
    assert [(one.code, one.severity, text[slice(*one.span)]) for one in found] == wanted


def test_nothing_of_grammars_is_offered():
    snapshot = snapshot_of(TABLE, "m.fa")
    assert all(actions_at(snapshot, (at, at)) == [] for at in range(len(TABLE)))
    assert target_verdicts(snapshot) == ["NFA with 2 states"]
    for view in ("overview", "lr", "why", "sentence"):
        page = render_page(snapshot, {"view": view})
        assert "NFA as given" in page and "LL(1)" not in page


def test_rename_tells_a_state_from_a_symbol_with_its_name():
    snapshot = snapshot_of(TABLE, "m.fa")
    tree, options = snapshot.tree, snapshot.options.reading
    edits = rename(tree, TABLE.index("*1") + 1, "7", options)
    assert applied(TABLE, edits) == "    0  1  ε\n->0  0  7  -\n*7  7  0  0\n"
    for name in ("0", "a b", "*"):
        with pytest.raises(RenameError):
            rename(tree, TABLE.index("*1") + 1, name, options)


def test_navigation_hover_and_colours():
    snapshot = snapshot_of(MOVES, "m.fa")
    tree, at = snapshot.tree, MOVES.index("q")
    [found] = definition(tree, at, snapshot.options.reading)
    assert found.name_span[0] == MOVES.index("q,b")
    assert hover(snapshot, at).markdown == "**Accepting state** `q`  \nOn `b` to `p`"
    assert {(tree.source(token.span), token.type) for token in semantic_tokens(tree)} == {
        *((state, "function") for state in "pq"),
        *((symbol, "string") for symbol in "ab"),
    }
    assert {"p", "q"} <= {one.text for one in completions(tree, len(MOVES)).suggestions}
