"""Edits that tell a generator what to do about conflicts: precedence, `%expect`, the table type."""

import re
from dataclasses import dataclass, field

from grammar_ls.syntax.dialects.yacc.flavors import Flavor, flavor_of
from grammar_ls.syntax.directives import add_directive
from grammar_ls.syntax.edits import TextEdit
from grammar_ls.syntax.expressions import Annotation, AnnotationKind, Sequence, Span
from grammar_ls.syntax.lines import line_start
from grammar_ls.syntax.tree import Associativity, PrecedenceLevel, ReadOptions, SyntaxTree
from grammar_ls.syntax.writing.printer import gap_before

_RULES_BEGIN = re.compile(r"^[ \t]*%%", re.MULTILINE)
_EXPECT = re.compile(r"%expect[\s=]+(\d+)")
_EXPECT_RR = re.compile(r"%expect[-_]rr[\s=]+(\d+)")
_LR_TYPE = re.compile(r"%define\s+lr\.type\s+[{\"]?(\w+)")
_GLR = re.compile(r"%glr[-_]parser|%skeleton\s+\"glr")
_NEEDS_BISON_3 = re.compile(r"%precedence|%empty|%require\s+\"3|%define\s+(?:parse\.|api\.value)")
_KEYWORD_BEFORE_TYPE = re.compile(r"%\w+(?=.*\s<|<)")
_NOTHING = re.compile(r"(?:\s*(?:%empty|/\*.*?\*/))*")
_PLAIN_VALUE = re.compile(r"""[^\s,="'<]+|"[^"]+"|'[^']+'|<""")


@dataclass(eq=False)
class PlannedLevel:
    """A level of precedence as it is to be: a declared one, or a new one."""

    associativity: Associativity
    declared: PrecedenceLevel | None = None
    added: list[str] = field(default_factory=list)
    """The spellings of the tokens to add."""


def can_declare_precedence(tree: SyntaxTree) -> bool:
    """Whether the file is yacc, or for no tool that would pass over the `grammar-ls:` comment."""
    return tree.traits.has_declarations_section or not tree.traits.is_dialect


def is_bison(tree: SyntaxTree, options: ReadOptions) -> bool:
    return tree.traits.has_declarations_section and flavor_of(tree.text, options) is Flavor.BISON


def is_glr(tree: SyntaxTree) -> bool:
    return declaration_match(tree, _GLR) is not None


def has_bare_precedence(tree: SyntaxTree, options: ReadOptions) -> bool:
    """Whether a level may have no associativity. Only Bison 3 has `%precedence`."""
    if not tree.traits.has_declarations_section:
        return True
    return is_bison(tree, options) and declaration_match(tree, _NEEDS_BISON_3) is not None


def level_edits(tree: SyntaxTree, levels: list[PlannedLevel]) -> list[TextEdit]:
    """The edits that declare the levels, which are all the file's, loosest first."""
    edit = _level_in_yacc if tree.traits.has_declarations_section else _level_in_comment
    edits = [
        edit(tree, level, next((one.declared for one in levels[at:] if one.declared), None))
        for at, level in enumerate(levels)
        if level.added
    ]
    if tree.precedence or tree.traits.has_declarations_section or not edits:
        return edits
    return [add_directive(tree, "".join(edit.text for edit in edits).strip())]


def _level_in_yacc(
    tree: SyntaxTree, level: PlannedLevel, following: PrecedenceLevel | None
) -> TextEdit:
    tokens = " ".join(level.added)
    if level.declared:
        start, end = level.declared.span
        # After a `<type>`, a token would be given that type.
        keyword = _KEYWORD_BEFORE_TYPE.match(tree.text, start, end)
        return _inserted(keyword.end() if keyword else end, f" {tokens}")
    line = f"%{level.associativity} {tokens}"
    if not following:
        return _new_declaration(tree, line, tree.precedence[-1].span if tree.precedence else None)
    start = _with_its_comments(tree, following.span[0])
    indent = tree.text[line_start(tree.text, start) : start]
    return _inserted(start, line + tree.newline + indent * indent.isspace())


def _with_its_comments(tree: SyntaxTree, start: int) -> int:
    """The start of the comments that stand on lines of their own just above a declaration."""
    text = tree.text
    for begin, end in reversed([span for span in tree.comments if span[1] <= start]):
        gap = text[len(text[:end].rstrip()) : start]
        if gap.strip() or gap.count("\n") > 1 or text[line_start(text, begin) : begin].strip():
            break
        start = begin
    return start


