"""Bounds on what is read. docs/limits.md lists them beside the work budgets."""

MAX_FILE_SIZE = 8_000_000
"""Bytes on disk, or characters in an editor."""

MAX_NESTING = 50
"""Brackets and operators inside one another. Readers enforce it, so tree walks may recurse."""

MAX_REPEAT_COUNT = 5_000
