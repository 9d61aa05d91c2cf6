"""Each way of laying out rules in Markdown reads as the plain rules that it shows."""

import pytest

from grammar_ls.ide.actions.action import WithheldError
from grammar_ls.ide.actions.offers import actions_at
from grammar_ls.ide.in_place import document_edits
from grammar_ls.ide.navigation.rename import rename
from grammar_ls.ide.snapshot import Options, Snapshot
from grammar_ls.syntax.directives import set_directive
from grammar_ls.syntax.edits import applied
from grammar_ls.syntax.expressions import Choice, Literal, Name, Repeat, children
from grammar_ls.syntax.tree import ReadOptions


def document(text):
    return Snapshot(text, Options(ReadOptions(file_name="notes.md"), targets=("ll1",)))


def shown(node, names):
    """A body in one spelling, with a rule's name in capitals and any terminal bare."""
    if isinstance(node, Name):
        return node.name.upper() if node.name in names else node.name
    if isinstance(node, Literal):
        return node.text
    if isinstance(node, Repeat):
        return f"<{shown(node.item, names)}>{'?' if node.most else '*+'[node.least]}"
    parts = [shown(child, names) for child in children(node)]
    return (" | " if isinstance(node, Choice) else " ").join(parts) or "ε"


def rules(text):
    found = {}
    for grammar in document(text).grammars:
        assert not grammar.tree.errors
        for rule in grammar.tree.rules:
            found.setdefault(rule.name, []).append(shown(rule.body, grammar.tree.definitions))
    return {name: " | ".join(bodies) for name, bodies in found.items()}


