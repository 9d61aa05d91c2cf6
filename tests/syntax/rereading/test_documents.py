import pytest

from grammar_ls.syntax.embedding.uncovering import uncover
from grammar_ls.syntax.rereading.documents import uncover_again
from grammar_ls.syntax.tree import ReadOptions

OPTIONS = ReadOptions(file_name="notes.md")
PROSE = "Some words about the language.\n" * 100
NOTES = f"""# Notes

{PROSE}
```bnf
S -> A b
A -> a | c
```

First words.

```bnf
S -> B B
B -> x
```

{PROSE}
<!-- grammar-ls: start=E -->

- `E` → `E` + **T** | **T**
- **T** → id | ( `E` )

Last words.
"""


def everything(grammars):
    return [(one.document, one.text, one.blocks, one.rows) for one in grammars]


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("A b", "A b b"),
        ("a | c\n", "a\n  | c\n\nC -> d\n"),
        ("B -> x\n", ""),
        ("# Notes", "# More notes"),
        ("First words.", "First\nof all."),
        ("→ id", "→ **id** | num"),
        ("words.\n", "words!\n"),
    ],
)
def test_an_edit_in_a_block_or_in_prose_gives_what_uncovering_all_gives(old, new, newline):
    before, after = (text.replace("\n", newline) for text in (NOTES, NOTES.replace(old, new, 1)))
    provisional = uncover_again(uncover(before, OPTIONS), after)
    assert everything(provisional) == everything(uncover(after, OPTIONS))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("A b\n", "A b\n```\n"),
        ("```bnf", "```c"),
        ("First words.", "```bnf"),
        ("First words.", "X ::= y | z"),
        ("start=E", "start=T"),
    ],
)
def test_an_edit_that_changes_the_blocks_is_in_doubt(old, new):
    assert uncover_again(uncover(NOTES, OPTIONS), NOTES.replace(old, new, 1)) is None
