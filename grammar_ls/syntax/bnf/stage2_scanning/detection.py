"""Detects what the lexer must know: angle brackets, quotes, terminators and line layout."""

import re
from collections import Counter

from grammar_ls.syntax.bnf.conventions import EBNF, Conventions
from grammar_ls.syntax.bnf.patterns import ANGLE, ANGLE_NAME, CLASS_LIKE, STRING, WORD
from grammar_ls.syntax.bnf.raw_rules import RawRule
from grammar_ls.syntax.bnf.source import GrammarText
from grammar_ls.syntax.bnf.stage1_outline.heads import is_strong_arrow
from grammar_ls.syntax.notations import Notation

_SAMPLE_SIZE = 500
_NOT_PUNCTUATION = re.compile(
    r"(?<=[\w@+]):(?=[\w('/])|<<\w[^<>\n]*+>>|\{\w++=[^{}\n]*+\}|"
    rf"{ANGLE_NAME}|(?=\[\^|\[[^\s\[\]]{{0,40}}?(?:\w-\w|\\)){CLASS_LIKE}|#x\w+|!!.*"
    r"|(?<![^\s(\[{,|])\?(?=[^?\n|:]*+\?)[^?\n]++\?|(?<!\S)/[^/\s][^\n]{0,200}/"
)
_BARE_PUNCTUATION = re.compile(
    r"[=<>:%@]++|;(?![ \t]*+$)|(?:^|(?<=[|(\[{]))[ \t]*+[-+*/,!&]",
    re.MULTILINE,
)
_INFIX = re.compile(r"(?<=\D\s)[+*](?=\s++[\w(])")
_AFTER_A_LETTER = re.compile(r"\b[a-z]([A-Z])[a-zA-Z]?\b")
"""The name in `aB`. Text that is so compact has bare terminals."""
_EMPTY_PAIR = re.compile(r"(?<=\w) ?(?:\[ ?\]|\( ?\))")
_POSTFIX = re.compile(r"(?m)[\w)\]>][*+](?!\w)|[)\]>]\?|^[^?\n]*+(?<=\w)\?[^?\n]*+$")
_LONE_SEMICOLON = re.compile(r"\n[ \t]*+;\Z")
_NAMES_PARENTHESES = re.compile(r"(?i:paren)|#x0*28")
ENDS_IN_A_WILDCARD = re.compile(r"""(?:^|[|(]|\\["']?|[!~]\S++)\s*+\.\Z""")
_LISTED = re.compile(r"[\w)'],\Z")
_OPERATOR = re.compile(r"(?<=[\w)\]])[?*+](?![\w(])")


