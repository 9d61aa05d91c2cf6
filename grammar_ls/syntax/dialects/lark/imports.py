"""What Lark's `%import` brings in: rules from its standard library, or from files nearby."""

import re
from dataclasses import dataclass, replace

from grammar_ls.base.graphs import reachable
from grammar_ls.syntax.dialects.shared.imports import (
    ImportedFiles,
    first_error_of,
    import_error,
    without_spans,
)
from grammar_ls.syntax.expressions import (
    NOWHERE,
    Expression,
    Name,
    Pattern,
    Span,
    mapped_inside,
    names_in,
)
from grammar_ls.syntax.tree import ReadError, Rule, SyntaxTree

# The languages of Lark's terminals of these names, written so that none needs a lookbehind.
# Lark joins patterns as text, so a bar must stand in brackets.
_BUILT_IN = {
    "common": r"""
DIGIT: /[0-9]/
HEXDIGIT: /[0-9A-Fa-f]/
INT: /[0-9]+/
SIGNED_INT: /[+-]?[0-9]+/
DECIMAL: /([0-9]+\.[0-9]*|\.[0-9]+)/
_EXP: /[eE][+-]?[0-9]+/
FLOAT: /([0-9]+[eE][+-]?[0-9]+|([0-9]+\.[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?)/
SIGNED_FLOAT: /[+-]?([0-9]+[eE][+-]?[0-9]+|([0-9]+\.[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?)/
NUMBER: /([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?/
SIGNED_NUMBER: /[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?/
_STRING_INNER: /.*?/
_STRING_ESC_INNER: /([^\\\n]|\\.)*?/
ESCAPED_STRING: /"([^"\\\n]|\\.)*"/
LCASE_LETTER: /[a-z]/
UCASE_LETTER: /[A-Z]/
LETTER: /[A-Za-z]/
WORD: /[A-Za-z]+/
CNAME: /[A-Za-z_][A-Za-z0-9_]*/
WS_INLINE: /[ \t]+/
WS: /[ \t\f\r\n]+/
CR: /\r/
LF: /\n/
NEWLINE: /(\r?\n)+/
SH_COMMENT: /#.*/
CPP_COMMENT: /\/\/.*/
C_COMMENT: /\/\*([^*]|\*+[^*\/])*\*+\//
SQL_COMMENT: /--.*/
""",
    "unicode": r"""
WS_INLINE: /[ \t\xa0]+/
WS: /[ \t\f\r\n\xa0]+/
""",
}
# How long Lark's own expressions for them are. Of two terminals, its LALR lexer prefers the longer.
_LENGTHS = {
    "DIGIT": 5, "HEXDIGIT": 21, "INT": 10, "SIGNED_INT": 24, "DECIMAL": 44, "_EXP": 31,
    "FLOAT": 126, "SIGNED_FLOAT": 140, "NUMBER": 141, "SIGNED_NUMBER": 155, "_STRING_INNER": 3,
    "_STRING_ESC_INNER": 18, "ESCAPED_STRING": 20, "LCASE_LETTER": 5, "UCASE_LETTER": 5,
    "LETTER": 15, "WORD": 20, "CNAME": 53, "WS_INLINE": 13, "WS": 12, "CR": 1, "LF": 1,
    "NEWLINE": 12, "SH_COMMENT": 6, "CPP_COMMENT": 9, "C_COMMENT": 13, "SQL_COMMENT": 7,
}  # fmt: skip
_COMMON_BY_REGEX = {
    regex: name for name, regex in re.findall(r"(?m)^(\w+): /(.*)/$", _BUILT_IN["common"])
}
COMMON_NAMES = frozenset(_LENGTHS)
_SHIPPED_WITH_LARK = ("python", "lark")
"""Their rules and terminals are taken as tokens of unknown shape."""


@dataclass(frozen=True)
class Import:
    """One name that an `%import` asks for, and the name that it gets in this file."""

    module: str
    is_relative: bool
    name: str
    local: Name
    span: Span


def length_in_lark(node: Pattern) -> int:
    """For a terminal of `common`, the length of Lark's own expression. For any other, 0."""
    name = _COMMON_BY_REGEX.get(node.regex) if node.span == NOWHERE else None
    return _LENGTHS[name] if name else 0


def resolve_imports(
    imports: list[Import], files: ImportedFiles, errors: list[ReadError]
) -> tuple[list[Rule], list[Name]]:
    """The imported rules with all that they use, and the imported tokens that have no rule."""
    by_module: dict[tuple[str, bool], list[Import]] = {}
    for wanted in imports:
        by_module.setdefault((wanted.module, wanted.is_relative), []).append(wanted)
    rules: list[Rule] = []
    tokens: list[Name] = []
    for (module, is_relative), group in by_module.items():
        is_library = not is_relative and module in _BUILT_IN
        file_name = f"{files.folder * is_relative}{module}.lark"
        source = files.read(_BUILT_IN[module]) if is_library else files.load(file_name)
        if source:
            rules += _imported_from(source, group, tokens, errors)
            errors += first_error_of(source, file_name, group[0].span)
        elif module in _SHIPPED_WITH_LARK and not is_relative:
            tokens += [wanted.local for wanted in group]
        else:
            errors.append(files.failure(file_name, group[0].span))
    return rules, tokens


def _imported_from(
    source: SyntaxTree, imports: list[Import], tokens: list[Name], errors: list[ReadError]
) -> list[Rule]:
    module = imports[0].module
    offered: dict[str, list[Rule]] = {}
    for rule in (*source.rules, *source.imported):
        offered.setdefault(rule.name, []).append(rule)
    declared = {token.name for token in source.tokens}
    local_names: dict[str, str] = {}
    rules = []
    for wanted in imports:
        if wanted.name not in offered and wanted.name not in declared:
            errors.append(import_error(f"`{module}` has no `{wanted.name}`.", wanted.span))
        elif local_names.setdefault(wanted.name, wanted.local.name) != wanted.local.name:
            # Imported again under another name.
            again = offered.get(wanted.name, ())
            rules += [replace(rule, name=wanted.local.name) for rule in again]

    def local(name: str) -> str:
        # Lark's own way to keep what was not asked for apart from the importer's names.
        prefix = "_" * name.startswith("_") + module.replace("/", "__")
        return local_names.get(name, f"{prefix}__{name.removeprefix('_')}")

    def renamed(node: Expression) -> Expression:
        if isinstance(node, Name):
            return replace(node, name=local(node.name), spelling=local(node.name))
        return node

    def uses(name: str) -> list[str]:
        return [use.name for rule in offered.get(name, ()) for use in names_in(rule.shape)]

    for name in reachable(local_names, uses):
        rules += [replace(rule, name=local(name)) for rule in offered.get(name, ())]
        if name in declared:
            tokens.append(Name(local(name), local(name)))
    return [
        replace(
            without_spans(rule.with_body(mapped_inside(rule.shape, renamed))),
            parameters=tuple(map(local, rule.parameters)),
        )
        for rule in rules
    ]
