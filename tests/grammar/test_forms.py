"""Lowering keeps the language, and invents no conflict."""

from unittest.mock import patch

import pytest
from hypothesis import given

from grammar_ls.analysis.methods import Method
from grammar_ls.grammar.model import HelperKind
from tests.support import oracle
from tests.support.editing import snapshot_of
from tests.support.strategies import ebnf_grammars


def sentences(grammar, longest=4):
    def word(symbol):
        return grammar.name(symbol).strip("'\"[]") if grammar.is_terminal(symbol) else symbol

    plain = {
        head: [tuple(map(word, grammar.bodies[p])) for p in grammar.productions_of[head]]
        for head in grammar.nonterminals
    }
    found = oracle.sentences(plain, longest)
    return {name: found[symbol] for name, symbol in grammar.rule_symbols.items()}


def analysis_of(text, file_name="g.ebnf"):
    return snapshot_of(text, file_name).analysis


def first(analysis, rule):
    return analysis.written.names(analysis.first(rule))


@given(ebnf_grammars())
def test_every_form_has_the_language_of_the_text(case):
    text, plain = case
    wanted = {name: own for name, own in oracle.sentences(plain, 3).items() if name[0] != "_"}
    assert sentences(analysis_of(text).top_down, 3) == wanted
    assert sentences(analysis_of(text).bottom_up, 3) == wanted
    with patch("grammar_ls.grammar.bottom_up.MAX_VARIANTS", 2):
        assert sentences(analysis_of(text).bottom_up, 3) == wanted


@given(ebnf_grammars(2))
def test_helpers_for_the_rest_of_an_alternative_cost_no_lookahead(case):
    spelled_out = analysis_of(case[0]).is_in_class(Method.LR1)
    with patch("grammar_ls.grammar.bottom_up.MAX_VARIANTS", 2):
        assert analysis_of(case[0]).is_in_class(Method.LR1) == spelled_out


@pytest.mark.parametrize(
    ("repeat", "lengths"),
    [("{2}", {2}), ("{2,}", {2, 3, 4}), ("{1,3}", {1, 2, 3}), ("{0,2}", {0, 1, 2}), ("{0}", {0})],
)
def test_counted_repetition(repeat, lengths):
    analysis = analysis_of(f'root ::= "a"{repeat}\n', "g.gbnf")
    for grammar in (analysis.top_down, analysis.bottom_up):
        assert set(map(len, sentences(grammar)["root"])) == lengths
    assert analysis.is_in_class(Method.LL1) and analysis.is_in_class(Method.LALR1)


@pytest.mark.parametrize(
    ("text", "ll1", "lalr1"),
    [
        ("s ::= 'x'* 'y' | 'x'* 'z'", False, True),
        ("s ::= 'x'? 'y' 'p' | 'y' 'q'", False, True),
        ("s ::= 'x'+ 'x'*", False, False),
        ("s ::= [0-9] 'p' | '5' 'q'", False, True),
        ("s ::= [0-4] 'p' | [5-9] 'p'", True, True),
        ("s ::= p | q\np ::= [0-5]\nq ::= [5-9]", False, False),
        ("s ::= ([a-z] - 'k') 'p' | 'k' 'q'", True, True),
        ("s ::= 'x' | \"x\"", False, False),
    ],
)
def test_conflicts_are_those_of_the_ebnf(text, ll1, lalr1):
    analysis = analysis_of(text)
    assert (analysis.is_in_class(Method.LL1), analysis.is_in_class(Method.LALR1)) == (ll1, lalr1)


def test_many_options_stay_small():
    analysis = analysis_of("s ::= " + " ".join(f"'k{n}'?" for n in range(60)))
    assert len(analysis.bottom_up.bodies) < 1000
    assert {helper.kind for helper in analysis.bottom_up.helpers.values()} == {HelperKind.REST}
    assert analysis.is_in_class(Method.LALR1)


def test_counts_that_multiply_stay_small():
    analysis = analysis_of('root ::= (("x"{4000}){4000}){4000}', "g.gbnf")
    assert first(analysis, "root") == ['"x"']
    assert len(analysis.bottom_up.bodies) < 1000


def test_a_lexical_rule_is_one_token_but_has_sets_of_its_own():
    analysis = analysis_of("s ::= NUM '+' | HEX\n@terminals\nNUM ::= [0-9]+\nHEX ::= '0' 'x'\n")
    assert (first(analysis, "s"), first(analysis, "NUM")) == (["HEX", "NUM"], ["[0-9]"])
    assert analysis.written.names(analysis.follow("NUM")) == ["'+'"]
    assert analysis.is_in_class(Method.LL1)


def test_strings_are_characters_in_abnf():
    analysis = analysis_of('s = "ab" / %x41.43\r\n', "g.abnf")
    assert first(analysis, "s") == ['"a"', "'A'"]
    assert analysis.is_in_class(Method.LL1) is False


def test_a_template_is_analysed_for_each_use():
    analysis = analysis_of('start: pair{"x"} | pair{"y"}\npair{t}: t t\n', "g.lark")
    assert first(analysis, "start") == ['"x"', '"y"']
    assert analysis.is_in_class(Method.LL1) and not analysis.unreachable


def test_a_template_that_grows_for_ever_is_cut_off():
    analysis = analysis_of('start: t{"x"}\nt{p}: p | t{t{p}}\n', "g.lark")
    assert analysis.is_in_class(Method.LALR1) is None


@pytest.mark.parametrize(
    ("text", "file_name", "start"),
    [
        ("d = '0';\ns = t, u;\nt = d;\nu = d;", "g.ebnf", "s"),
        ("d = '0';\ns = d;", "g.ebnf", "d"),
        ("D -> 0\nS -> T U\nT -> D\nU -> D", "g.bnf", "D"),
        ("%%\nd: '0';\ns: t u;\nt: d;\nu: d;", "g.y", "d"),
        ("# grammar-ls: start=T\nD -> 0\nT -> D", "g.bnf", "T"),
    ],
)
def test_the_start_symbol(text, file_name, start):
    assert analysis_of(text, file_name).start == start