def detect_body_conventions(rules: list[RawRule], source: GrammarText) -> GrammarText:
    code = source.code
    bodies = [rule.body(code) for rule in rules]
    sample = bodies[:: 1 + len(bodies) // _SAMPLE_SIZE]
    angled = sum(bool(rule.brackets) for rule in rules)
    found = source.conventions.with_detected(is_angled=2 * angled >= len(rules))
    is_quoted = found.notation in EBNF or _is_quoted(sample, found, source.bare_names)
    found = found.with_detected(is_quoted=is_quoted)
    if not found.is_angled and "<" in code:
        looked_at = sample if found.is_quoted else bodies
        found = found.with_detected(mixes_in_angles=_mixes_in_angles(looked_at, source, found))
    found = _with_quoting(found, "\n".join(bodies))
    found = found.with_detected(terminator=_terminator(bodies, len(source.names), found))
    found = found.with_detected(writes_postfixes=found.is_quoted and _writes_postfixes(code, found))
    found = found.with_detected(
        other_terminators=_other_terminators(bodies, code, found),
        lines_are_alternatives=not found.terminator
        and _lines_are_alternatives(rules, bodies, found.arrow),
    )
    if found.is_angled and _brackets_only_heads(rules, sample):
        source = source._replace(bare_names=frozenset(source.names))
    return source._replace(conventions=found)


def _mixes_in_angles(bodies: list[str], source: GrammarText, conventions: Conventions) -> bool:
    """Where `<Name>` is the way to write a token, the `<If>` of `If -> <If> Test` is one too."""
    plain = STRING[conventions.has_escapes].sub("", "\n".join(bodies))
    keys = {angle[1:-1] for angle in ANGLE.findall(plain) if angle[1] != " "}
    defined = keys & source.names.keys()
    if not defined or conventions.is_quoted or conventions.notation or 3 * len(defined) > len(keys):
        return bool(defined)
    return not defined.issubset(WORD.findall(ANGLE.sub(" ", plain)))


def _with_quoting(conventions: Conventions, bodies: str) -> Conventions:
    strings = {string[1:-1] for string in STRING[conventions.has_escapes].findall(bodies)}
    has_parentheses = any("(" in string for string in strings) or _NAMES_PARENTHESES.search(bodies)
    unquoted = [mark for mark in "+*-.," if mark not in strings] + ["("] * (not has_parentheses)
    return conventions.with_detected(
        quotes_words=any(len(string) > 1 and string.isalpha() for string in strings),
        unquoted_marks="".join(unquoted),
        spells_controls=not (conventions.notation or "#x" in bodies or "\\\\" in strings),
    )


def _brackets_only_heads(rules: list[RawRule], bodies: list[str]) -> bool:
    """In `<S> -> a A`, where no body has angle brackets, `A` is the rule `<A>`."""
    if len(bodies) < len(rules) or any(ANGLE.search(body) for body in bodies):
        return False
    names = {rule.key for rule in rules[1:]}
    pairs = zip(rules, bodies, strict=True)
    used = {word for rule, body in pairs for word in WORD.findall(body) if word != rule.key}
    return rules[0].brackets == "<>" and 2 * len(names & used) > len(names)


def _writes_postfixes(code: str, conventions: Conventions) -> bool:
    return bool(_POSTFIX.search(STRING[conventions.has_escapes].sub("x", code)))


def _other_terminators(bodies: list[str], code: str, conventions: Conventions) -> str:
    if not conventions.is_quoted:
        is_a_list = len(bodies) > 1 and all(_LISTED.search(body) for body in bodies[:-1])
        return "," * is_a_list
    takes_any_semicolon = not conventions.is_angled or bool(re.search("""["'];["']""", code))
    is_iso = conventions.arrow == "=" and conventions.terminator == ";"  # ISO 14977 has both.
    stops = sum(
        body[-1:] == "." != body[-2:-1] and not ENDS_IN_A_WILDCARD.search(body[-40:])
        for body in bodies
    )
    quotes_stop = "." not in conventions.unquoted_marks and not conventions.writes_postfixes
    takes_any_stop = stops + quotes_stop > 1 and not conventions.notation
    return ";" * takes_any_semicolon + "." * (is_iso or takes_any_stop)


def _is_quoted(bodies: list[str], conventions: Conventions, names: frozenset[str]) -> bool:
    """Weighs strings against punctuation that can only be a bare terminal, such as `=` or `<`."""
    is_angled, notation = conventions.is_angled, conventions.notation
    string = STRING[conventions.has_escapes]
    strings = 0

    def count(match: re.Match[str]) -> str:
        nonlocal strings
        strings += len(match[0]) > 2 and not re.search(r"^.\s++\|\s|<\w++>|^.\|.+\|.$", match[0])
        return "x"

    plain = _NOT_PUNCTUATION.sub("x", string.sub(count, "\n".join(bodies)))
    plain = re.sub(rf"\n[ \t]++{re.escape(conventions.arrow)} ", " | ", plain)
    bare = len(_BARE_PUNCTUATION.findall(re.sub(r"\n[ \t]*+(?=[,*+-])", " ", plain)))
    is_textbook = conventions.has_textbook_arrow or notation is Notation.TEXTBOOK
    if is_angled or is_textbook or not strings:
        bare += len(_INFIX.findall(plain))
    if not strings and not notation:
        bare += len(_EMPTY_PAIR.findall(plain))
    if strings and is_textbook and not notation and all(len(n.rstrip("'")) == 1 for n in names):
        bare += sum(name in names for name in _AFTER_A_LETTER.findall(plain))
    if strings:
        if is_angled or is_textbook:
            quotes_parentheses = any("'('" in body or '"("' in body for body in bodies)
            has_call = re.search(r"\(\s*+\w*+'*+\s*+\)(?![?*+])", plain) and not quotes_parentheses
            has_operators = re.search(r"[\[{?*+]|\([^()]*\|", plain)
            has_bare_parentheses = has_call and (bare or not is_angled or not has_operators)
            return strings > 2 * bare and not has_bare_parentheses
        return 2 * strings > bare
    if bare or is_angled or is_textbook:
        return False
    ended = sum(body.endswith((";", ".")) for body in bodies)
    has_classes = plain.count("[") < sum(body.count("[") for body in bodies)
    is_ebnf = bool(_OPERATOR.search(plain)) or has_classes or "#x" in "".join(bodies)
    return is_ebnf or (conventions.arrow == "=" and 2 * ended > len(bodies))


def _terminator(bodies: list[str], names: int, conventions: Conventions) -> str:
    arrow = conventions.arrow
    ends = Counter(b[-1] for b in bodies if b.endswith((";", ".")) and not b.endswith(".."))
    if not ends:
        return ""
    [(mark, count)] = ends.most_common(1)
    if conventions.trusts_last_mark:
        return mark
    if conventions.is_quoted:
        is_wildcard = mark == "." and count == 1 and arrow == "::="
        return mark if 2 * count >= len(bodies) and not is_wildcard else ""
    if mark == ";" and 3 * sum(bool(_LONE_SEMICOLON.search(b)) for b in bodies) > len(bodies) > 3:
        return mark  # As in yacc, though some rules have lost it.
    if count < 0.8 * len(bodies):
        return ""
    if not is_strong_arrow(arrow) or count >= 5:
        return mark
    # A few statements all end in `;` too, but then so do the alternatives before a bar.
    before_bars = re.findall(r"(\S)\s*+\|", "\n".join(bodies))
    is_everywhere = count == len(bodies) and names > 2
    is_terminator = mark not in before_bars and (bool(before_bars) or mark == "." or is_everywhere)
    is_terminal = any(mark in body[:-1] for body in bodies) or (
        mark == ";" and any(re.search(r"\| *+;\Z", body) for body in bodies)
    )
    return mark if is_terminator and count > 1 and not is_terminal else ""


def _lines_are_alternatives(rules: list[RawRule], bodies: list[str], arrow: str) -> bool:
    long = [(rule, body) for rule, body in zip(rules, bodies, strict=True) if "\n" in body.strip()]
    if not long or any(re.search(rf"\n[ \t]*+(?:\|[^=|]|{re.escape(arrow)} )", b) for _, b in long):
        return False
    hanging = sum(body.lstrip(" \t").startswith(("\n", "one of")) for body in bodies)
    if arrow in (":", "::") and 2 * hanging > len(bodies):
        return 4 * sum(" | " in body or " |\n" in body for body in bodies) <= len(bodies)
    # With no other way to choose, a rule that uses itself could never end.
    repeats_heads = len({rule.key for rule in rules}) < len(rules)
    if repeats_heads or re.search(r"[|\[{?*/]", "".join(bodies)):
        return False
    return any(rule.key in WORD.findall(body) for rule, body in long)
