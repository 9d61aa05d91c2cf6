"""Every transform's docstring ends with an example, and the example is true.

    Example, with `rule="S"`:
        S → a | a
    becomes
        S → a

The part from "with" on gives the arguments, if the transform needs any. They may use `working`,
`uses("A")`, and `rhs("a b")` for those items of the first rule.
"""

import inspect
import pkgutil
import re
from functools import partial
from importlib import import_module
from textwrap import dedent

import pytest

from grammar_ls import rewrite
from grammar_ls.rewrite.engine.safety import RewriteResult
from grammar_ls.rewrite.engine.uses import uses_of
from grammar_ls.rewrite.engine.working_grammar import WorkingGrammar
from tests.support.rewriting import text_after, working_grammar

EXAMPLE = re.compile(
    r"^Example(?:, with `(?P<arguments>.+)`)?:\n"
    r"(?P<before>(?:    .*\n)+)becomes\n(?P<after>(?:    .*\n)+)\Z",
    re.MULTILINE,
)
RESULTS = (WorkingGrammar, RewriteResult)


def transforms():
    """The public functions outside the engine that return a changed grammar."""
    for module in pkgutil.walk_packages(rewrite.__path__, f"{rewrite.__name__}."):
        for name, function in inspect.getmembers(import_module(module.name), inspect.isfunction):
            is_own = function.__module__ == module.name and not name.startswith("_")
            is_transform = function.__annotations__.get("return") in RESULTS
            if is_own and is_transform and ".engine." not in module.name:
                yield function


def result_of(transform, example, working):
    def rhs(words):
        wanted = words.split()
        alternatives = working.alternatives(working.original.names[0])
        runs = (one[at : at + len(wanted)] for one in alternatives for at in range(len(one)))
        return next(run for run in runs if [item.name for item in run] == wanted)

    names = {
        "rhs": rhs,
        "working": working,
        "transform": transform,
        "uses": partial(uses_of, working),
    }
    return eval(f"transform(working, {example['arguments'] or ''})", names)


def test_the_transforms_are_found():
    assert {"factor", "eliminate_at", "make_ll1"} <= {found.__name__ for found in transforms()}


@pytest.mark.parametrize("transform", list(transforms()))
def test_the_example_is_true(transform):
    example = EXAMPLE.search(f"{inspect.getdoc(transform)}\n")
    assert example, f"The docstring of {transform.__name__} does not end with an example."
    before = dedent(example["before"])
    working = working_grammar(before)
    result = result_of(transform, example, working)
    after = text_after(result.working if isinstance(result, RewriteResult) else result)
    assert after == dedent(example["after"])