SUMS = {"sum": "SUM + term2 | TERM", "term": "ATOM | go TERM", "atom": "id | ( SUM )"}
LAYOUTS = {
    "table": r"""
| Name | Definition |
| --- | --- |
| sum | `sum "+" term2 \| term` |
| term | `atom \| "go" term` |
| atom | `"id" \| "(" sum ")"` |
""",
    "table with remarks": r"""
| Rule | | Production | Meaning |
|---|---|---|---|
| *sum* | ::= | *sum* `+` term2 | an addition |
| | \| | *term* | just one |
| *term* | ::= | *atom* <br> `go` *term* | a jump |
| *atom* | ::= | `id` \| `(` *sum* `)` | the least |
""",
    "table of whole rules": r"""
| # | Rule |
|--|--|
| 1 | sum → sum + term2 \| term |
| 2 | term → atom \| go term |
| 3 | atom → id \| ( sum ) |
""",
    "list": """
- **sum** →
  - `sum + term2`
  - `term`
- **term** →
  - `atom`
  - `go term`
- **atom** →
  - `id`
  - `( sum )`
""",
    "nested list": """
- sum
    * sum + term2
    * term
- term
    * atom
    * go term
- atom
    * id
    * ( sum )
""",
    "rules as headings": """
## `sum -> sum + term2 | term` >> *left recursion*
## term -> atom | go term
## atom = id | ( sum )
""",
    "headings and lists": """
### sum
- sum `+` term2
- term

### term
- atom
- `go` term

### atom
- `id`
- `(` sum `)`
""",
    "headings and fences": """
## sum
```
sum "+" term2
| term
```
## term
Any jump may stand before it.
```
atom | "go" term
```
## atom
```
"id" | "(" sum ")"
```
""",
    "outline": """
```
sum
    sum + term2
    term
term
    atom
    go term
atom
    id
    ( sum )
```
""",
    "cases": r"""
$$
\begin{align}
[\text{sum}] &\to
\begin{cases}
  [\text{sum}] + \text{term2} \\
  [\text{term}]
\end{cases} \\
[\text{term}] &\to \begin{cases} \text{[atom]} \\ \text{go}\space[\text{term}] \\ \end{cases} \\
[\text{atom}] &\to \text{id} \mid ([\text{sum}])
\end{align}
$$
""",
    "own commands": r"""
$$
\newcommand{\nt}[1]{\langle #1 \rangle} \def\or{\ |\ }
\nt{sum} \to \nt{sum} + term2 \or \nt{term} \\
\nt{term} \to \nt{atom} \or go\ \nt{term} \\
\nt{atom} \to id \or ( \nt{sum} )
$$
""",
    "lines under a colon": """
*sum*:<br>
&emsp;*sum* `+` term2<br>
&emsp;*term*

*term*:<br>
&emsp;*atom*<br>
&emsp;`go` *term*

*atom*:<br>
&emsp;`id`<br>
&emsp;`(` *sum* `)`
""",
    "names above their arrows": """
sum
    : sum '+' term2
    | term ;

term
    : atom | 'go' term ;

atom
    : 'id' | '(' sum ')' ;
""",
    "prose between alternatives": """
sum ---> sum + term2

> This one adds up two of them.

\u200b\t| term

term ---> atom | go term
<!-- more to come -->
atom ---> id
<!-- and groups -->
  | ( sum )
""",
    "fence with rules on its marks": """
``` sum ::= sum "+" term2 | term
term ::= atom | "go" term
atom ::= "id" | "(" sum ")" ```

The end.
""",
    "HTML table": """
<table>
<tr><td>sum</td><td>::=</td><td>sum + term2 | term</td></tr>
<tr><td>term</td><td>::=</td><td>atom | go term</td></tr>
<tr><td>atom</td><td>::=</td><td>id | ( sum )</td></tr>
</table>
""",
    "tasks with remarks": """
- [x] sum -> sum + term2 | term *(left to right)*
- [ ] term -> atom | ~~stop~~ | go term
- [ ] <a name="least"></a>atom -> id | ( sum )
""",
    "one line": "sum -> sum + term2 | term<br>term -> atom | go term<br>atom -> id | ( sum )\n",
    "long code span": """
`sum -> sum + term2
      | term`

<code>term -> atom | go term</code>

**atom -> id | ( sum )**
""",
    "double brackets": """
<<sum>> -> <<sum>> + term2 | <<term>>
<<term>> -> <<atom>> | go <<term>>
<<atom>> -> id | (<<sum>>)
""",
    "a column of remarks": r"""
$$
\begin{array}{rcll}
sum & ::= & sum_1 + term2 & \text{an addition} \\
    & \mid & term \qquad (2) \\
term & ::= & atom \mid \textcolor{red}{go}\ term \quad \text{(a jump)} \\
atom & ::= & {\color{red}id} \mid \texttt{(} sum \texttt{)}
\end{array}
$$
""",
    "equations": r"""
$$
[\text{sum}] = \text{[sum], ``+'', term2 | [term];} \\
[\text{term}] = \text{[atom] | ``go", [term];} \\
[\text{atom}] = \text{``id'' | ``('', [sum], ``)'';}
$$
""",
    "rules behind a brace": r"""
$$
\left\{
\begin{array}{llll}
sum &\to sum + term2 \mid term & term &\to atom \mid go\ term \\
atom &\to id \mid ( sum )
\end{array}
\right.
$$
""",
    "the syntax package": r"""
\begin{grammar}
<sum> ::= <sum> `+' term2
\alt <term>

<term> ::= <atom> \alt `go' <term>

<atom> ::= `id' \alt `(' <sum> `)'
\end{grammar}
""",
    "a formula for GitHub": r"""
$$
\begin{align}
%% Sums
\text{sum} &\to
  \text{sum} + \text{term2} \mid \text{term}
\\ ------- \\
\text{term} &\to \begin{cases}
  \text{atom} \\ % the least
  % \text{stop} \\
  \text{go term}
\end{cases} \\
\text{atom} &\to \text{id} \mid ( \text{sum} )
\end{align}
$$
""",
    "headings and paragraphs": """
#### sum:
sum '+' term2 | term
#### term:
&emsp;atom<br>
&emsp;| 'go' term

#### atom:
'id' | '(' sum ')'
""",
    "a table on a slide": r"""
\begin{tabular}{lll}
\textit{sum} & $\rightarrow$ & \textit{sum} $+$ term2 \\ \pause
  & $|$ & \textit{term} \\
\textit{term} & $\rightarrow$ & \textit{atom} $\mid$ go \textit{term} \\
\textit{atom} & $\rightarrow$ & id $\mid$ ( \textit{sum} )
\end{tabular}
""",
    "after a legend": """
## Notation
```ebnf
a = b | c ;
```
## Rules
```ebnf
sum = sum "+" term2 | term ;
term = atom | "go" term ;
atom = "id" | "(" sum ")" ;
```
""",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_layout_reads_as_its_rules(layout):
    assert rules(LAYOUTS[layout]) == SUMS


@pytest.mark.parametrize("layout", LAYOUTS)
def test_rename_changes_only_the_name(layout):
    text = LAYOUTS[layout]
    [grammar] = document(text).grammars
    at = grammar.tree.definitions["atom"][0].name_span[0] + 1
    edits = rename(grammar.tree, at, "unit", grammar.options.reading)
    assert applied(text, document_edits(grammar, edits)) == text.replace("atom", "unit")


def without_left_recursion(text):
    [grammar] = document(text).grammars
    actions = actions_at(grammar, grammar.tree.rules[0].span)
    fix = next(action for action in actions if "left recursion" in action.title)
    return applied(text, document_edits(grammar, fix.edits()))


@pytest.mark.parametrize("layout", ["table", "list", "headings and lists", "outline", "cases"])
def test_a_new_rule_takes_the_layout(layout):
    fixed = without_left_recursion(LAYOUTS[layout])
    assert rules(fixed)["sum"].startswith("TERM ")
    assert fixed.count("|") == LAYOUTS[layout].count("|") or layout == "table"


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_setting_can_be_written(layout):
    text = LAYOUTS[layout]
    [grammar] = document(text).grammars
    edits = document_edits(grammar, set_directive(grammar.tree, "start", "term"))
    pinned = applied(text, edits)
    assert (document(pinned).analysis.start, rules(pinned)) == ("term", SUMS)


def test_a_long_rule_stays_in_its_bullet():
    words = [f"'{letter * 30}'" for letter in "abcd"]
    text = f"- top -> {words[0]} part {words[1]} | 'x' top\n- part -> {words[2]} {words[3]}\n"
    [grammar] = document(text).grammars
    actions = actions_at(grammar, grammar.tree.rules[1].name_span)
    inline = next(action for action in actions if action.title.startswith("Inline"))
    fixed = applied(text, document_edits(grammar, inline.edits()))
    assert fixed == f"- top -> {words[0]} {words[2]} {words[3]} {words[1]} | 'x' top\n"


@pytest.mark.parametrize("sign", ["@", "$@$"])
def test_a_fix_keeps_the_columns_of_a_formula(sign):
    to, bar, empty = (sign.replace("@", one) for one in (r"\to", r"\mid", r"\varepsilon"))
    kind = "array" if sign == "@" else "tabular"

    def table(*rows):
        return f"\\begin{{{kind}}}{{lcl}}\n" + " \\\\\n".join(rows) + f"\n\\end{{{kind}}}\n"

    fixed = without_left_recursion(table(rf"T & {to} & T * \textbf{{a}}", f"& {bar} & b"))
    assert fixed == table(
        f"T & {to} & b T'", rf"T' & {to} & * \textbf{{a}} T'", f"& {bar} & {empty}"
    )


def test_a_remark_at_the_end_of_a_rule_stays():
    fixed = without_left_recursion("$$\nlist \\to list\\ item \\mid go \\qquad (1)\n$$\n")
    assert r"list \to go\ list' \qquad (1) \\" in fixed


def test_a_bullet_never_stands_for_a_bar_in_brackets():
    [grammar] = document("sum:\n- atom '+' sum\n- 'n'\n\natom:\n- 'x'\n- 'y' 'z'\n").grammars
    actions = actions_at(grammar, grammar.tree.rules[1].name_span)
    inline = next(action for action in actions if action.title.startswith("Inline"))
    with pytest.raises(WithheldError):
        document_edits(grammar, inline.edits())


@pytest.mark.parametrize(
    "text",
    [
        r"$$P = \{ S \to aA, A \to bA \mid c \}$$",
        r"$$P: \begin{cases} S \to aA \\ A \to bA \mid c \end{cases}$$",
    ],
)
def test_a_set_of_productions(text):
    assert rules(text) == {"S": "a A", "A": "b A | c"}


def test_an_arrow_in_one_cell_is_a_terminal():
    text = "| a | b |\n|-|-|\n| fun | 'f' result |\n| result | -> type |\n| type | 'i' \\| fun |\n"
    assert rules(text)["result"] == "-> TYPE"


def test_a_fix_that_could_lose_a_remark_is_withheld():
    with pytest.raises(WithheldError, match="remarks"):
        without_left_recursion(LAYOUTS["table with remarks"])


@pytest.mark.parametrize(
    ("text", "body"),
    [
        ("<pre>\nfun ::= <b>fun</b> '<b>(</b>' <b>end</b> <b>do</b>\n</pre>\n", "fun ( end do"),
        ("*fun* ::= `a` `,` `-` `[` *fun*<sub>opt</sub>\n", "a , - [ <FUN>?"),
        ("_fun_ ::= `{` _fun_<sup>\\*</sup> **`;`**_?_\n", "{ <FUN>* <;>?"),
        ('fun ::= "\\==" | "\\*"\n', "== | *"),
        (r"$fun \to \\{ fun \\} \text{\\\{} \mid a\\_b$", "{ FUN } { | a_b"),
        ("1. `fun ::= a fun | b\n", "a FUN | b"),
        ("`fun ::= a fun | b` ==to check==\n", "a FUN | b"),
        (r"$fun \to \text{a} \mid \text{b} \text{fun}+$", "a | b <FUN>+"),
        ("fun ::= __a_b__ *\\<fun\\>* | <font color=red>c</font>\n", "a_b FUN | c"),
        ("fun **::=** a **|** b\n", "a | b"),
        (
            r"$fun \to a \begin{cases} b \\ c & \text{rare} \end{cases} \mid d\ fun$",
            "a b | c | d FUN",
        ),
    ],
)
def test_marks_inside_a_rule(text, body):
    assert rules(text) == {"fun": body}


@pytest.mark.parametrize(
    "text",
    [
        "# Contents\n- [Usage](#usage)\n- [Build](#build)\n# Usage\n- run\n# Build\n- make Usage\n",
        "| Option | Values |\n|-|-|\n| mode | a \\| b |\n| size | 1 \\| 2 |\n| kind | c \\| d |\n",
        "| | id | + |\n|-|-|-|\n| E | E → T R | |\n| R | | R → + T R |\n| T | T → id | |\n",
        "| | FIRST |\n|-|-|\n| a | `{ b, 'x' }` |\n| b | `{ c, 'y' }` |\n| c | `{ a, 'z' }` |\n",
        "```\nloop:\n  add r1, r2\n  jmp done\ndone:\n  pop r1\n  jmp loop\n```\n",
    ],
)
def test_other_tables_and_lists_are_no_rules(text):
    assert rules(text) == {}
