"""The error that users see."""


class GrammarError(Exception):
    """What was asked for cannot be done. The message is one line, and names the cause."""
