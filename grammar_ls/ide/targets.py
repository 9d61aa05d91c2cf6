"""What a file is meant for, which decides what counts as a fault in it."""

from collections.abc import Iterable
from dataclasses import dataclass

from grammar_ls.analysis.methods import LR_METHODS, Method
from grammar_ls.syntax.notations import Tool
from grammar_ls.syntax.tree import SyntaxTree

GENERAL = "general"
TARGET_NAMES = (*(method.value for method in Method), GENERAL)


@dataclass(frozen=True)
class Targets:
    methods: tuple[Method, ...] = ()
    """Empty for the target `general`."""
    tool: Tool | None = None
    """The notation's own tool. It judges the file unless the user names a target."""

    @property
    def lr_methods(self) -> list[Method]:
        return [method for method in LR_METHODS if method in self.methods]

    @property
    def allows_direct_left_recursion(self) -> bool:
        """Whether the tool accepts direct left recursion, and no other kind."""
        return bool(self.tool and self.tool.allows_direct_left_recursion)

    @property
    def names(self) -> list[str]:
        return [method.value for method in self.methods] or [GENERAL]


def choose_targets(tree: SyntaxTree, *preferences: Iterable[str]) -> Targets:
    """The first of the preferences that names a target, else the notation's default."""
    for preference in (*preferences, [tree.tool_target]):
        if names := {name.lower() for name in preference}.intersection(TARGET_NAMES):
            return Targets(tuple(method for method in Method if method.value in names))
    if tree.wants_lr1:
        return Targets((Method.LR1,))
    return Targets(tuple(map(Method, tree.traits.default_targets)), tree.traits.tool)
