import re
from pathlib import Path

import pytest

from grammar_ls.ide.diagnostics.diagnostic import Code
from tests.support.editing import findings

PAGE = (Path(__file__).parents[2] / "docs" / "diagnostics.md").read_text("utf-8")


@pytest.mark.parametrize("code", list(Code))
def test_each_code_has_an_example_that_gives_it(code):
    example = re.search(rf"### `{code}`\n.*?```\n(.*?)```", PAGE, re.DOTALL)[1]
    assert findings(example, code)
