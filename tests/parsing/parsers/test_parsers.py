"""The same cases run through every parser, against the oracle's languages."""

from itertools import pairwise, product

import pytest
from hypothesis import given, settings

from grammar_ls.analysis.methods import Method
from grammar_ls.base.budget import Budget
from grammar_ls.ide.sentences.runner import SentenceRunner
from grammar_ls.parsing.parsers.runs import Move
from tests.support import oracle, strategies
from tests.support.editing import snapshot_of

METHODS = [None, *Method]


def runner_of(grammar):
    return SentenceRunner(
        snapshot_of("# grammar-ls: notation=textbook\n" + oracle.as_text(grammar))
    )


def words_up_to(length, letters):
    return [word for n in range(length + 1) for word in product(letters, repeat=n)]


def productions_and_leaves(nodes):
    children = {index: [] for index, node in enumerate(nodes) if node.kind == "rule"}
    for node in nodes[1:]:
        children[node.parent] += [node.label] * (node.kind != "empty")
    made = [(nodes[index].label, tuple(body)) for index, body in children.items()]
    return made, tuple(node.label for node in nodes if node.kind == "terminal")


@settings(max_examples=60)
@given(strategies.grammars())
def test_every_method_gives_the_right_verdict_even_with_conflicts(grammar):
    runner, counts = runner_of(grammar), oracle.tree_counts(grammar, 4)["S"]
    for word, method in product([*words_up_to(2, "abc"), *list(counts)[:8]], METHODS):
        run = runner.run(" ".join(word), method)
        assert run.verdict.accepted == (word in counts)
        assert run.verdict.ambiguous == (counts.get(word) == 2)
        if any(step.rivals for step in run.steps):
            assert "conflict" in run.verdict.notes[0]
        if word in counts:
            assert len(run.trees) == counts[word]
            assert len({tuple(node[:3] for node in tree) for tree in run.trees}) == counts[word]
            assert run.steps[-1].move is Move.ACCEPT
            for tree in run.trees:
                made, leaves = productions_and_leaves(tree)
                assert leaves == word
                assert set(made) <= set(oracle.productions(grammar))


@settings(max_examples=40)
@given(strategies.ebnf_grammars())
def test_ebnf_keeps_its_language_and_shows_only_its_own_rules(case):
    text, plain = case
    runner, counts = SentenceRunner(snapshot_of(text)), oracle.tree_counts(plain, 3)["S"]
    for word, method in product(words_up_to(3, "ab"), [None, Method.LL1, Method.LALR1]):
        run = runner.run(" ".join(word), method)
        assert (run.verdict.accepted, run.verdict.ambiguous) == (
            word in counts,
            counts.get(word) == 2,
        )
        if counts.get(word) == 1:
            assert {node.label for node in run.trees[0]} <= {*plain, "'a'", "'b'", "ε"}
        if counts.get(word) == 2:
            assert [node[:3] for node in run.trees[0]] != [node[:3] for node in run.trees[1]]


def can_begin(grammar, prefix):
    """Whether a sentence begins so: `X'` derives the beginnings of what X derives."""
    grown = dict(grammar)
    for head, bodies in grammar.items():
        cut = [(*b[:n], f"{s}'" if s in grammar else s) for b in bodies for n, s in enumerate(b)]
        grown[f"{head}'"] = [(), *cut]
    return prefix in oracle.sentences(grown, len(prefix))["S'"]


@settings(max_examples=30)
@given(strategies.reduced_grammars(3))
def test_a_rejection_names_the_first_wrong_token_and_all_that_could_come(grammar):
    runner, language = runner_of(grammar), oracle.sentences(grammar, 2)["S"]
    for word in set(words_up_to(2, "ab")) - language:
        at, _, expected = runner.judge(" ".join(word)).rejection
        assert can_begin(grammar, word[:at])
        assert at == len(word) or word[at] not in expected
        possible = {letter for letter in "abcd" if can_begin(grammar, (*word[:at], letter))}
        assert set(expected) == possible | ({"$"} if word[:at] in language else set())


@settings(max_examples=50)
@given(strategies.reduced_grammars())
def test_derivations_rewrite_the_outermost_nonterminal(grammar):
    for word in list(oracle.sentences(grammar, 4)["S"])[:4]:
        run = runner_of(grammar).run(" ".join(word))
        for forms, pick in ((run.leftmost, min), (run.rightmost, max)):
            assert (forms[0], forms[-1]) == (("S",), word)
            for form, following in pairwise(forms):
                at = pick(n for n, symbol in enumerate(form) if symbol in grammar)
                assert following in [form[:at] + b + form[at + 1 :] for b in grammar[form[at]]]


