"""Where rules begin: a name and an arrow, at the start of a line or after another rule."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cached_property, lru_cache
from itertools import pairwise

from grammar_ls.syntax.bnf.conventions import Conventions
from grammar_ls.syntax.bnf.patterns import (
    ANGLE,
    ANGLE_NAME,
    ARROW,
    CHINESE,
    LABEL,
    NAME,
    STRING,
    WEAK_ARROW,
    WORD,
)
from grammar_ls.syntax.bnf.quirks import grammar_kit, rex, tatsu
from grammar_ls.syntax.bnf.raw_rules import RawRule

_CONSTRUCTOR = r"\w++\. ++"
_GLOSS = rf"[\u2f00-\u2fdf\u4e00-\u9fff]++(?=[ \t]++[A-Za-z]\w*+\s*+(?:{ARROW}))"
"""A name's Chinese translation, written before it."""
_SHORTENED = r"[\u0400-\u04ff]{2,}+\. (?=[\u0430-\u045f])"
"""The first word of `Прав. часть`."""
_LEFT_SIDE = (
    rf"{ANGLE_NAME}|\[\w++\]|\w++\(\d{{1,3}}\)|(?:{_SHORTENED})?{NAME}(?: {{1,2}}{NAME}){{0,7}}"
)
HEAD = re.compile(
    rf"""^(?P<indent>[ \t]*+)(?:(?P<label>(?:{LABEL}[ \t]*+)?{_GLOSS}|{LABEL}"""
    rf"""|{grammar_kit.MODIFIERS}|public(?= <)"""
    rf"""|{_CONSTRUCTOR}(?=\S+\s*+::=)"""
    rf"""|(?:[A-Za-z]{{1,4}}\d{{1,3}}[:.)]|[a-z]\))(?= *+\S{{1,60}}? *+(?:{ARROW})))[ \t]*+)?"""
    rf"""(?P<name>\w++(?=\^\w)|{_LEFT_SIDE})(?:{rex.HEAD_SUFFIX}|{tatsu.HEAD_SUFFIX})?"""
    rf"""(?P<gap>\s*+)(?P<arrow>{ARROW}|{WEAK_ARROW})""",
    re.MULTILINE,
)
_STRONG = re.compile(rf" (?:{ARROW}) ")
_MID_LINE_LEFT_SIDE = re.compile(
    rf"(?P<separator>[;,.。][ \t]*+|[ \t]++|(?<=>)(?=<))(?:(?P<label>{LABEL})[ \t]*+)?"
    rf"(?P<name>{ANGLE_NAME}|{NAME}(?P<more>(?: {NAME}){{1,7}})??)\s*+\Z"
)
_LIST = r" ?[^\W\d]\w*+(?:, ?\w++)*+ ?"
_HEAD_WITH_PARAMETERS = re.compile(
    rf"(?m)^(?P<indent>[ \t]*+)(?P<name>{NAME})(?P<list>\({_LIST}\)|<{_LIST}>|\[{_LIST}\])"
    rf"\s*+(?P<arrow>{ARROW}|{WEAK_ARROW})"
)
_WORKED_SET = re.compile(r"(?i)first|follow|select|predict|closure|goto|action")
_LEGEND = re.compile(r"(?i:(?:non-?)?terminals)|Tokens|Keywords|Author|Date|Version|Notes?|Example")
_FACT = re.compile(r"(?i)author|date|version|title|name|(?:non.?)?terminals")
_EXAMPLES = re.compile(
    r"(?mi)^\W{0,9}(?:\w++ )?(?:examples?|samples?|e[jx]emplos?|exemples?|beispiele?"
    r"|пример\w?|示例)(?: \w++){0,2}[^\w\n=]*+$"
)
_STATEMENT = re.compile(r"(?m)^ *+\n\w++(?: \w++ = \d++|\([^()\n|]{0,80}+\)); *+$")
"""Such as `int i = 0;` or `print(x);`, at the top of a paragraph."""
_TOKEN_PATTERN = re.compile(r" *+\S{0,20}?(?:\[\^|\[\S{0,20}?(?:a-z|A-Z|[01]-9)|\\[dw][+*])")
_LOOK_BACK = 160
_LOOK_AHEAD = 500


