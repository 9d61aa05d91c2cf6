"""Which blocks are rules, which of them form one grammar, and what the audit reports."""

import pytest

from grammar_ls.ide.snapshot import Options, Snapshot
from grammar_ls.syntax.tree import ReadOptions


def document(text):
    return Snapshot(text, Options(ReadOptions(file_name="notes.md")))


def fences(*blocks):
    return "\nText.\n\n".join(f"```\n{block}\n```\n" for block in blocks)


def heads(text):
    return [" ".join(rule.name for rule in one.tree.rules) for one in document(text).grammars]


SUMS = "E -> E + T | T\nT -> id"
CHAIN = "\n".join(f"<r{n}> ::= 'a' <r{n + 1}>" for n in range(10))


@pytest.mark.parametrize(
    "working",
    [
        "E -> E + T -> T + T -> id + T",
        "E -> E + T\n  -> T + T\n  -> id + T",
        "E -> . E + T\nE -> . T\nT -> . id",
        "E -> { id }\nT -> { id }",
    ],
)
def test_the_working_of_an_exercise_is_no_grammar(working):
    assert heads(fences(SUMS, working)) == ["E T"]


@pytest.mark.parametrize(
    ("blocks", "expected"),
    [
        (
            [
                "top -> call | top call\ncall -> name '(' ')'",
                "unit ::= name arguments",
                "call ::= unit\narguments ::= call*",
            ],
            ["top call", "unit call arguments"],
        ),
        (["sum -> sum + n | n", "%%\nlist : list X | X ;"], ["sum", "list"]),
        (["s : A s B\n  | A B", "s : s A\n  | B"], ["s", "s"]),
        (
            ["top ::= stmt*\nstmt ::= 'go' name", "stmt ::= 'stop'", "name ::= 'x'"],
            ["top stmt stmt name"],
        ),
        (
            [
                "top ::= end | stmt\nstmt ::= 'a' | sum\nend ::= 'z'",
                "sum ::= term '+' stmt\nstmt ::= 'b' | 'c'\nterm ::= end | part\npart ::= 'p'",
            ],
            ["top stmt end sum stmt term part"],
        ),
        (
            ["top ::= go | name\ngo ::= 'go' top", "go ::= 'to' top", "name ::= top 'x'"],
            ["top go name", "go"],
        ),
        (
            ["top -> list", "list -> item list\n     -> ε", "item -> id = value", "value -> n"],
            ["top list item value"],
        ),
    ],
    ids=["versions", "yacc", "colons", "productions", "restated", "old version", "repeated arrow"],
)
def test_blocks_are_joined_or_kept_apart(blocks, expected):
    assert heads(fences(*blocks)) == expected


def test_a_longer_copy_is_a_second_version():
    assert len(heads(fences(CHAIN, f"{CHAIN}\n<r10> ::= 'b'"))) == 2


def test_a_heading_above_whole_rules_is_no_head():
    sections = {
        "top": "file = stmt*\ntop = file",
        "stmt": "go = 'go' expr\nstmt = go | top",
        "expr": "atom = 'x' | stmt\nexpr = atom '+' atom",
    }
    text = "".join(f"## {title}\n```\n{rules}\n```\n" for title, rules in sections.items())
    assert heads(text) == ["file top go stmt atom expr"]


@pytest.mark.parametrize(
    "text",
    [
        "| From | To |\n|-|-|\n| A | B and C |\n| A | C too |\n| B | C too |\n| C | A and B |\n",
        "$$\n\\frac{1}{2} \\\\\n\\langle e \\rangle \\to \\langle e \\rangle \\mid v\n$$\n",
        "- `<name>` : Selects all <name> files\n",
        "$$\nx = y + 1 \\\\\ny = |z| \\\\\nz = x y\n$$\n",
    ],
)
def test_other_text_is_no_grammar(text):
    assert (heads(text), document(text).unread_heads) == ([], [])


@pytest.mark.parametrize(
    ("rest", "reported"),
    [
        ("Here `digit ::= [0-9]` as usual.", ["digit ::="]),
        ("| Token | Note |\n|-|-|\n| digit ::= [0-9] | ASCII |", ["digit ::="]),
        ("```\n  | number '.' number\n```", ["| number '.' number"]),
        ("Here `other ::= [0-9]` is not used.", []),
        ("```python\ndigit = 3\n```", []),
    ],
)
def test_a_missing_rule_is_reported_wherever_it_stands(rest, reported):
    text = f"```bnf\nnumber ::= digit+\n```\n\nText.\n\n{rest}\n"
    assert [text[slice(*span)].strip() for span in document(text).unread_heads] == reported