def next_forms(grammar, form, pick):
    places = [n for n, symbol in enumerate(form) if symbol in grammar]
    places = [pick(places)] if pick and places else places
    return {form[:at] + body + form[at + 1 :] for at in places for body in grammar[form[at]]}


def forms_within_three_steps(grammar, pick):
    found = {("S",)}
    for _ in range(3):
        found = found.union(*(next_forms(grammar, form, pick) for form in found))
    return {form for form in found if len(form) < 6}


@settings(max_examples=40)
@given(strategies.reduced_grammars(3))
def test_a_form_has_a_derivation_of_each_kind_exactly_if_one_leads_to_it(grammar):
    runner = runner_of(grammar)
    reached = {pick: forms_within_three_steps(grammar, pick) for pick in (min, max)}
    for form in sorted(forms_within_three_steps(grammar, None))[:30]:
        run = runner.run(" ".join(form))
        assert run.second_leftmost != run.leftmost
        assert run.verdict.is_form or bool(run.second_leftmost) == run.verdict.ambiguous
        assert run.leftmost or form not in reached[min]
        assert run.rightmost or form not in reached[max]
        for forms, pick in ((run.leftmost, min), (run.second_leftmost, min), (run.rightmost, max)):
            if forms:
                assert (forms[0], forms[-1]) == (("S",), form)
                assert all(b in next_forms(grammar, a, pick) for a, b in pairwise(forms))


@pytest.mark.parametrize("method", [Method.LR0, Method.SLR1, Method.LALR1, Method.LR1])
def test_the_lr_run_of_the_book(method):
    run = runner_of(oracle.from_text("S -> B B; B -> a B | b")).run("b a b", method)
    assert [step.action if step.move is Move.REDUCE else step.move for step in run.steps] == [
        *("shift", "reduce B → b", "shift", "shift", "reduce B → b"),
        *("reduce B → a B", "reduce S → B B", "accept"),
    ]
    assert (run.steps[4].stack, run.steps[4].position) == (("$", "B", "a", "b"), 3)


def test_the_sentential_form_of_the_book():
    run = runner_of(oracle.from_text("S -> A B; A -> A a | b B; B -> a | S b")).run("b a S b")

    def text(phrase):
        return " ".join(token.name for token in run.verdict.tokens[phrase.start : phrase.end])

    assert run.verdict.is_form
    assert {text(phrase) for phrase in run.phrases} == {"a", "b a", "S b", "b a S b"}
    assert {text(phrase) for phrase in run.phrases if phrase.simple} == {"a", "S b"}
    assert text(run.handle) == "a"


def test_ll1_steps_name_their_cells_and_grow_the_tree():
    runner = runner_of(oracle.from_text("S -> a S | ε"))
    run, grammar = runner.run("a", Method.LL1), runner.grammar(Method.LL1)
    assert [s.action for s in run.steps] == ["expand S → a S", "match a", "expand S → ε", "accept"]
    cells = [step.cell and tuple(grammar.words(step.cell)) for step in run.steps]
    assert cells == [("S", "a"), None, ("S", "$end"), None]
    assert [(n.label, n.step) for n in run.trees[0]] == [("S", -1), ("a", 0), ("S", 0), ("ε", 2)]


@pytest.mark.parametrize(
    ("rules", "method"),
    [("S -> S a | b", Method.LL1), ("S -> A S a | c; A -> ε", Method.LR0)],
)
def test_a_parser_that_would_loop_says_so(rules, method):
    run = runner_of(oracle.from_text(rules)).run("b b" if method is Method.LL1 else "a", method)
    assert run.verdict.accepted is False
    assert run.steps[-1].move is Move.LOOP


@pytest.mark.parametrize("rules", ["S -> a S | a", "S -> S a | a", "S -> a T; T -> S | ε"])
def test_earley_takes_linear_work_on_either_recursion(rules):
    runner = runner_of(oracle.from_text(rules))
    assert runner.judge("a " * 3_000, budget=Budget(3_000 * 40, "a test")).accepted


@pytest.mark.parametrize("method", [None, Method.LL1, Method.LALR1])
def test_a_deep_tree_needs_no_recursion(method):
    run = runner_of(oracle.from_text("S -> ( S ) | x")).run("(" * 1_500 + "x" + ")" * 1_500, method)
    assert len(run.trees[0]) == 3 * 1_500 + 2
    assert run.leftmost is None
    assert max(len(step.stack) for step in run.steps) < 50


def test_a_spent_budget_gives_no_verdict():
    runner = runner_of(oracle.from_text("S -> S S | a"))
    verdict = runner.judge("a " * 100, budget=Budget(1_000, "a test"))
    assert (verdict.accepted, verdict.ambiguous) == (None, None)
