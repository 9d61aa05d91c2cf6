"""LaTeX mathematics as plain text."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache

from grammar_ls.syntax.embedding.blocks import Atom, Face, as_terminal, plain_text
from grammar_ls.syntax.expressions import Span

_GREEK = "alpha beta gamma delta zeta eta theta kappa mu nu xi pi rho sigma tau phi chi psi omega"
_NAMES = {
    "→": "to rightarrow longrightarrow Rightarrow Longrightarrow mapsto rarr ra xrightarrow "
    "textrightarrow",
    "::=": "Coloneqq",
    ":=": "coloneqq",
    "|": "mid vert textbar lvert rvert alt",
    "ε": "varepsilon epsilon",
    "λ": "lambda",
    "Λ": "Lambda",
    "∅": "emptyset varnothing",
    "...": "dots ldots cdots",
    "<": "lt langle textless",
    ">": "gt rangle textgreater",
    "{": "lbrace",
    "}": "rbrace",
    "[": "lbrack",
    "]": "rbrack",
    "*": "ast star",
    "\N{MULTIPLICATION SIGN}": "times",
    "÷": "div",
    "·": "cdot",
    "∧": "land wedge",
    "\N{LOGICAL OR}": "lor vee",
    "¬": "neg lnot",
    "≤": "le leq",
    "≥": "ge geq",
    "≠": "ne neq",
    "↑": "uparrow",
    "⊣": "dashv",
    "⊢": "vdash",
    "\N{UNION}": "cup",
    "∩": "cap",
    "~": "sim textasciitilde",
    "^": "textasciicircum",
    "_": "textunderscore",
    "⊕": "oplus",
    "⊗": "otimes",
    "±": "pm",
    "∘": "circ",
    "•": "bullet",
    "∈": "in",
    "⊥": "bot perp",
    "\N{DOWN TACK}": "top",
    "←": "leftarrow gets",
    "↔": "leftrightarrow",
    "≡": "equiv",
    "∀": "forall",
    "∃": "exists",
    "#": "sharp",
    "\\": "backslash textbackslash",
    **{unicodedata.lookup(f"GREEK SMALL LETTER {name.upper()}"): name for name in _GREEK.split()},
}
COMMANDS = {sign: "\\" + names.split()[0] for sign, names in _NAMES.items()}
"""The usual command for each sign."""
_SIGNS = {name: sign for sign, names in _NAMES.items() for name in names.split()}

ARROW = rf"\\(?:{_NAMES['→'].replace(' ', '|')}|[Cc]oloneqq)(?![A-Za-z])"
_FONT = r"\\(?:(?:text|math)(?:rm|tt|bf|it|sf|sc|cal|normal)?|operatorname|mbox|emph|bm|boldsymbol|underline|textcolor\{\w+\})"  # noqa: E501
TWICE_ESCAPED = r"\\{2,3}+[{}_]"
"""GitHub takes one backslash away before it typesets a formula."""
_IN_GROUP = rf"{TWICE_ESCAPED}|\\.|[^{{}}\\]"
_GROUP = rf"\{{(?:{_IN_GROUP}|\{{(?:{_IN_GROUP}|\{{[^{{}}]*+\}})*+\}})*+\}}"
_SWITCH = r"\\(?:(?:tt|bf|it|rm|sf)\b|color\{\w+\})"
_QUOTATION = r"``(?P<double>.+?)(?:''|\")|`(?P<single>[^`']+)'"
_STYLED = rf"{_FONT}\s*{_GROUP}|\{{{_SWITCH}(?:\\.|[^{{}}\\])*+\}}"
_SCRIPT = rf"_(?!\{{(?:{_FONT}\{{)?opt\}})(?:{_GROUP}|\w)|\^(?:\{{(?:\\prime|'|\s)+\}}|\\prime|')|'"
_DEFINITION = (
    r"\\(?:(?:re)?newcommand\*?|g?def)\s*+\{?(?P<macro>\\[A-Za-z]++)\}?(?:\[1\]|#1)?"
    rf"\s*+(?P<meaning>{_GROUP})"
)
OPENS_CASES = r"\\begin\s?\{d?cases\}|\\left\s?\\\{\s*+\\begin\{(?:array\}\{\w+|matrix|aligned)\}"
CLOSES_CASES = r"\\end\s?\{d?cases\}|\\end\{\w+\}\s*+\\right\s?\."
_LAYOUT = (
    rf"\\begin\{{(?:array|tabular|alignat\*?|alignedat)\}}{_GROUP}"
    rf"|\\(?:begin|end|[hv]space\*?|label|tag\*?|color|[hv]?phantom|intertext){_GROUP}"
    r"|\\left\s?\\\{(?=\s*+(?:\\begin|$))|\\right\s?\.|\{\}"
    r"|\\(?:q?quad|enspace|space|displaystyle|nonumber|notag|hline|item|noindent|[Bb]igg?[lr]?"
    r"|pause|newline|centering|(?:small|med|big)skip|(?:top|mid|bottom)rule"
    r"|left|right|middle|thinspace|small|large|Large)(?![A-Za-z])|\\[,;:!\s]|\\$|[~&\r\n]"
)
LAYOUT = re.compile(rf"(?:{_LAYOUT}|\s)*+")
"""Text that only arranges a formula."""
_ATOM = re.compile(
    rf"(?P<opening>(?:{OPENS_CASES})(?:\s|\\\\)*+)|(?P<closing>{CLOSES_CASES})"
    rf"|{TWICE_ESCAPED}|(?P<case>\\\\(?:\\\\|\\(?=\s)|\[\w+\]|\s|%\s.*)*+)"
    r"|(?P<comment>(?<=\s)%\s.*+(?=\n))"
    rf"|(?P<layout>{_DEFINITION}|{_LAYOUT})"
    rf"|(?P<optional>_\{{?(?:{_FONT})?\{{?opt\}}{{1,2}})"
    r"|(?:\\left\s*)?(?:\\langle|\\lt\b|<|⟨)(?P<angle>(?:\\[_ ,;]|[\w\s'{}^-]|\\prime"
    rf"|{_FONT})+?)(?:\\right\s*)?(?:\\rangle|\\gt\b|>|⟩)"
    rf"|{_QUOTATION}"
    r"|(?P<quoted>\"[^\"\s\\]+\"|(?<![\w'}])'[^'\s\\]+')"
    rf"|(?:{_STYLED})(?:{_SCRIPT})*+"
    rf"|\w++(?:\\++_\w*+)++(?:{_SCRIPT})*+|[^\W_]++(?:{_SCRIPT})++"
    r"|\^(?:[*+?]|\{[*+?]\}|\\ast|\{\\ast\})"
    r"|\\verb(?P<mark>[^\w\s])(?P<verbatim>.+?)(?P=mark)"
    r"|(?P<command>\\[A-Za-z]++)(?:\{\})?|(?:\\[&%#$])++|\\."
    r"|\$(?P<formula>(?:[^$\\&]|\\[^\\])++)\$"
)
_BAR = r"(?:\||\\mid|\\vert)"
_NO_NEW_CASE = re.compile(rf"(?:{CLOSES_CASES})|(?:{_LAYOUT}|\s)*+{_BAR}(?!\|)")
_CONDITION = re.compile(rf"&(?:(?!\\\\|{CLOSES_CASES})(?s:\\.|.))*+")
_TEXT = r"\\(?:text(?:rm|it)?|mbox)\s*+\{"
_REMARK = re.compile(
    rf"(?:&++(?:\s|\\q?quad)*+\(?{_TEXT}"
    rf"|\\q?quad(?:\s|\\q?quad)*+(?:\(\d++\)|\({_TEXT}"
    rf"|{_TEXT}(?:\s*+\(\w|\w+ \w+ \w|prec\w*\}}\s*+=)))"
    rf"(?:(?!\\\\|{ARROW}|\\mid|\\end)(?s:\\.|.))*+(?!{ARROW}|\\mid)"
)
"""Words in a column of their own, or after a wide gap."""
_ARROW_OR_BAR = re.compile(r"[→=|]|->")
_FACE = re.compile(r"\{?\\(?:text|math)?(?:(?P<bold>bf|color)|tt)")
_PART = re.compile(
    rf"(?P<font>{_FONT}(?:(?<=\}})|(?![A-Za-z]))\s*|{_SWITCH})|{_QUOTATION}|{TWICE_ESCAPED}"
    r"|\^?\{?\\prime|\\textbackslash ?|\\[A-Za-z]+|\\.|\^(?=\{?')|[{}$]"
)


def atoms(text: str, span: Span) -> Iterator[Atom]:
    """The markup of a formula. Each line of `cases` is an alternative."""
    at, last_word, has_head = span[0], "", False
    closers: list[str] = []
    while found := _ATOM.search(text, at, span[1]):
        words = text[at : found.start()].strip()
        has_head = has_head or bool(_ARROW_OR_BAR.search(last_word + words))
        last_word = words or last_word
        end, face = found.end(), Face.PLAIN
        is_in_body = last_word[-1:] not in "→=|" and (has_head or found[0] != "&")
        if is_in_body and (remark := _REMARK.match(text, found.start(), span[1])):
            plain, end, face = "", remark.end(), Face.ASIDE
        elif found["opening"]:
            is_whole_body = not closers and last_word[-1:] in "→=>:" and last_word[:1] != "<"
            plain, face = ("", Face.LAYOUT) if is_whole_body else ("(", face)
            closers.append("" if is_whole_body else ")")
        elif found["closing"]:
            plain = closers.pop() if closers else ""
        elif found["case"]:
            is_new = closers and last_word[-1:] != "|" and not _NO_NEW_CASE.match(text, end)
            plain, face = ("|", Face.LAYOUT) if is_new else ("", face)
            face = Face.ASIDE if "%" in found[0] else face
        elif found["comment"]:
            plain, face = "", Face.ASIDE
        elif found[0] == "&" and closers and last_word[-1:] not in "|→(":
            condition = _CONDITION.match(text, found.start(), span[1])
            plain, end, face = "", condition.end() if condition else end, Face.ASIDE
        elif found["layout"]:
            plain = ""
        elif formula := found["formula"]:
            plain = plain_text(formula, atoms(formula, (0, len(formula))))
        elif found["optional"]:
            plain = "?"
        elif found["command"] and (meaning := _macros(text).get(found["command"])):
            if argument := "#1" in meaning and re.compile(_GROUP).match(text, end, span[1]):
                meaning, end = meaning.replace("#1", argument[0][1:-1]), argument.end()
            plain = plain_text(meaning, atoms(meaning, (0, len(meaning))))[: end - found.start()]
        elif found["angle"]:
            # In `a < b > c` they are signs.
            is_name = found[0][0] != "<" or found["angle"] == found["angle"].strip()
            plain = f"<{_plain(found['angle'])}>" if is_name else found[0]
        else:
            plain = found["quoted"] or found["verbatim"] or _plain(found[0].removeprefix("^"))
            if font := _FACE.match(found[0]):
                plain, face = as_terminal(plain), Face.BOLD if font["bold"] else Face.CODE
        if plain != found[0] or "_" in plain:
            yield Atom((found.start(), end), plain, face)
        at, last_word = end, plain or last_word


@lru_cache(maxsize=4)
def _macros(text: str) -> dict[str, str]:
    """The commands that a document defines for itself, with at most one argument."""
    return {found["macro"]: found["meaning"][1:-1] for found in re.finditer(_DEFINITION, text)}


def _plain(source: str) -> str:
    def part(found: re.Match[str]) -> str:
        mark = found[0]
        if mark.endswith("\\prime"):
            return "'"
        if quoted := found["double"] or found["single"]:
            inner = _plain(quoted) or " "
            return f"'{inner}'" if '"' in inner or found["single"] else f'"{inner}"'
        if found["font"] or mark in "{}$^":
            return ""
        if mark[1].isalpha():
            return " " if LAYOUT.fullmatch(mark) else _SIGNS.get(mark[1:].strip(), mark)
        return " " if mark[1] in " ,;:!" else "||" if mark[1] == "|" else mark[-1]

    return " ".join(_PART.sub(part, source).split())
