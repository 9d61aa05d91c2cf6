"""Bounds on what is read. docs/limits.md lists them beside the work budgets."""

MAX_FILE_SIZE = 4_000_000
"""Bytes on disk, or characters in an editor."""

MAX_NESTING = 50
"""Brackets and operators inside one another. Readers enforce it, so tree walks may recurse."""

MAX_REPEAT_COUNT = 5_000
MAX_ALTERNATIVE_LENGTH = 5_000
MAX_ALTERNATIVES = 150_000

MAX_DISTINCT_SYMBOLS = 50_000
"""Every symbol has bit sets over all terminals, so memory grows with the square of this."""
