"""Conversion keeps the language, and the tools take what it writes."""

import shutil
import subprocess
from itertools import product

import lark
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grammar_ls.conversion.convert import convert
from grammar_ls.ide.diagnostics.nullable_repetitions import nullable_repetitions
from grammar_ls.ide.snapshot import Options, Snapshot
from grammar_ls.syntax.notations import GRAMMAR_NOTATIONS, Notation
from grammar_ls.syntax.reading import read
from tests.conversion.texts import texts_of
from tests.support import oracle
from tests.support.strategies import ebnf_grammars

LONGEST = 3


def converted(text, notation):
    """The text in the notation, checked to read back cleanly with no help from a file name."""
    result = convert(read(text), notation)
    tree = read(result.text)
    assert (tree.notation, tree.errors) == (notation, ()), result.text
    assert not [warning for warning in result.warnings if "something else" in warning], result.text
    return result


@settings(max_examples=5)
@given(ebnf_grammars())
def test_every_pair_of_notations_keeps_the_language(drawn):
    text, plain = drawn
    wanted = {"".join(sentence) for sentence in oracle.sentences(plain, LONGEST)["S"]}
    for first in GRAMMAR_NOTATIONS:
        between = converted(text, first).text
        for second in GRAMMAR_NOTATIONS:
            final = converted(between, second).text
            assert texts_of(read(final), "abc", LONGEST) == wanted, f"{between}\n{final}"


AWKWARD = "aA'\"\\]-^|\n é*/;#"


@st.composite
def awkward_grammars(draw, with_tokens=False):
    """ABNF with counts, classes, both kinds of string, and names and characters that clash."""
    names = ["top", *draw(st.lists(st.sampled_from(NAMES), max_size=2, unique=True))]
    alphabet = "".join(
        draw(st.lists(st.sampled_from(AWKWARD), min_size=2, max_size=3, unique=True))
    )
    codes = st.sampled_from([f"{ord(letter):X}" for letter in alphabet])
    atoms = st.one_of(
        st.lists(codes, min_size=1, max_size=2).map(lambda some: "%x" + ".".join(some)),
        codes.map(lambda code: f"%x{code}-{int(code, 16) + 2:X}"),
        st.sampled_from([*names, '"a"', '"aA"', '""']),
    )

    def choices(items):
        sequences = st.lists(items, min_size=1, max_size=2).map(" ".join)
        return st.lists(sequences, min_size=1, max_size=3).map(" / ".join)

    def grown(items):
        counts = st.sampled_from(["", "", "*", "1*", "2", "2*", "*2", "1*3", "0"])
        return st.builds("{}({})".format, counts, choices(items))

    bodies = choices(st.recursive(atoms, grown, max_leaves=4))
    rules = "".join(f"{name} = {draw(bodies)}\n" for name in names)
    tokens = ",".join(name for name in names if with_tokens and draw(st.booleans()))
    return f"; grammar-ls: notation=abnf start=top tokens={tokens}\n{rules}", alphabet


NAMES = ["root", "start", "error", "EOF", "grammar", "a", "empty", "top-list", "top-opt", "digit"]


@settings(max_examples=30)
@given(awkward_grammars(with_tokens=True))
def test_awkward_characters_counts_and_names_keep_the_language(drawn):
    text, alphabet = drawn
    wanted = texts_of(read(text), alphabet + "aA", LONGEST)
    for notation in GRAMMAR_NOTATIONS:
        result = converted(text, notation)
        if notation is Notation.LARK:
            lark.Lark(result.text)
        if not any("stands in" in text or "only comments" in text for text in result.warnings):
            assert texts_of(read(result.text), alphabet + "aA", LONGEST) == wanted, result.text


@settings(max_examples=25)
@given(awkward_grammars())
def test_lark_accepts_just_the_texts_of_the_source(drawn):
    text, alphabet = drawn
    wanted = texts_of(read(text), alphabet, 2)
    parser = lark.Lark(converted(text, Notation.LARK).text, ambiguity="forest")

    def accepts(sample):
        try:
            parser.parse(sample)
        except lark.UnexpectedInput:
            return False
        return True

    samples = ("".join(letters) for size in range(3) for letters in product(alphabet, repeat=size))
    assert set(filter(accepts, samples)) == wanted


@settings(max_examples=30)
@given(awkward_grammars())
def test_no_loop_for_a_top_down_tool_can_go_round_empty(drawn):
    for notation in (Notation.GBNF, Notation.ANTLR):
        result = Snapshot(converted(drawn[0], notation).text, Options())
        assert not list(nullable_repetitions(result)), result.text


@pytest.mark.skipif(not shutil.which("bison"), reason="needs Bison")
@settings(max_examples=25)
@given(drawn=awkward_grammars())
def test_bison_accepts_the_yacc(tmp_path_factory, drawn):
    path = tmp_path_factory.mktemp("yacc") / "converted.y"
    path.write_text(converted(drawn[0] + 'top =/ "x"\n', Notation.YACC).text, "utf-8")
    ran = subprocess.run(["bison", "-fsyntax-only", path], capture_output=True, cwd=path.parent)
    assert ran.returncode == 0, ran.stderr.decode()
