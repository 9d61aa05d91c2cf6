"""Lowering with what the shapes have kept gives what lowering afresh does."""

from dataclasses import replace

from hypothesis import given, settings
from hypothesis import strategies as st

from grammar_ls.grammar.forms import Forms
from grammar_ls.grammar.lowered import LoweredRule
from tests.support.editing import snapshot_of

FORMS = ("written", "top_down", "bottom_up")
YACC = ["a", "b", "c", "X", "Y", "Z", "'+'", '"why"', "YYEOF", "{ f(); }", "%prec X"]
W3C = ["a", "b", "c", "'a'", '"a"', "[a-c]", "b?", "c*", "('x' | a)+", "(b - 'a')", "'if'"]
LARK = ["a", "b", "C", '"c"', "pair{a}", "pair{C}", "b~2", "[a]", "a*", "/x+/"]
ANTLR = ["a", "b", "C", "D", "'d'", ".", "~C", "~'d'", "a?", "(b | D)*"]
NOTATIONS = [
    ("g.y", "%token X Y \"why\"\n%left X\n%right '+'\n%%\nz: a ;\n", "{}: {} ;\n", "abcZ", YACC),
    ("g.ebnf", "/* grammar-ls: notation=w3c */\nz ::= a\n", "{} ::= {}\n", "abc", W3C),
    ("g.ebnf", "/* grammar-ls: notation=w3c tokens=c */\nz ::= a\n", "{} ::= {}\n", "abc", W3C),
    ("g.lark", "start: a\npair{x}: x x?\n", "{}: {}\n", ["a", "b", "C"], LARK),
    ("g.g4", "grammar g;\nz: a ;\nD: 'd' ;\n", "{}: {} ;\n", ["a", "b", "C"], ANTLR),
]


def summary(grammar):
    return (
        [terminal.spelling for terminal in grammar.terminals],
        (grammar.rule_symbols, grammar.heads, grammar.bodies, grammar.lexical),
        (grammar.terminal_ranks, grammar.explicit_ranks, grammar.hidden_uses),
        [grammar.name(helper) for helper in grammar.helpers],
        [(why, grammar.span(rule, node)) for why, rule, node in grammar.approximations],
        [[grammar.span(rule, n) for n in (node, *own)] for rule, node, own in grammar.sources],
    )


@settings(max_examples=300)
@given(st.sampled_from(NOTATIONS), st.data())
def test_after_edits(notation, data):
    file_name, header, layout, names, symbols = notation
    alternatives = st.lists(st.sampled_from(symbols), min_size=1, max_size=3).map(" ".join)
    bodies = st.lists(alternatives, min_size=1, max_size=2).map(" | ".join)
    edits = st.tuples(st.sampled_from(names), st.none() | bodies | bodies)
    rules, earlier = {}, {}
    for name, body in data.draw(st.lists(edits, min_size=2, max_size=7)):
        rules = {key: own for key, own in (rules | {name: body}).items() if own is not None}
        text = header + "".join(layout.format(*rule) for rule in rules.items())
        fresh, tree = (snapshot_of(text, file_name).tree for _ in range(2))
        # As a reader does that reads only the edited rule again.
        kept = []
        for rule in tree.rules:
            old = earlier.setdefault((tree.source(rule.span), rule.lexical), rule)
            is_same = repr(old.moved(rule.span[0] - old.span[0]).body) == repr(rule.body)
            kept.append(old.moved(rule.span[0] - old.span[0]) if is_same else rule)
        edited, expected = Forms(replace(tree, rules=tuple(kept))), Forms(fresh)
        for form in FORMS:
            assert summary(getattr(edited, form)) == summary(getattr(expected, form))


def test_a_rule_that_only_moved_is_not_lowered_again():
    tree = snapshot_of("a ::= 'x'? b\nb ::= 'y'\n", "g.ebnf").tree
    assert Forms(tree).written.bodies
    (lowered,) = [v for v in tree.rules[0].shape.memo.values() if type(v) is LoweredRule]
    # Without its rule, `b` becomes a terminal.
    grammar = Forms(replace(tree, rules=(tree.rules[0].moved(3),))).written
    assert [terminal.spelling for terminal in grammar.terminals[1:]] == ["'x'", "b"]
    assert any(value is lowered for value in tree.rules[0].shape.memo.values())


def test_two_rules_with_one_shape_have_their_own_helpers():
    tree = snapshot_of("a ::= 'x'? 'y'\n", "g.ebnf").tree
    grammar = Forms(replace(tree, rules=tree.rules * 2)).written
    assert [len(grammar.productions_of[helper]) for helper in grammar.helpers] == [2, 2]
