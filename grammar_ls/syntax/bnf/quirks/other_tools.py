"""The table of parser generators that have no reader here. Their plain rules are read as EBNF.

A row says how to know the tool's files, and which parts of them are no grammar. `tool_text.py`
finds those parts, and the usual stages read what is left.
"""

import re
from pathlib import PurePath
from typing import NamedTuple

from grammar_ls.syntax.notations import Notation

_SAMPLE = 20_000
_C_COMMENT = r"//.*|/\*(?s:.*?)(?:\*/|\Z)"
_STRING = r""""(?:\\.|[^"\\\n])*+"|'(?:\\.|[^'\\\n])*+'"""
_STRING_OR_CLASS = rf"{_STRING}|\[(?:\\.|[^\]\\\n]){{0,400}}+\]"
_LINE = r"^[ \t]*+"
_RULE_NAME = r"^[ \t]*+[^\W\d][\w-]*+"
_LABEL = r"\b[^\W\d]\w*+[ \t]*+:(?![:=])"


class OtherTool(NamedTuple):
    """One tool. Each pattern is for normalized text, and `^` is the start of a line."""

    name: str
    suffixes: tuple[str, ...]
    signs: tuple[str, ...]
    """A file with another suffix is the tool's if it has all of these."""
    notation: Notation | None = None
    """The notation that its rules are closest to. None if they cannot be read."""
    arrows: tuple[str, ...] = ("=",)
    target: str = "general"
    """The kind of parser that the tool makes."""
    is_peg: bool = False
    terminal: str = _STRING
    """Text in which no other pattern is looked for."""
    comment: str = _C_COMMENT
    declaration: str = ""
    """Other text to pass over. Its groups are `start`, `tokens`, `skipped`, `side`, `level`."""
    annotation: str = ""
    """Text in a rule that matches nothing. The group `code` is a `{` whose partner ends it."""
    empty: str = ""
    """How a new empty alternative is written."""
    built_in: tuple[str, ...] = ()
    """The names that need no rule."""
    token_name: str = ""
    """The names of the rules that define tokens."""