@lru_cache(maxsize=4096)
def key_of(spelling: str) -> str:
    """A name as it is looked up: `< if  statement >` gives `if statement`."""
    if spelling[0] in "<[":
        inside, _, primes = spelling[1:].rpartition(">" if spelling[0] == "<" else "]")
        spelling = inside.strip() + primes
    return " ".join(spelling.split())


def is_strong_arrow(arrow: str) -> bool:
    return bool(_STRONG.fullmatch(f" {arrow} "))


def commonest_arrow(rules: list[RawRule]) -> str:
    return Counter(rule.arrow for rule in rules).most_common(1)[0][0] if rules else "::="


def find_heads(code: str, conventions: Conventions) -> tuple[list[RawRule], list[RawRule]]:
    """The rules, and the lines that only begin like one. A body runs to the next head."""
    finder = _HeadFinder(code, conventions)
    heads = finder.heads()
    taken = {head.arrow_span for head in heads}
    others = (rule for rule in finder.candidates if rule.brackets or " " not in rule.key)
    return heads, [rule for rule in others if rule.arrow_span not in taken]


def likely_heads(text: str) -> list[RawRule]:
    """A rough list of the heads, for text that still has its comments."""
    heads = [_raw_rule(match) for match in HEAD.finditer(text)]
    arrows = {arrow for arrow in {head.arrow for head in heads} if is_strong_arrow(arrow)}
    strong = [head for head in heads if head.arrow in arrows]
    return strong if 3 * len(strong) >= len(heads) else heads


def ended_at_next_head(rules: list[RawRule], end: int) -> list[RawRule]:
    for rule in reversed(rules):
        rule.body_end = min(rule.body_end or end, end)
        end = rule.start
    return rules


def _raw_rule(match: re.Match[str]) -> RawRule:
    name = match["name"]
    brackets = {"<": "<>", "[": "[]"}.get(name[0], "")
    start, indent = match.end("indent"), len(match["indent"].expandtabs())
    span, arrow = match.span("name"), match.span("arrow")
    return RawRule(key_of(name), start, span, arrow, match["arrow"], brackets, indent)


def _heads_with_parameters(code: str) -> Iterator[RawRule]:
    """`FIRST(E) = …` and `f(x) = 1` look the same, so a template must be used, and use its list."""
    matches = list(_HEAD_WITH_PARAMETERS.finditer(code))
    uses = Counter(re.findall(rf"(?<![\w.-]){NAME}[(<]", code) if matches else ())
    for match in matches:
        name, opener = match["name"], match["list"][0]
        words = tuple(WORD.findall(match["list"]))
        body = WORD.findall(code, match.end(), match.end() + _LOOK_AHEAD)
        is_template = uses[name + opener] > 1 and set(words) <= set(body)
        has_flags = opener == "[" and len(name) > 1 and words[0][0].isupper()
        if (is_template or has_flags) and not _WORKED_SET.fullmatch(name):
            rule = _raw_rule(match)
            rule.parameters, rule.flags = (words, ()) if is_template else ((), words)
            yield rule


def _is_plausible(match: re.Match[str]) -> bool:
    if match["arrow"] == ":" and match.string.startswith("//", match.end()):
        return False
    if "\n" in match["gap"]:
        is_underline = match.string.startswith(("===", "---"), match.start("arrow"))
        arrow_indent = match["gap"].rpartition("\n")[2]
        if is_underline or len(match["indent"].expandtabs()) > len(arrow_indent.expandtabs()) + 4:
            return False
    return bool(key_of(match["name"]))


