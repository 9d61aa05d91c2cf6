"""Check, explain and repair context-free grammars.

    >>> grammar = grammar_ls.loads("E -> E + id | id")
    >>> grammar.first("E")
    frozenset({'id'})

The names in `__all__` are the Python interface. Submodules are internal.
"""

TYPE_CHECKING = False  # Importing `typing` would take longer than all the rest of this file.
if TYPE_CHECKING:
    from grammar_ls.api.grammar import Grammar, GrammarError, load, loads

__version__ = "0.1.0"
__all__ = ["Grammar", "GrammarError", "__version__", "load", "loads"]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # Every command imports this file, so the interface is loaded when it is first used.
        if name not in __all__:
            raise AttributeError(f"module 'grammar_ls' has no attribute {name!r}")
        from grammar_ls.api import grammar

        return getattr(grammar, name)

    def __dir__() -> list[str]:
        return __all__
