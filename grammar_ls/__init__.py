"""A language server and command line for people who write grammars.

The supported interfaces are the command line and the protocol. Submodules are internal.
"""

__version__ = "0.1.0"
__all__ = ["__version__"]
