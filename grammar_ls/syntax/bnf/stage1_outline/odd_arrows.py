"""Input for a course's own program: a rule on every line, with any mark or none for an arrow.

E-E+T       E ~> E + T      1  S   NP VP      list 2 item list      S
E-T         E ~> T          4  NP  Det Noun   list 1 item             a S
"""

import re
from collections import Counter, defaultdict

from grammar_ls.base.graphs import reachable
from grammar_ls.syntax.bnf.normalization import line_end
from grammar_ls.syntax.bnf.patterns import ANGLE_NAME, ARROW, WEAK_ARROW
from grammar_ls.syntax.bnf.raw_rules import RawRule
from grammar_ls.syntax.bnf.stage1_outline.heads import key_of

_LINE = re.compile(r"(?m)^[ \t]*+\S")
_WORD = re.compile(rf"{ANGLE_NAME}|[^\W\d]\w*+(?:-\w++)*+'*+")
_NAME = rf"{ANGLE_NAME}|[^\W\d]\w*+'*+"
_START = r"(?m)^[ \t]*+(?P<rule>(?:[\d.]++[ \t]++)?"
_MARK = re.compile(rf"{_START}(?:{_NAME})(?:[ \t]++(\S{{1,9}}+)(?!\S)| *+(-*+>++|[^\w\s<(\[{{])))")
_USUAL_ARROW = re.compile(f"{ARROW}|{WEAK_ARROW}")
_HANGING_HEAD = re.compile(rf"(?m)^(?P<rule>(?P<name>{_WORD.pattern}))(?P<arrow>) *+\n[ \t]++\S")
_MOST_HEADER_LINES = 6
_SAMPLE = 20_000


def is_odd_arrow(arrow: str) -> bool:
    return not _USUAL_ARROW.fullmatch(arrow)


def detect_odd_arrow(code: str, usual_heads: list[RawRule]) -> str:
    """The mark that follows a name on most lines, if the lines use each other's names."""
    lines = len(_LINE.findall(code))
    named = [rule for rule in usual_heads if rule.brackets or " " not in rule.key]
    if 2 * len(named) >= lines or sum(rule.arrow not in ":=" for rule in usual_heads) > 2:
        return ""
    code = code[:_SAMPLE]
    marks = Counter(spaced or tight for _, spaced, tight in _MARK.findall(code))
    arrows = [mark for mark, _ in marks.most_common(1) if not re.search(r"[A-Za-z\d<]", mark)]
    for arrow in [*filter(is_odd_arrow, arrows), *[" "] * (5 * len(named) < lines)]:
        rules = odd_heads(code, arrow)
        if len(rules) < 2 or (len(rules) == 2 and arrow == " " and rules[0].arrow != ":"):
            continue
        span = code.rfind("\n", 0, rules[0].start) + 1, rules[-1].body_start
        is_dense = 10 * len(rules) >= 9 * len(_LINE.findall(code, *span))
        is_dense &= len(rules) * (2 if arrow == " " else 4) > len(_LINE.findall(code))
        if (is_dense or rules[0].arrow == ":") and _use_each_other(rules, code):
            return arrow
    return ""


def odd_heads(code: str, arrow: str) -> list[RawRule]:
    """The rules, which the later stages read as if they had a usual arrow."""
    if arrow != " ":
        head = rf"{_START}(?P<name>{_NAME})[ \t]*+(?P<arrow>{re.escape(arrow)}))"
        return [_rule(match, "->") for match in re.finditer(head, code) if key_of(match["name"])]
    hanging = [_rule(match, ":") for match in _HANGING_HEAD.finditer(code) if key_of(match["name"])]
    if len(hanging) == len(re.findall(r"(?m)^\S", code)):
        return hanging
    head = rf"{_START}(?P<name>{_WORD.pattern})(?P<arrow>[ \t])(?=[ \t]*+\S))"
    rules = [_rule(match, "->") for match in re.finditer(head, code) if key_of(match["name"])]
    return rules[_header_size(rules, code) :]


def _rule(head: re.Match[str], arrow: str) -> RawRule:
    name, start = head["name"], head.start("rule")
    brackets = "<>" * (name[0] == "<")
    return RawRule(key_of(name), start, head.span("name"), head.span("arrow"), arrow, brackets, 0)


def _header_size(rules: list[RawRule], code: str) -> int:
    """How many lines at the top only list the names or the terminals of the rules below them."""
    lines = [code[rule.name_span[0] : line_end(code, rule.body_start)].split() for rule in rules]
    for size in range(min(_MOST_HEADER_LINES, len(rules) - 1), 0, -1):
        names = {line[0] for line in lines[size:]}
        terminals = {word for line in lines[size:] for word in line} - names
        listed = lines[size - 1]
        lists_names = len(listed) > 2 and set(listed) == names
        if len(set(listed)) == len(listed) and (lists_names or set(listed) == terminals):
            return size
    return 0


def _use_each_other(rules: list[RawRule], code: str) -> bool:
    """In prose and code, the first words of lines turn up elsewhere too, but form no grammar."""
    names = {rule.key for rule in rules}
    is_compact = all(len(name) == 1 for name in names)
    uses: dict[str, set[str]] = defaultdict(set)
    for rule, end in zip(rules, [*(rule.start for rule in rules[1:]), len(code)], strict=True):
        body = code[rule.body_start : end]
        uses[rule.key] |= names.intersection(
            body if is_compact else map(key_of, _WORD.findall(body))
        )
    used = set[str]().union(*uses.values())
    if all(rule.brackets or rule.key.lstrip("_")[:1].isupper() for rule in rules):
        return bool(used) and 2 * len(used | {rules[0].key}) > len(names)
    reached = set(reachable([rules[0].key], uses.__getitem__))
    return len(names) > 2 and 5 * len(reached) > 4 * len(names)
