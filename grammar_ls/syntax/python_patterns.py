"""Python's own reading of a regular expression, which matches nothing.

Only a private module of `re` gives it. Lark takes a pattern's widths from the same one.
"""

import warnings
from importlib import import_module
from typing import Any

_PARSER = import_module("re._parser")

UNBOUNDED: int = _PARSER.MAXREPEAT
"""The upper count of `*` and `+`."""


def parsed(regex: str, flags: int = 0) -> Any:
    """The pattern as pairs of an operator and its operands. Raises what `re.compile` does."""
    with warnings.catch_warnings(action="ignore"):
        return _PARSER.parse(regex, flags)