class _HeadFinder:
    def __init__(self, code: str, conventions: Conventions) -> None:
        self.code = code
        self.string = STRING[conventions.has_escapes]
        self.candidates = [
            _raw_rule(match) for match in HEAD.finditer(code) if _is_plausible(match)
        ]
        self.candidates += _heads_with_parameters(code)
        self.pinned_arrows = conventions.arrows
        self.has_prose = conventions.tool is None
        if self.pinned_arrows:
            self.candidates = [rule for rule in self.candidates if rule.arrow in self.pinned_arrows]
        self.candidates.sort(key=lambda rule: rule.start)
        self.arrow = conventions.with_detected(arrow=self._usual_arrow()).arrow
        self.is_strong = is_strong_arrow(self.arrow)
        self.names = {rule.key for rule in self.candidates if rule.arrow == self.arrow}

    def heads(self) -> list[RawRule]:
        ended_at_next_head(self.candidates, len(self.code))
        heads = self._line_heads(self.pinned_arrows)
        arrows = frozenset(head.arrow for head in heads)
        if len(arrows) > 1 and not self.pinned_arrows:
            heads = self._line_heads(arrows)
        if self.has_prose and not self.is_strong:
            heads = self._without_samples(heads)
        found = list(self._mid_line_heads(0, heads[0].start if heads else len(self.code), None))
        for head in heads:
            head.body_end = 0
        for head in ended_at_next_head(heads, len(self.code)):
            found += [head, *self._mid_line_heads(head.body_start, head.body_end, head)]
        return ended_at_next_head(found, len(self.code))

    def _line_heads(self, arrows: frozenset[str]) -> list[RawRule]:
        """An arrow that the file is known to mix in needs less evidence than any other."""
        heads: list[RawRule] = []
        for rule in self.candidates:
            previous = heads[-1] if heads else None
            is_mixed_in = rule.arrow in arrows and rule.arrow != self.arrow
            if self._is_head(rule, previous) or (is_mixed_in and self._may_be_head(rule, previous)):
                heads.append(rule)
        return heads

    def _without_samples(self, heads: list[RawRule]) -> list[RawRule]:
        """`Author = Ann` above the grammar, and `x = 5` in an example below it, are no rules."""
        while heads[1:] and _FACT.fullmatch(heads[0].key) and not self._is_used(heads[0]):
            if re.search(r"""[|"'<*+?]""", heads[0].body(self.code)):
                break
            heads = heads[1:]
        start = heads[1].start if heads[1:] else len(self.code)
        title = _EXAMPLES.search(self.code, start) or _STATEMENT.search(self.code, start)
        if not title:
            return heads
        above = [head for head in heads if head.start < title.start()]
        words = set(WORD.findall(self.code, 0, title.start()))
        names = {head.key for head in above}
        is_grammar = any(
            head.key in words - names or names.intersection(WORD.findall(head.body(self.code)))
            for head in heads[len(above) :]
            if len(head.key) > 1
        )
        return heads if is_grammar else above

    def _may_be_head(self, rule: RawRule, previous: RawRule | None) -> bool:
        if (previous and rule.indent > previous.indent) or (" " in rule.key and not rule.brackets):
            return False
        if rule.arrow == ":" and self._stands_alone(rule) and not self._is_used(rule):
            return False
        line = rule.body(self.code).lstrip().partition("\n")[0]
        is_a_list = "," in line and "|" not in line and not self.string.search(line)
        return self._looks_like_a_body(line) and not (
            is_a_list or self._is_a_note_in_bnf(rule, line)
        )

    @cached_property
    def _occurrences(self) -> Counter[str]:
        found = Counter(WORD.findall(self.code))
        found.update(key for name in ANGLE.findall(self.code) if " " in (key := key_of(name)))
        return found

    @cached_property
    def _symbol_lines(self) -> set[int]:
        """The starts of lines such as `name = value`, where `name` has a rule of its own."""
        others = (rule for rule in self.candidates if rule.arrow != self.arrow)
        return {rule.start for rule in others if rule.key in self.names}

    @cached_property
    def _keys(self) -> set[str]:
        return {rule.key for rule in self.candidates}

    @cached_property
    def _arrows(self) -> Counter[str]:
        return Counter(rule.arrow for rule in self.candidates)

    def _is_common(self, arrow: str) -> bool:
        return self._arrows[arrow] > max(2, len(self.candidates) // 4)

    def _is_used(self, rule: RawRule) -> bool:
        """The rule's name also stands somewhere else."""
        words = [rule.key] if rule.brackets else WORD.findall(rule.key)
        return all(self._occurrences[word] > 1 for word in words)

    def _is_missing(self, rule: RawRule) -> bool:
        """The rules use the name and have no rule for it, and its line uses theirs."""
        line = rule.body(self.code).lstrip().partition("\n")[0]
        words = WORD.findall(self.string.sub("", line))
        known = sum(word in self.names for word in words)
        if rule.key in self.names or not known or line.startswith("{"):
            return False
        return self._is_used(rule) and 2 * known >= len(words) and "," not in line

    def _usual_arrow(self) -> str:
        if len(self._arrows) < 2:
            return commonest_arrow(self.candidates)
        votes: Counter[str] = Counter()
        alone = {rule.key for rule in self.candidates if self._stands_alone(rule)}
        for previous, rule in pairwise([self.candidates[0], *self.candidates]):
            if is_strong_arrow(rule.arrow):
                may_be_in_a_body = rule.indent > previous.indent and rule.arrow != previous.arrow
                votes[rule.arrow] += 3 if may_be_in_a_body else 12
            else:
                is_name = rule.brackets or (" " not in rule.key and self._is_used(rule))
                is_alternative = rule.key in alone and not self._stands_alone(rule)
                votes[rule.arrow] += 4 if is_name and not is_alternative else 1
        return votes.most_common(1)[0][0]

    def _is_head(self, rule: RawRule, previous: RawRule | None) -> bool:
        body = rule.body(self.code)
        has_spaces = " " in rule.key and not rule.brackets
        if rule.arrow == self.arrow:
            if self.is_strong or rule.parameters or rule.flags or not self.has_prose:
                return True
            if self.arrow == ":" and not rule.brackets:
                return self._is_colon_head(rule, body, previous)
            return not has_spaces or self._is_used(rule) or self._looks_like_a_body(body)
        is_apart = "\n" in self.code[rule.name_span[1] : rule.arrow_span[0]]
        if rule.parameters or rule.flags or (is_apart and rule.brackets == "[]"):
            return False
        before = self.code[max(0, rule.start - _LOOK_BACK) : rule.start].rstrip()
        if self._is_a_note_in_bnf(rule, body):
            return False
        is_deeper = previous is not None and rule.indent > previous.indent + 1
        is_awaited = previous is not None and (
            before.endswith("|") or not self.code[previous.body_start : rule.start].strip()
        )
        if is_strong_arrow(rule.arrow):
            is_derivation = rule.arrow == "=>" and "=>" in body.partition("\n")[0]
            is_terminal = rule.key in self.names and (is_derivation or not self.is_strong)
            return not is_terminal and not (is_deeper and is_awaited) and not has_spaces
        is_about_a_rule = rule.key in self.names and (is_awaited or rule.arrow == ":")
        if is_deeper or has_spaces or is_about_a_rule or (is_awaited and before.endswith("|")):
            return False
        if previous and rule.arrow != ":" and self._is_missing(rule):
            return True
        line = body.lstrip().partition("\n")[0]
        is_a_title = not self._is_used(rule) and (self.is_strong or self._stands_alone(rule))
        if rule.arrow == ":" and (CHINESE.match(line) or (is_a_title and "|" not in line)):
            return False
        if rule.brackets:
            return self._looks_like_a_body(line) or (rule.arrow != ":" and bool(line))
        if rule.arrow in (":=", "::") or (not self.is_strong and self._is_common(rule.arrow)):
            is_usual = rule.arrow == ":=" and self._arrows[":="] > 1 and rule.indent == 0
            return is_usual or self._is_used(rule) or self._looks_like_a_body(line)
        is_set = line.startswith("{") and "," in line and not self.string.search(line)
        if is_set or not self._looks_like_a_body(line):
            return False
        return self._is_used(rule) or (previous is not None and " | " in line and "," not in line)

    @cached_property
    def _is_angled(self) -> bool:
        return all(rule.brackets for rule in self.candidates if rule.arrow == self.arrow)

    def _is_a_note_in_bnf(self, rule: RawRule, body: str) -> bool:
        """The line is a note, as `Keywords: if | else` is among names in angle brackets."""
        has_names = rule.brackets or ANGLE.search(body.partition("\n")[0])
        return self._is_angled and not has_names and not self._is_used(rule)

    def _is_colon_head(self, rule: RawRule, body: str, previous: RawRule | None) -> bool:
        """Titles and notes end in a colon too, and so do labels in the language described."""
        is_bare = not body.strip() and rule.body_end not in self._symbol_lines
        if " " in rule.key or (is_bare and rule.name_span[1] == rule.arrow_span[0]):
            is_a_name = " " not in rule.key or rule.key in self._occurrences
            return self._is_used(rule) and (is_a_name or self._looks_like_a_body(body))
        if previous and body[:1] == " " and self._stands_alone(previous):
            gap = self.code[rule.name_span[1] : rule.arrow_span[0]]
            above = self.code[max(0, rule.start - _LOOK_BACK) : rule.start].split("\n")[-2:][0]
            if gap == " " and above.strip() and not above.rstrip().endswith(";"):
                return False
        if _LEGEND.fullmatch(rule.key.title()) and self._stands_alone(rule):
            return self._is_used(rule)
        words = WORD.findall(body.partition("\n")[0])
        is_sentence = len(words) > 3 and not self._looks_like_a_body(body)
        if _LEGEND.fullmatch(rule.key) and rule.name_span[1] == rule.arrow_span[0]:
            is_sentence = "|" not in body or is_sentence
        return not is_sentence or self._is_used(rule)

    def _stands_alone(self, rule: RawRule) -> bool:
        rest = self.code[rule.body_start : rule.body_start + _LOOK_BACK].partition("\n")[0]
        return rule.arrow_span[0] == rule.name_span[1] and not rest.strip()

    def _looks_like_a_body(self, body: str) -> bool:
        body = body[:1000]
        if "|" in body or ANGLE.search(body) or self.string.match(body.lstrip(" \t\n([{")):
            return True
        if _TOKEN_PATTERN.match(body):
            return True
        words = WORD.findall(body)
        known = sum(word in self._keys or word.isupper() for word in words)
        is_ended = bool(re.search(r"(?m); *$" if self.arrow == "=" else r";\s*+\Z", body))
        return 2 * known >= len(words) > 0 or (is_ended and not self.is_strong)

    def _mid_line_heads(self, start: int, end: int, owner: RawRule | None) -> Iterator[RawRule]:
        code = self.code
        if code.find(self.arrow, start, end) < 0 or not (owner or self.is_strong):
            return
        arrows = re.compile(rf"{self.string.pattern}|(?P<arrow>{re.escape(self.arrow)})")
        for arrow in arrows.finditer(code, start, end):
            if not arrow["arrow"]:
                continue
            left = _MID_LINE_LEFT_SIDE.search(
                code, max(start, arrow.start() - _LOOK_BACK), arrow.start()
            )
            if left and left["more"] and (self.is_strong or left["separator"][0] not in ";."):
                last_word = code.rfind(" ", 0, left.end("name"))
                left = _MID_LINE_LEFT_SIDE.search(code, last_word, arrow.start())
            if left and self._begins_a_rule(left, start, owner):
                key, span, first = key_of(left["name"]), left.span("name"), left.end("separator")
                brackets = "<>" if left["name"][0] == "<" else ""
                indent = owner.indent if owner else 0
                rule = RawRule(key, first, span, arrow.span(), self.arrow, brackets, indent)
                yield rule
                start, owner = arrow.end(), rule

    def _begins_a_rule(self, left: re.Match[str], start: int, owner: RawRule | None) -> bool:
        """In `type -> type -> type` and `E -> E . id | E -> id` the second arrow is a terminal."""
        name, separator = left["name"], left["separator"]
        before = self.code[max(start, left.start() - _LOOK_BACK) : left.start()].rstrip()
        is_apart = "\n" in self.code[left.end("name") : left.end()]
        if not key_of(name) or (is_apart and separator[:1] not in (";", ".")):
            return False
        if not self.is_strong:
            is_quoted = bool(self.string.search(before)) or self.arrow == "="
            return separator[:1] in (";", ".") and is_quoted and "?" not in before[-1:]
        if owner is None:
            return name[0] == "<" or bool(left["label"]) or separator.strip() != ""
        if name[0] != "<" and owner.brackets == "<>":
            return False
        if ":" in self.arrow:
            return True
        if not before or before.endswith("|"):
            return separator[:1] == ";"
        is_capital = name[0].isupper() or name[0] == "<" or bool(CHINESE.match(name))
        is_one_line = len(self.candidates) < 2
        if left["label"] or separator[:1] in (";", ",", "\t", "。") or separator[:2] == "  ":
            return is_capital or is_one_line
        # A lost line break leaves a name that the file uses, and has no other rule for.
        key = key_of(name)
        is_wanted = key not in self.names and self._occurrences[key] > 1
        is_alike = (key.isupper(), key.istitle()) == (owner.key.isupper(), owner.key.istitle())
        return is_capital and key != owner.key and (is_one_line or (is_wanted and is_alike))