OTHER_TOOLS = (
    OtherTool(
        "CUP",
        (".cup",),
        (rf"{_LINE}non ?terminal\s[^;:=]++;", rf"{_LINE}terminal\s[^;:=]++;", "::="),
        Notation.W3C,
        arrows=("::=",),
        target="lalr1",
        declaration=rf"{_LINE}(?:(?:(?:action|parser) code|(?:init|scan) with)\s*+"
        r"\{:(?s:.*?)(?::\}|\Z)(?:\s*+;)?|(?:import|package|class|non\s*+terminal|terminal\s(?P<tokens>[^;]*+)"
        r"|start\s++with\s++(?P<start>\w++)|precedence\s++(?P<side>left|right|nonassoc)"
        r"(?P<level>[^;]*+))"
        r"(?:\b(?!\s*+::=)[^;]*+)?;)",
        annotation=r"\{:(?s:.*?)(?::\}|\Z)|(?<!:):[ \t]*+\w++|%prec\s++\w++",
        built_in=("error",),
    ),
    OtherTool(
        "GOLD",
        (),
        (rf'(?i){_LINE}"Start Symbol"\s*+=', "::="),
        Notation.BNF,
        arrows=("::=",),
        target="lalr1",
        terminal=r"'[^'\n]*+'|<[\w .-]++>",
        comment=r"!\*(?s:.*?)(?:\*!|\Z)|!.*",
        declaration=rf'{_LINE}(?:(?i:"Start Symbol")\s*+=\s*+(?P<start><[^<>\n]++>|\w++)'
        r"""|(?:"[^"\n]++"|\{[^{}\n]++\}|\w[\w .-]*+|'[^'\n]++')[ \t]*+@?=.*(?:\n\s*+[|+-].*)*+)""",
        annotation="<>",
    ),
    OtherTool(
        "Ohm",
        (".ohm",),
        (
            r"\A(?:\s|//.*+|/\*(?s:.*?)(?:\*/|\Z))*+[A-Z]\w*+(?: *<: *\w++)?\s*+\{",
            r"\}\s*+\Z",
            r'=.*"',
        ),
        Notation.W3C,
        is_peg=True,
        terminal=r'"(?:\\.|[^"\\\n])*+"',
        declaration=rf"{_LINE}(?:\w++(?: *<: *\w++)?\s*+\{{)|\}}"
        r"|\([^()\n\"]*+\)(?=\s*+=)|[:+](?==)|#",
        annotation=r"--[ \t]*+\w++",
        built_in=(
            *("any", "end", "letter", "lower", "upper", "digit", "alnum", "hexDigit"),
            *("space", "spaces"),
        ),
    ),
    OtherTool(
        "TatSu",
        (".tatsu",),
        (r"^@@\w++[ \t]*+::|[\s(]@\+?:[\w('\"{]",),
        Notation.WIRTH,
        arrows=("=", ":", "::="),
        is_peg=True,
        terminal=rf"{_STRING}|/(?![/*\s])(?:\\.|[^/\\\n])++/",
        comment=rf"#.*|\(\*(?s:.*?)(?:\*\)|\Z)|{_C_COMMENT}",
        declaration=r"^@@\w++[ \t]*+::.*|^@\w++[ \t]*+$"
        r"|(?<=\w)(?:(?:::\w++)++|\[[\w:]++\])(?=\s*+[=:])",
        annotation=r"(?<![^\s(\[{|])(?<!\n)(?:[a-z_]\w*+|@)\+?[:=](?=[^\s:=])|~|`[^`\n]*+`",
    ),
    OtherTool(
        "gocc",
        (),
        (
            r"^!\w++\s*+:[^;]*+;|<<(?:[^>]{0,200}\bnil\b|\s*+import\b)",
            rf"{_RULE_NAME}\s*+:(?![:=])",
            r";[ \t]*+$",
        ),
        Notation.WIRTH,
        arrows=(":",),
        target="lr1",
        terminal=rf"{_STRING}|`[^`]*+`",
        declaration=r"!(?=(?P<skipped>\w++)\s*+:)",
        annotation=r"<<(?s:.*?)(?:>>|\Z)",
        built_in=("error",),
        empty="empty",
        token_name=r"[a-z_].*",
    ),
    OtherTool(
        "nearley",
        (".ne",),
        (r"\{%[^%]*+%\}|^@(?:builtin|lexer)\b", rf"{_RULE_NAME}\s*+-+>"),
        Notation.W3C,
        arrows=("->", "-->", "=>"),
        terminal=_STRING_OR_CLASS,
        empty="null",
        comment="#.*",
        declaration=r"@\{%(?s:.*?)(?:%\}|\Z)|^@\w++.*|%(?=(?P<tokens>\w++))|:(?=[?*+])|(?<=\x22)i\b",
        annotation=r"\{%(?s:.*?)(?:%\}|\Z)",
    ),
    OtherTool("pest", (".pest",), (rf"{_RULE_NAME}\s*+=\s*+[_@$]\{{", r"\s~\s")),
    OtherTool("Lemon", (".lemon",), (r"^\w++\([A-Z]\w*+\) *::=.*\. *+(?:\[\w++\] *+)?\{",)),
    OtherTool("JavaCC", (".jj", ".jjt"), (r"^PARSER_BEGIN *\(",)),
    OtherTool("LALRPOP", (".lalrpop",), (r"^grammar(?:<.*>)?(?:\(.*\))?;", r"^pub \w++.*= ")),
    OtherTool("SableCC", (".sablecc",), (r"^Package [\w.]++;", r"^ *Productions\s")),
    OtherTool("tree-sitter", (), (r"^(?:module\.exports =|export default) grammar\(",)),
    OtherTool("Xtext", (".xtext",), (r"^grammar \w++\.[\w.]++\s++(?:with|hidden)\b",)),
    OtherTool(
        "PEG.js or Peggy",
        (".pegjs", ".peggy"),
        (
            rf"{_RULE_NAME}(?: ++\"[^\"\n]*+\")?\s*+=",
            r"\{\s*+return\b[^\"'|\n]|^_\s*+(?:\"[^\"\n]*+\"\s*+)?=[^|\n]*+$",
            r"""[\w"')\]*+?}]\s++/\s++[\w"'(\[]|\b\w++:[\w(\["'$]""",
        ),
        Notation.W3C,
        is_peg=True,
        terminal=_STRING_OR_CLASS,
        declaration=r"""(?<=\w)[ \t]++"[^"\n]*+"(?=\s*+=)|(?<=["'\]])i\b""",
        annotation=rf"(?:[&!]\s*+)?(?P<code>\{{)|@?{_LABEL}|[@$]",
    ),
    OtherTool(
        "a PEG tool",
        (".peg",),
        (
            rf"{_RULE_NAME}\s*+(?:<-|←)",
            r"""\s/\s++[\w"'(\[]""",
            r"""["'\[]""",
            r"\A(?![^|]*+ ?\| )",
        ),
        Notation.W3C,
        arrows=("<-", "←", "="),
        is_peg=True,
        terminal=_STRING_OR_CLASS,
        comment=rf"#.*|{_C_COMMENT}",
        annotation=rf"(?:[&!]\s*+)?(?P<code>\{{)|{_LABEL}|<(?!-)|>",
    ),
)


def tool_by_suffix(file_name: str) -> OtherTool | None:
    suffix = PurePath(file_name).suffix.lower()
    return next((tool for tool in OTHER_TOOLS if suffix in tool.suffixes), None)


def tool_by_signs(text: str) -> OtherTool | None:
    sample = text[:_SAMPLE].removeprefix("\ufeff").replace("\r\n", "\n")
    for tool in OTHER_TOOLS:
        if all(re.search(sign, sample, re.MULTILINE) for sign in tool.signs):
            return tool
    return None
