from tests.support.regular import LEFT_LINEAR, RIGHT_LINEAR

FILES = {
    "left.bnf": LEFT_LINEAR,
    "right.bnf": RIGHT_LINEAR,
    "more.bnf": LEFT_LINEAR + "Z → 1 1\n",
    "nest.bnf": "S → a S b | ε\n",
    "pairs.bnf": "S → a a S b b | a b | ε\n",
    "bad.ebnf": "s ::= ('a'\nt ::= 'b'*\n",
}


def test_equal(cli):
    result = cli("compare", "left.bnf", "right.bnf", "--format", "json", files=FILES)
    assert (result.status, result.json()) == (0, {"verdict": "equal"})


def test_a_difference_says_who_has_the_sentence(cli):
    result = cli("compare", "left.bnf", "more.bnf", "--format", "json", files=FILES)
    wanted = {"verdict": "different", "sentence": ["1", "1"], "only_in": "more.bnf"}
    assert (result.status, result.json()) == (1, wanted)
    text = cli("compare", "left.bnf", "more.bnf").out
    assert text.startswith(
        "Different: more.bnf has this sentence, and left.bnf does not.\n\n    1 1"
    )


def test_no_difference_is_not_called_equal(cli):
    result = cli("compare", "nest.bnf", "pairs.bnf", "--format", "json", files=FILES)
    assert (result.status, result.json()) == (0, {"verdict": "no-difference-found", "length": 50})


def test_a_broken_file_is_not_compared(cli):
    result = cli("compare", "left.bnf", "bad.ebnf", files=FILES)
    assert result.status == 2 and "bad.ebnf:1:" in result.err


def test_an_expression_stands_for_either_file(cli):
    assert cli("compare", "left.bnf", "--regex", "(01|10)+", files=FILES).out.startswith("Equal")
    result = cli("compare", "--regex", "a*b*", "nest.bnf", "--format", "json")
    assert result.json() == {"verdict": "different", "sentence": ["a"], "only_in": "a*b*"}
    result = cli("compare", "--regex", "(a + b)", "--regex", "a|b")
    assert result.status == 1 and "stands for a space" in result.out and "write `|`" in result.out


def test_an_automaton_reads_the_letters_of_a_grammars_word(cli):
    files = {"m.fa": "->*p -a-> q -b-> p", "g.bnf": "list → ab list | ε\n"}
    assert cli("compare", "m.fa", "g.bnf", files=files).out.startswith("Equal")


def test_what_cannot_be_compared(cli):
    for arguments, words in [
        (["left.bnf"], "two things"),
        (["left.bnf", "--regex", "("], "not a regular expression"),
        (["left.bnf", "--regex", "a(?=b)b"], "no automaton"),
    ]:
        result = cli("compare", *arguments, files=FILES)
        assert result.status == 2 and words in result.err
