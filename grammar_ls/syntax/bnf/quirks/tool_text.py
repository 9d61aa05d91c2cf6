"""The parts of another tool's file that are no grammar, as its row of the table tells them."""

import re
from typing import NamedTuple

from grammar_ls.syntax.bnf.normalization import trimmed
from grammar_ls.syntax.bnf.quirks.other_tools import OtherTool
from grammar_ls.syntax.dialects.shared.code import HostLanguage, code_end
from grammar_ls.syntax.expressions import Span


class ToolText(NamedTuple):
    comments: list[Span]
    declarations: list[re.Match[str]]
    annotations: list[Span]


def find_tool_text(plain: str, tool: OtherTool) -> ToolText:
    parts = {"comment": tool.comment, "declaration": tool.declaration, "note": tool.annotation}
    choices = [f"(?P<{kind}>{pattern})" for kind, pattern in parts.items() if pattern]
    search = re.compile("|".join([*choices, tool.terminal]), re.MULTILINE).search
    found = ToolText([], [], [])
    at = 0
    while match := search(plain, at):
        at = match.end()
        if match.groupdict().get("code"):
            at = code_end(plain, match.start("code"), HostLanguage.JAVASCRIPT) or len(plain)
        if match.lastgroup == "declaration":
            found.declarations.append(match)
        elif match.lastgroup:
            spans = found.comments if match.lastgroup == "comment" else found.annotations
            spans.append(trimmed(plain, match.start(), at))
    return found
