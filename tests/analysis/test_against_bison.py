"""States, conflicts and precedence, beside Bison's own report."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grammar_ls.analysis.lr.conflicts import count_conflicts
from grammar_ls.analysis.methods import Method
from tests.support import oracle
from tests.support.editing import snapshot_of
from tests.support.strategies import TERMINALS, grammars

pytestmark = pytest.mark.skipif(not shutil.which("bison"), reason="needs bison")


@st.composite
def yacc_files(draw):
    grammar = draw(grammars().filter(oracle.reduced))
    ranked = draw(st.lists(st.sampled_from(TERMINALS), unique=True, min_size=1))
    kinds = st.sampled_from(["\n%left", "\n%right", "\n%nonassoc", "\n%precedence", ""])
    text = "%token a b c d\n%left LOWEST" + "".join(f"{draw(kinds)} {t}" for t in ranked) + "\n%%\n"
    actions = st.sampled_from(["", "", "", "", "", " { f(); }"])
    marks = st.sampled_from(["", "", "", *(f" %prec {t}" for t in [*ranked, "LOWEST"])])
    for head, bodies in grammar.items():
        written = ["".join(f"{draw(actions)} {s}" for s in body) + draw(marks) for body in bodies]
        text += f"{head}:{' |'.join(written)} ;\n"
    return text


def bison_counts(text, keep_unreachable):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "g.y").write_text(text)
        keep = f"-Dlr.keep-unreachable-state={str(keep_unreachable).lower()}"
        # Only the report is wanted, and it is written before m4 runs.
        env = os.environ | {"LC_ALL": "C", "M4": shutil.which("true")}
        subprocess.run(["bison", "-v", keep, "g.y"], cwd=folder, env=env, capture_output=True)
        report = Path(folder, "g.output").read_text()
    return (
        len(re.findall(r"^State \d+$", report, re.MULTILINE)) - 1,
        sum(map(int, re.findall(r"(\d+) shift/reduce", report))),
        sum(map(int, re.findall(r"(\d+) reduce/reduce", report))),
    )


@settings(max_examples=200)
@given(yacc_files())
def test_lalr_counts_equal_bisons(text):
    analysis = snapshot_of(text, "g.y").analysis
    assert analysis.lr_counts(Method.LALR1) == bison_counts(text, keep_unreachable=True)
    table = analysis.lr.table(Method.LALR1)
    entered = analysis.lr.entered(table, table.conflicting_states)
    assert count_conflicts(table, entered)[1:] == bison_counts(text, keep_unreachable=False)[1:]
