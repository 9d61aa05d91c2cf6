import json

import pytest
from hypothesis import given, settings
from pygraphviz import AGraph

from grammar_ls.ide.snapshot import Settings
from grammar_ls.views.pages.links import place_of
from grammar_ls.views.render.svg import draw_svg
from grammar_ls.views.workbench import VIEWS
from tests.support import oracle
from tests.support.editing import snapshot_of
from tests.support.strategies import ebnf_grammars, grammars
from tests.support.views import (
    AMBIGUOUS,
    ARITHMETIC,
    AWKWARD,
    AWKWARD_TERMINALS,
    ONLY_LR1,
    PREDICTIVE,
    dot_of,
    links_of,
    page_of,
    rows_of,
    svg_texts,
    text_of,
)

MANY_RULES = "".join(f"R{n} -> t{n} R{n + 1} | u{n}\n" for n in range(90)) + "R90 -> R90 R90 | z\n"


def crawl(snapshot, most=60):
    links = [f"#view={view}" for view in VIEWS]
    for link in links:
        yield (page := page_of(snapshot, link))
        fresh = (found for found in dict.fromkeys(links_of(page)) if found not in links)
        links += [found for found in fresh if found.startswith("#view")][: most - len(links)]


def chain_of(grammar, link):
    return [text_of(step.find("code")) for step in page_of(grammar, link).iter("li")]


def test_the_overview_gives_each_class_its_reason():
    page = page_of(ARITHMETIC, "#view=overview")
    rows = {row[0]: row[1:] for row in ([*map(text_of, r)] for r in page.iterfind(".//tbody/tr"))}
    assert [verdict for verdict, _ in rows.values()] == ["✗ No"] * 2 + ["✓ Yes"] * 3
    assert rows["LL(1)"][1] == "Left recursion in E and T."
    assert rows["LR(0)"][1].endswith("On *, one state can shift or reduce E → T.")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("S -> a S | b\n", "Type 3, regular (right-linear)"),
        ("S -> S a | b\n", "Type 3, regular (left-linear)"),
        ("S -> a A\nA -> S b | c\n", "Type 2"),
        ("S -> a S B | a b\nb B -> b b\n", "Type 1"),
        ("S -> a S B | a b\nb B -> b\n", "Type 0"),
    ],
)
def test_the_chomsky_type(text, expected):
    assert expected in text_of(page_of(text, "#view=overview").find(".//dl"))


def test_a_conflict_shows_its_two_trees():
    row = page_of(AMBIGUOUS, "#view=overview").find(".//*[@data-trees]")
    one, other = ([node["label"] for node in tree] for tree in json.loads(row.get("data-trees")))
    assert one != other
    assert sorted(one) == sorted(other)


def test_the_sets_are_the_books():
    page = page_of(snapshot_of(PREDICTIVE, settings=Settings(end_marker="#")), "#view=sets")
    assert rows_of(page, "Nullable, FIRST and FOLLOW") == [
        ["E", "no", "id (", ") #"],
        ["E'", "yes", "+ ε", ") #"],
        ["T", "no", "id (", "+ ) #"],
        ["T'", "yes", "* ε", "+ ) #"],
        ["F", "no", "id (", "+ * ) #"],
    ]
    assert ["T' → ε", "+ ) #"] in rows_of(page, "SELECT")


def test_a_member_has_a_chain_of_productions():
    link = "#view=why&set=follow&rule=F&member=%2B"
    assert chain_of(PREDICTIVE, link) == ["T → F T'", "E → T E'", "E' → + T E'"]
    assert "no longer true" in text_of(page_of(PREDICTIVE.replace("+", "-"), link))


@settings(max_examples=30)
@given(grammars())
def test_every_member_has_a_chain_that_ends_at_it(grammar):
    snapshot = snapshot_of(oracle.as_text(grammar))
    for link in links_of(page_of(snapshot, "#view=sets")):
        if (place := place_of(link)).get("view") == "why":
            last = chain_of(snapshot, link)[-1].split()
            member = place.get("member", "ε")
            assert last[0] == "S'" if member == "$" else member in last[2:]


def test_conflict_cells_are_marked():
    cells = page_of("S -> a b | a c | d\n", "#view=ll1").findall(".//td[@class='conflict']")
    assert list(map(text_of, cells)) == ["S → a b S → a c"]


def test_item_sets_have_their_lookaheads():
    page = page_of("S -> B B\nB -> a B | b\n", "#view=lr&method=lr1&part=items")
    start = [list(map(text_of, row)) for row in page.find(".//section").iter("tr")]
    assert start == [
        ["S' → • S", "$"],
        ["S → • B B", "$"],
        ["B → • a B", "a b"],
        ["B → • b", "a b"],
    ]


def test_the_states_that_lalr_merges():
    page = page_of(ONLY_LR1, "#view=lr&part=merges")
    assert list(map(text_of, page.iter("h3"))) == ["I6", "I9", "I6 conflict on d e"]