def _level_in_comment(
    tree: SyntaxTree, level: PlannedLevel, following: PrecedenceLevel | None
) -> TextEdit:
    values = ",".join(map(_value, level.added))
    if level.declared:
        return _inserted(level.declared.span[1], f",{values}")
    setting = f"{level.associativity}={values}"
    if following:
        return _inserted(following.span[0], f"{setting} ")
    return _inserted(tree.precedence[-1].span[1] if tree.precedence else 0, f" {setting}")


def _value(spelling: str) -> str:
    if _PLAIN_VALUE.fullmatch(spelling):
        return spelling
    return f"'{spelling}'" if '"' in spelling else f'"{spelling}"'


def prec_mark(alternative: Sequence) -> Annotation | None:
    """The alternative's `%prec`."""
    marks = (item for item in alternative.items if isinstance(item, Annotation))
    return next((mark for mark in marks if mark.kind is AnnotationKind.PRECEDENCE), None)


def prec_edit(tree: SyntaxTree, alternative: Sequence, token: str) -> TextEdit:
    """The edit that gives the alternative `%prec token`, between its symbols and its action."""
    mark, items = f"%prec {token}", alternative.items
    if old := prec_mark(alternative):
        return TextEdit(old.span, mark)
    action = None
    if items and isinstance(items[-1], Annotation) and items[-1].kind is AnnotationKind.ACTION:
        *symbols, action = items
        items = tuple(symbols)
    if items:
        end, text = items[-1].span[1], tree.text
        if action and not text[end : action.span[0]].strip(" \t"):
            line = f"{text[line_start(text, end) : end]} {mark}"
            gap = gap_before(text, action.span[0], line) or " "
            return TextEdit((end, action.span[0]), f" {mark}{gap}")
        return _inserted(end, f" {mark}")
    at = alternative.span[0]
    if nothing := _NOTHING.match(tree.text, at):
        at = nothing.end()
    before, after = (" " * (not tree.text[i : i + 1].isspace()) for i in (at - 1, at))
    return _inserted(at, f"{before}{mark}{after}")


def expect_edits(tree: SyntaxTree, count: int) -> list[TextEdit]:
    """The edits that make a yacc file expect that many shift/reduce conflicts."""
    if tree.expected_shift_reduce == count:
        return []
    if found := declaration_match(tree, _EXPECT):
        return [TextEdit(found.span(1), str(count))]
    return [_new_declaration(tree, f"%expect {count}")]


def expect_rr_edits(tree: SyntaxTree, count: int) -> list[TextEdit]:
    """The edits that change the number of the file's `%expect-rr`."""
    found = declaration_match(tree, _EXPECT_RR) if tree.expected_reduce_reduce != count else None
    return [TextEdit(found.span(1), str(count))] if found else []


def ielr_edits(tree: SyntaxTree) -> list[TextEdit]:
    if found := declaration_match(tree, _LR_TYPE):
        return [TextEdit(found.span(1), "ielr")]
    return [_new_declaration(tree, "%define lr.type ielr")]


def declaration_match(tree: SyntaxTree, declaration: re.Pattern[str]) -> re.Match[str] | None:
    """The first match outside comments."""
    matches = declaration.finditer(tree.text) if tree.traits.has_declarations_section else ()
    return next((m for m in matches if not any(a <= m.start() < b for a, b in tree.comments)), None)


def _new_declaration(tree: SyntaxTree, line: str, after: Span | None = None) -> TextEdit:
    """A line below `after`, or else below all the declarations. A missing `%%` is added."""
    text, first_rule = tree.text, tree.rules[0].span[0]
    marks = [mark.start() for mark in _RULES_BEGIN.finditer(text, 0, first_rule)]
    if not marks:
        return _inserted(first_rule, f"{line}{tree.newline}%%{tree.newline}")
    end = len(text[: marks[-1]].rstrip())
    if after and after[1] < end:
        rest = text[after[1] : end].partition("\n")[0]
        if re.fullmatch(r"[\s;]*(?://.*|/\*.*\*/\s*)?", rest):
            end = after[1]
    return _inserted(text.find("\n", end, marks[-1]) + 1 if end else 0, line + tree.newline)


def _inserted(at: int, text: str) -> TextEdit:
    return TextEdit((at, at), text)
