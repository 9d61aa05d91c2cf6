"""Grammars in Markdown and LaTeX are read, and edited, in place."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grammar_ls.ide.actions.action import WithheldError
from grammar_ls.ide.actions.offers import actions_at
from grammar_ls.ide.diagnostics.stages import all_diagnostics
from grammar_ls.ide.in_place import (
    document_diagnostics,
    document_edits,
    document_formatting,
)
from grammar_ls.ide.navigation.rename import rename
from grammar_ls.ide.snapshot import Options, Snapshot
from grammar_ls.syntax.directives import set_directive
from grammar_ls.syntax.edits import applied
from grammar_ls.syntax.reading import read
from grammar_ls.syntax.sameness import bodies
from grammar_ls.syntax.tree import ReadOptions

ABOVE, BELOW = "# Sums 😀\n\nNote: E is a sum.\n\n", "\nThe end.\n\n```python\nE = T + 1\n```\n"
RULES = ["E -> E + T | T", "T -> id | id ( E )"]


def each(form, rules):
    return "".join(form.replace("@", rule) + "\n" for rule in rules)


def formulas(rules):
    return [
        re.sub(r"\bid\b", r"\\text{id}", rule).replace("->", r"\to").replace("|", r"\mid")
        for rule in rules
    ]


FORMS = {
    "fence": lambda rules: f"```\n{each('@', rules)}```\n",
    "quoted fence": lambda rules: f"> ~~~bnf\n{each('> @', rules)}> ~~~\n",
    "fence in a list": lambda rules: f"1. Rules:\n   ```\n{each('   @', rules)}   ```\n",
    "two fences": lambda rules: each("```bnf\n@\n```\nMore.", rules),
    "pre": lambda rules: f"<pre>\n{each('@', rules).replace('>', '&gt;')}</pre>\n",
    "code spans": lambda rules: each("- `@`", rules),
    "formulas": lambda rules: each("- $@$", formulas(rules)),
    "aligned": lambda rules: (
        "$$\n\\begin{aligned}\n"
        + each(r"@ \\", formulas(rules)).replace(r"\to", r"&\to")
        + "\\end{aligned}\n$$\n"
    ),
}


def document(text):
    return Snapshot(text, Options(ReadOptions(file_name="notes.md"), targets=("ll1",)))


@pytest.mark.parametrize("form", FORMS)
def test_a_document_reads_as_its_plain_rules(form):
    [grammar] = document(ABOVE + FORMS[form](RULES) + BELOW).grammars
    assert "Note" not in grammar.text
    assert bodies(grammar.tree) == bodies(Snapshot(each("@", RULES)).tree)


@pytest.mark.parametrize("form", FORMS)
@settings(max_examples=2, deadline=None, derandomize=True)
@given(
    st.lists(st.sampled_from(["U -> id U | id", "V -> T | T"]), unique=True),
    st.sampled_from(["\n", "\r\n"]),
)
def test_no_edit_harms_prose(form, more, newline):
    rules = [RULES[0] + "".join(f" | {rule[0]}" for rule in more), RULES[1], *more]
    above, body, below = (s.replace("\n", newline) for s in (ABOVE, FORMS[form](rules), BELOW))
    whole = document(above + body + below)
    [grammar] = whole.grammars
    offered = [a for rule in grammar.tree.rules for a in actions_at(grammar, rule.span)]
    changes = [set_directive(grammar.tree, "target", "ll1")]
    for action in offered:
        try:
            changes += [] if action.disabled else [action.edits()]
        except WithheldError:
            continue
    assert len(changes) > 2
    for edits in changes:
        text = applied(whole.text, document_edits(grammar, edits))
        assert text.startswith(above)
        assert text.endswith(below)
        assert text.count("More.") == whole.text.count("More.")
        meant = grammar.with_text(applied(grammar.text, edits))
        assert bodies(document(text).tree) == bodies(meant.tree)


def test_new_rules_keep_the_prefix_and_spelling():
    whole = document("- $L \\to L \\text{id} \\mid x$\n")
    [grammar] = whole.grammars
    fix = next(a for a in actions_at(grammar, (3, 10)) if "left recursion" in a.title)
    text = applied(whole.text, document_edits(grammar, fix.edits()))
    assert text == "- $L \\to x L'$\n- $L' \\to \\text{id}\\ L' \\mid \\varepsilon$\n"


def test_rename_keeps_the_markup():
    whole = document("&lt;sum&gt; ::= **n** | **n** &lt;sum&gt;\n\nA sum is short.\n")
    [grammar] = whole.grammars
    edits = rename(grammar.tree, 5, "row", grammar.options.reading)
    text = applied(whole.text, document_edits(grammar, edits))
    assert text == "&lt;row&gt; ::= **n** | **n** &lt;row&gt;\n\nA sum is short.\n"


def test_formatting_stays_in_the_fence():
    text = "Some   prose.  \n\n\n> ```bnf\n> S -> a   S |  b\n> ```\n"
    assert applied(text, document_formatting(document(text))) == text.replace(
        "a   S |  b", "a S | b"
    )


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("# Title\n\nFile -> Open\n\n```\ntotal = price + 1\nprice = 2\n```\n", []),
        ("```\nS -> a S | b\n```\nor\n```\nS -> S a | b\n```\n", [["S"], ["S"]]),
        ("```yacc\n%%\nlist : list 'x' | 'x' ;\n```\n", [["list"]]),
        ("<!-- grammar-ls: block=skip -->\n```bnf\na ::= x\n```\n```bnf\nb ::= y\n```\n", [["b"]]),
        (
            "<!-- grammar-ls: blocks=separate -->\n```bnf\na ::= b\n```\n```bnf\nb ::= y\n```\n",
            [["a"], ["b"]],
        ),
    ],
)
def test_the_grammars_of_a_document(text, names):
    assert [list(grammar.tree.definitions) for grammar in document(text).grammars] == names


def test_prose_has_no_diagnostics():
    assert document_diagnostics(document(ABOVE + BELOW), all_diagnostics) == []


def test_an_example_may_use_a_rule_of_another():
    text = "```bnf\n<a> ::= <b> x\n<b> ::= y\n```\nor\n```bnf\n<a> ::= x <b> <c>\n```\n"
    found = document_diagnostics(document(text), all_diagnostics)
    assert [text[slice(*one.span)] for one in found if one.code == "undefined-symbol"] == ["<c>"]


def test_a_split_that_changes_an_answer_is_a_guess(cli):
    text = "```bnf\nS -> a T\nT -> b\n```\n\n```bnf\nS -> c T | d\n```\n"
    files = {"g.md": text, "pinned.md": "<!-- grammar-ls: blocks=separate -->\n" + text}
    found = cli("check", "g.md", "pinned.md", "--format", "json", files=files).json()
    assert [(d["file"], d["line"], d["code"]) for d in found] == [("g.md", 7, "notation-guess")]


def test_fix_writes_in_place(cli, tmp_path):
    text = "# Sums\n\nA list of `n`:\n\n> ```bnf\n> E -> E + n | n\n> ```\n\nThe end.\n"
    assert cli("fix", "g.md", "--apply", "ll1", "--write", files={"g.md": text}).status == 0
    fixed = text.replace("E + n | n", "n E'\n> E' -> + n E' | ε")
    assert (tmp_path / "g.md").read_text("utf-8") == fixed


def test_a_rule_goes_on_in_a_block_that_supplies_what_was_missing(cli):
    text = "```\ntop -> item rest\nrest -> , top\n```\n\nAlso:\n\n```\nrest -> ε\nitem -> x\n```\n"
    [result] = cli("analyze", "g.md", "--format", "json", files={"g.md": text}).json()
    assert (result["rules"], result["nullable"]) == (["top", "rest", "item"], ["rest"])


def test_a_list_of_parameters_is_no_grammar():
    text = (
        "* `low`: **{Int|Float}** the value that low must not fall below\n"
        "* `high`: **{Int|Float}** any value that is greater than low\n"
    )
    assert not read(text, ReadOptions(file_name="README.md")).rules


def unread(text):
    found = document_diagnostics(document(text), all_diagnostics)
    return [one.message.partition(" not read")[0] for one in found if " not read" in one.message]


NESTED = "LIST:\n  <ITEM>\n  <ITEM> <LIST>\n\nITEM:\n  <WORD>\n  ( <LIST> )\n\nWORD:\n  <LETTER>\n"


def test_rules_that_are_in_no_grammar_are_reported():
    assert list(document(NESTED).tree.definitions) == ["LIST", "ITEM", "WORD"]
    tasks = "-[x] a -> b | c\n-[x] b -> c a\n-[ ] c -> 'x' b\n"
    assert unread(tasks) == ["Lines 1, 2 and 3 were"]
    assert unread("s ::= t 'x'\n\nt ::= 'y'\n\ns t 'z'\n\nThat is s.\n") == ["Line 5 was"]
    assert unread("```bnf\ns = t | 'x'\n```\n\n-[x] t = 'y'\n") == ["Line 5 was"]


@pytest.mark.parametrize(
    "text",
    [
        f"```yaml\n{NESTED}```\n",
        f"<!--\n{NESTED}-->\n",
        f"<!-- grammar-ls: block=skip -->\n```\n{NESTED}```\n",
        "draft -> review\nreview -> done\nreview -> draft\n",
    ],
)
def test_other_lines_are_not_reported(text):
    assert unread(text) == []


def test_yacc_actions_do_not_hide_a_grammar():
    rules = "top : list { root = $1; } ;\nlist : list X { $1->add(); }\n | X { $$ = make(); } ;\n"
    tree = document(f"```\n{rules}```\n").tree
    assert (list(tree.definitions), tree.errors) == (["top", "list"], ())


def test_a_bar_as_code_is_the_bar_where_the_rules_have_no_other():
    rules = "S -> A `|` B\n\nA -> a `|` a A\n\nB -> b `|` b B\n"
    assert [len(rule.body.alternatives) for rule in document(rules).tree.rules] == [2, 2, 2]
    lone = "S -> A `|` B\n\nA -> a | a A\n\nB -> b | b B\n"
    assert [len(rule.body.alternatives) for rule in document(lone).tree.rules] == [1, 2, 2]