def test_the_item_nfa_spells_the_viable_prefixes():
    graph = AGraph(string=dot_of(page_of("S -> a A c\nA -> A b b | b\n", "#view=lr&part=nfa")))
    paths = [("0", "")]
    for item, prefix in paths:
        onward = [(edge[1], prefix + edge.attr["label"].strip()) for edge in graph.out_edges(item)]
        paths += [path for path in onward if path not in paths]
    handles = {prefix for item, prefix in paths if graph.get_node(item).attr["peripheries"] == "2"}
    assert handles == {"S", "aAc", "aAbb", "ab"}


def test_the_automaton_has_every_state_and_transition():
    graph = AGraph(string=dot_of(page_of(ARITHMETIC, "#view=lr&method=lr0&part=automaton")))
    assert (graph.number_of_nodes(), graph.number_of_edges()) == (12, 22)


def test_one_state_is_drawn_with_its_neighbours():
    graph = AGraph(string=dot_of(page_of(ARITHMETIC, "#view=lr&part=automaton&state=7")))
    assert set(graph.predecessors("7")) == {"2", "9"}
    assert set(graph.successors("7")) == {"4", "5", "10"}


@pytest.mark.parametrize("part", ["automaton&state=0", "nfa"])
def test_graphs_keep_terminals_as_text(part):
    text = AWKWARD.replace("' s |", "' |")
    drawn = " ".join(svg_texts(draw_svg(dot_of(page_of(text, f"#view=lr&part={part}")))))
    assert [text for text in AWKWARD_TERMINALS if f"• '{text}'" not in drawn] == []


def test_railroads_link_rules_and_keep_terminals_as_text():
    texts = [text_of(text) for text in page_of(AWKWARD, "#view=diagrams").iter("text")]
    assert [text for text in texts if text != "s"] == [f"'{t}'" for t in [*AWKWARD_TERMINALS, "z"]]
    svg = page_of(MANY_RULES, "#view=diagrams").findall(".//svg")[-1]
    target = place_of(svg.find(".//a").get("xlink:href"))
    assert (target["page"], target["at"]) == ("2", "R25")


def test_a_railroad_may_begin_with_an_empty_group():
    page = page_of("s ::= () 'a' 'b'", "#view=diagrams")
    assert {"'a'", "'b'"} <= {text_of(text) for text in page.iter("text")}


def test_dependencies():
    graph = AGraph(string=dot_of(page_of(ARITHMETIC, "#view=diagrams&part=dependencies")))
    edges = {"".join(end.attr["label"] for end in edge) for edge in graph.edges()}
    assert edges == {"EE", "ET", "TT", "TF", "FE"}


@pytest.mark.parametrize("view", ["ll1", "lr&method=lalr1"])
def test_a_conflict_in_the_editor_opens_the_page_that_shows_it(view):
    page = page_of(MANY_RULES, f"#view={view}&rule=R90")
    anchor = page.find("main").get("data-at")
    assert page.find(f".//tr[@data-anchor='{anchor}']/td[@class='conflict']") is not None
    assert len(page.findall(".//tr[@data-anchor]")) <= 50


def test_a_view_computes_only_what_it_shows():
    snapshot = snapshot_of(ARITHMETIC)
    for view in ("sets", "ll1", "diagrams"):
        page_of(snapshot, f"#view={view}")
    assert snapshot.analysis.reusable.lr is None


def test_a_spent_budget_leaves_the_other_methods(monkeypatch):
    monkeypatch.setattr("grammar_ls.analysis.lr.lr1.LR1_BUDGET", 10)
    page = page_of(ARITHMETIC, "#view=lr&method=lr1")
    assert "too large for the LR(1) automaton" in text_of(page)
    assert "#view=lr&method=lalr1&part=table" in links_of(page)


def test_a_rule_links_to_its_source():
    assert "#source=2.0-2.1" in links_of(page_of(ARITHMETIC, "#view=sets"))


@pytest.mark.parametrize("stale", ["page=99&columns=0", "state=999&rule=gone", "state=²&method=x"])
def test_a_place_from_before_an_edit_still_gives_a_page(stale):
    for part in ("table", "items", "automaton", "nfa", "dependencies"):
        for view in VIEWS:
            page = page_of(AMBIGUOUS, f"#view={view}&part={part}&{stale}")
            assert page.find("main").get("data-view") == view


@pytest.mark.parametrize(
    "text", ["", "S -> S\n", 'a = "x" ( b ;\nb = "y";\n', "S -> a B\na B -> b b\n", AWKWARD]
)
def test_every_page_of_an_untidy_grammar_is_sound(text):
    for page in crawl(snapshot_of(text)):
        assert text_of(page)
        assert page.find(".//script") is None


@settings(max_examples=5)
@given(ebnf_grammars())
def test_every_page_of_a_random_grammar_is_sound(drawn):
    for page in crawl(snapshot_of(drawn[0]), most=40):
        assert "None" not in text_of(page).split()
