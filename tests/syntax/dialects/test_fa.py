"""Each way to write an automaton is read as the automaton that it means."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grammar_ls.syntax.reading import read
from grammar_ls.syntax.tree import ReadOptions


def tree_of(text):
    return read(text, ReadOptions(file_name="m.fa"))


def meaning(text):
    """The start states, the moves and the accepting states, in a short form."""
    tree = tree_of(text)
    assert [error.message for error in tree.errors] == []
    written = tree.automaton
    moves = (f"{a.name} {on.text if on else 'ε'} {b.name}" for a, on, b in written.moves)
    starts, finals = ({state.name for state in some} for some in (written.starts, written.finals))
    return " ; ".join(", ".join(sorted(part)) for part in (starts, set(moves), finals))


MOVES = "δ(p,a)={p,q}\nδ(p,b)=p\nδ(q,b)=r\n"
SAME = [
    "start: p\nfinal: r\n" + MOVES,
    MOVES + "Start state = p; Accepting states = {r}",
    "start p\naccept r\n" + MOVES,
    "p is the start state, and r is a final state.\n" + MOVES,
    "The initial state is p\nThe set of final states is {r}\nTransitions:\n" + MOVES,
    "初态：p\n终态：r\nf（p，a）＝｛p，q｝；f（p，b）＝p；f（q，b）＝r。",
    "初态为p，终态集为{r}\nf(p,a)={p,q}  f(p,b)={p}  f(q,a)=Φ  f(q,b)={r}",
    "p为初态，r为终态\nmove(p, a) = p, q\nmove(p, b) = p, move(q, b) = r, move(r, a) = {}",
    "M = ({p,q,r}, {a,b}, δ, p, {r})\n" + MOVES,
    "NFA M=({p,q,r},{a,b},f,{p},{r})，其中f定义为：\n" + MOVES.replace("δ", "f"),
    "M = (Q, Σ, δ, q0, F), where\nQ = {p, q, r}\nΣ = {a, b}\nq0 = p\nF = {r}\nδ: Q × Σ → 2^Q\n"
    + MOVES,
    "M=(K,∑,f,S,Z)\n其中K={p,q,r}，∑={a,b}，S={p}，Z={r}\n" + MOVES.replace("δ", "f"),
    "M=(S,Σ,δ,s0,F)\nS={p,q,r}\ns0=p\nF={r}\n" + MOVES,
    "S={p,q,r}\ns0=p\nF={r}\n" + MOVES,
    "S=p\nZ={r}\n" + MOVES,
    "A = ⟨Q, Σ, p, {r}, δ⟩ with δ given by:\n" + MOVES,
    "(Σ, Q, p, δ, r)\nΣ = {a, b}\n" + MOVES,
    "M = (\n {p,q,r},\n {a,b},\n {(p,a,p), (p,a,q),\n  (p,b,p), (q,b,r)},\n p,\n {r}\n)",
    "M = (K, Σ, Δ, p, {r})\nΔ = {((p,a),p), ((p,a),q),\n ((p,b),p), ((q,b),r)\n}",
    "start: p\nfinal: r\n(1) \\delta(p,a) -> p\n(2) \\delta(p,a) -> q\n3. (p,b) → p\n4) (q,b) → r",
    "start: p\nfinal: r\nδ(p,a) = δ(p,b) = p\nδ(p,a) = q  # a guess\nδ(q,b) = r // done",
    "start: p, final: r\np -a,b-> p\np --a--> q, q —b→ r",
    "-> p -a-> q -b-> *r\np-a|b->p",
    "start: p\nfinal: r\np, a -> p, q\np b -> p\nq,b → r",
    "start: p\nfinal: r\np -> p : a, b\np -> q on a\nq -> r : b",
    "start: p\nfinal: r\np a p\np a q\np b p\nq b r",
    "start: p\nfinal: r\np,a,p\np, a, q\np,b,p\nq,b,r",
    "      a      b\n->p  {p,q}  {p}\n  q   ∅     {r}\n *r   ∅      ∅",
    "δ a b\n→ p p,q p\nq - r\nr* - -",
    "     a    b\n->p  p,q  p\n  q       r\n *r",
    "\ta\tb\n->p\tp, q\tp\nq\t\tr\n*r\t\t",
    "| State | a | b |\n|---|---|---|\n| →p | {p, q} | p |\n| q | | r |\n| *r | | |",
    "|  |  | a | b |\n| -> | p | p q | p |\n| | q | | r |\n| * | r | | |",
    "  δ || a | b\n=====++===+==\n->p || p,q | p\n  q || | r\n *r || |",
    "state \\ input | a b\n--------------+----\n->p | {p,q} p\nq | - r\n*r | - -",
    "┌──┬──┬──┐\n│状态│a│b│\n├──┼──┼──┤\n│⇒p│p，q│p│\n│q│Φ│r│\n│＊r│Φ│Φ│\n└──┴──┴──┘",
    "状态\\符号  a  b\n-p  p,q  p\nq  /  r\n+r  /  /",
    "状态 a b 终态\n=>p p,q p 0\nq ∅ r 0\nr ∅ ∅ 1",
    "-> p\n* r\np\t--(a,b)-->\tp\np -[a]-> q\nq - b -> r",
    "给定NFA＝（{p,q,r},{a,b},M,{p},{r}），其中：M(p,a)={p,q}，M(p,b)={p}，M(q,a)=φ，M(q,b)={r}",
    "1. Q = {p, q, r},\n2. δ is described as\n  a b\np p,q p\nq - r\nr - -\n"
    "3. p is the start state, and\n4. F = {r}.",
    "I Ia Ib\n->p p,q p\nq - r\n*r - -",
    ",a,b\n->p,{p,q},p\nq,,r\n*r,,",
    "M = ({p,q,r}, {a,b}, δ, p, {r})\n\n   a    b\np  p,q  p\nq  -    r\nr  -    -",
    "start: p\nfinal: r\nf a b\np p,q p\nq - r\nr - -",
]


@pytest.mark.parametrize("text", SAME)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_one_automaton_in_many_forms(text, newline):
    text = "\ufeff" * (newline != "\n") + text.replace("\n", newline)
    assert meaning(text) == "p ; p a p, p a q, p b p, q b r ; r"
    assert tree_of(text).guesses == ()


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("start: 1 2\nfinal: 2 and 3\n1 -ε-> 2\nδ(2,λ)=3", "1, 2 ; 1 ε 2, 2 ε 3 ; 2, 3"),
        ("   0  eps\n->*A  B  -\n*->B  -  A", "A, B ; A 0 B, B ε A ; A, B"),
        ("  0 1\n->0 0 1\n*1 1 0", "0 ; 0 0 0, 0 1 1, 1 0 1, 1 1 0 ; 1"),
        ("start: 0\nfinal: 1\n  0 1\n0 0 1\n1 1 0", "0 ; 0 0 0, 0 1 1, 1 0 1, 1 1 0 ; 1"),
        ("start: 0\nfinal: 1\n0 1 1\n1 0 0", "0 ; 0 1 1, 1 0 0 ; 1"),
        ("start: 0\nfinal: 2\n0-1->2", "0 ; 0 1 2 ; 2"),
        ("DFA M=({S,Q},{a},f,S,{Q})\nf(S,a)=Q", "S ; S a Q ; Q"),
        ("M=({q0,F},{a},δ,q0,F)\nδ(q0,a)=F", "q0 ; q0 a F ; F"),
        ("start: q₀\nfinal: q1\nδ(q0,a)=q₁", "q₀ ; q₀ a q1 ; q1"),
        ("start: start\nfinal: accept\nstart -x-> accept", "start ; start x accept ; accept"),
        ("  x\n->start end\n*end end", "start ; end x end, start x end ; end"),
        ("初态：偶\n终态：奇\nf(偶,1)=奇", "偶 ; 偶 1 奇 ; 奇"),
        (
            "->p -0-2-> *q\nq -[x-y],letter-> q",
            "p ; p 0 q, p 1 q, p 2 q, q letter q, q x q, q y q ; q",
        ),
        ("->p -+,'-'-> *q\nδ(p,#)=q\nδ(p, ',')=q", "p ; p # q, p + q, p , q, p - q ; q"),
        ("    +  -  .\n->p  q  q  -\n*q  -  -  q", "p ; p + q, p - q, q . q ; q"),
        ("  a\n->{0,1} {1,2}\n*{2,1} ∅\n∅ ∅", "{0,1} ; {0,1} a {1,2} ; {1,2}"),
        ("start: {0}\nfinal: {{0,1}}\nδ({0},a)={0,1}", "{0} ; {0} a {0,1} ; {0,1}"),
        ("start: [p]\nfinal: [p,q]\nδ([p],a)=[p, q]", "[p] ; [p] a [p,q] ; [p,q]"),
        ("letter | digit\n->p | q |\n*q | | q", "p ; p letter q, q digit q ; q"),
        ("start: p\nfinal: {}", "p ;  ; "),
    ],
)
def test_states_and_symbols(text, wanted):
    assert meaning(text) == wanted


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("final: r\n" + MOVES, "r", "no start state"),
        ("start: p\n" + MOVES, "p", "no accepting state"),
        ("M = (Q, Σ, δ, p, F)\n" + MOVES, "p", "no accepting state"),
        ("p -> q", "->", "no symbol"),
        ("δ(p,a) q", "q", "`=`"),
        ("δ(p,a) = {p,q", "{", "not closed"),
        ("δ(p,a) = q r", "r", "not expected"),
        ("p -0,1,...,9-> q", ".", "range"),
        ("p -9-0-> q", "9-0", "lower"),
        ("δ(p,a)=q\ng(p,a)=0", "g", "only one automaton"),
        ("M = (Q, Σ, p, F)", "(", "five parts"),
        ("start: 1\nfinal: 2\n1 -a-> 3\nso is 3 final too", "so is 3 final too", "not a move"),
        ("δ(p,a) = (q,b,R)", "(", "name of a state"),
        ("X = {p}", "X", "not clear"),
        (MOVES + "and r accepts too", "and r accepts too", "not a move"),
        ("  a b\n->p p q\n*q q p p", "*q q p p", "more cells"),
        ("  a b\n->p p q\n*q q", "*q q", "too few cells"),
        ("  a b\n->p p q\n*q q p?", "?", "not expected"),
    ],
)
def test_errors(text, place, words):
    tree = tree_of(text)
    assert [(tree.source(e.span), words in e.message) for e in tree.errors] == [(place, True)]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Exercise 1\n  a b\n->1 1 2\n*2 2 1", "title"),
        ("My first automaton\nby a student\nstart: p\nfinal: r\n" + MOVES, "title"),
        ("  a b\n=>S S T 0\nT T S 1", "last column"),
        ("STATE   INPUT SYMBOL\n        0      1\n->0     {0,1}  {0}\n*1  -  -", "title"),
        ("X a b\n->p p q\n*q q p", "title of the states"),
        ("例3.6 设有DFA M=({1,2},{a},f,1,{2})，其状态图略\nf(1,a)=2", "title"),
        ("Consider M = (Q, Σ, δ, p, {r}), which guesses.\n" + MOVES, "title"),
        ("NFA for the strings that end in ab\nstart: p\nfinal: r\n" + MOVES, "title"),
        ("->p -a-> q -e-> *r", "ε-move"),
        (">gene 1\nACGTACGTACGT\n", "FASTA"),
    ],
)
def test_a_doubt_is_told(text, words):
    tree = tree_of(text)
    assert not tree.errors and {words in guess.message for guess in tree.guesses} == {True}


@pytest.mark.parametrize("text", [SAME[0], "start: p\np -a-> q\nfinal: q\n"])
def test_plain_moves_need_no_suffix(text):
    assert read(text).notation == "fa"


def test_states_that_are_not_listed_are_in_the_order_of_their_numbers():
    assert tree_of("->X -a-> 10 -a-> 9 -a-> *Y").automaton.states == ["X", "9", "10", "Y"]


def test_a_grammar_is_read_as_one_whatever_its_name():
    assert tree_of("S -> a S | b\n").notation == "textbook"


MARKS = [*"(){}[]<>|*+,;:=#'\"-→∅ε \t\n\r", "", "->", "zz", " zz ", "\nzz\n", ",zz"]


@settings(max_examples=400)
@given(
    st.sampled_from(SAME),
    st.lists(st.tuples(st.integers(0, 200), st.integers(0, 3), st.sampled_from(MARKS)), max_size=4),
)
def test_a_damaged_file_is_read_and_its_places_are_right(text, edits):
    for place, length, mark in edits:
        at = place % len(text)
        text = text[:at] + mark + text[at + length :]
    tree = tree_of(text)
    spans = [*tree.comments, *(found.span for found in (*tree.errors, *tree.guesses))]
    assert all(0 <= start <= end <= len(text) for start, end in spans)
    assert all(tree.source(name.span) == name.spelling for name in tree.mentions)
    assert {name.name for name in tree.mentions} == tree.definitions.keys() or tree.notation != "fa"


@pytest.mark.parametrize("text", [text for text in SAME if "#" not in text])
def test_no_added_word_is_dropped_in_silence(text):
    for at in (at for at, mark in enumerate(text + "\n") if mark in " \n"):
        tree = tree_of(f"{text[:at]} zz {text[at:]}")
        written = tree.automaton
        symbols = [
            *written.alphabet,
            *written.columns,
            *(m.symbol for m in written.moves if m.symbol),
        ]
        is_used = "zz" in tree.definitions or any(symbol.text == "zz" for symbol in symbols)
        assert is_used or tree.errors or tree.guesses, tree.text
