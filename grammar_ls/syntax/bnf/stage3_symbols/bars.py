"""Which bars separate alternatives, and which are terminals or only layout."""

import re
from collections import Counter, defaultdict
from itertools import groupby
from typing import NamedTuple

from grammar_ls.syntax.bnf.conventions import Conventions
from grammar_ls.syntax.bnf.doubts import CLOSE, RULED_OUT, UNLIKELY
from grammar_ls.syntax.bnf.quirks import standards
from grammar_ls.syntax.bnf.raw_rules import Lexeme, LexemeKind, RawRule
from grammar_ls.syntax.bnf.source import GrammarText

_MAKESHIFT_BARS = ("\\", "or", "OR", "I", "!", ",", ";")
_BAR_IN_A_LOOP = re.compile(r"\{\| ?<?\w[\w -]{0,80}+>?\}")


class OtherBar(NamedTuple):
    """A mark other than `|` that may separate alternatives."""

    first_use: Lexeme
    is_likely: bool
    handicap: float
    """That of the other reading."""


def find_other_bar(rules: list[RawRule], source: GrammarText) -> OtherBar | None:
    is_quoted, has_bars = source.conventions.is_quoted, "|" in source.code.replace("||", "")
    uses: dict[str, dict[RawRule, Lexeme]] = defaultdict(dict)
    marks = set()
    for rule in rules:
        for token in rule.tokens[1:-1]:
            if token.kind is LexemeKind.MARK:
                marks.add(token.text)
                if token.text in ("/", "||", "!"):
                    uses[token.text].setdefault(rule, token)
    doubles_bars = "||" in uses and 5 * source.code.count("||") > 2 * source.code.count("|")
    if "||" in uses and "&&" not in marks and (is_quoted or doubles_bars):
        mark = "||"
    elif is_quoted and "!" in uses and _stands_apart(next(iter(uses["!"].values())), source.code):
        mark = "!"
    elif "/" in uses and (is_quoted or not has_bars):
        mark = "/"
    else:
        return None if is_quoted or has_bars else _makeshift_bar(rules)
    first = next(iter(uses[mark].values()))
    if is_quoted:
        is_standard = mark in detect_other_bars(source, None)
        handicap = RULED_OUT if is_standard else UNLIKELY if mark == "/" else CLOSE
        return OtherBar(first, mark != "/", handicap)
    # A file that gives each alternative a rule of its own has no need of a bar.
    repeats_heads = len({rule.key for rule in rules}) < len(rules)
    is_common = len(uses[mark]) > 1 and 3 * len(uses[mark]) >= len(rules)
    is_likely = is_common and not repeats_heads
    return OtherBar(first, is_likely, UNLIKELY if repeats_heads and not is_common else CLOSE)


def _makeshift_bar(rules: list[RawRule]) -> OtherBar | None:
    """A grammar with no way to choose is rare, so what most of its rules have may be the bar."""
    if len({rule.key for rule in rules}) < len(rules):
        return None
    for mark in _MAKESHIFT_BARS:
        users = [rule for rule in rules if any(token.text == mark for token in rule.tokens[1:-1])]
        has_brackets = any(token.text in ("{", "[") for rule in users for token in rule.tokens)
        if 2 * len(users) > len(rules) and not has_brackets and all(r.key != mark for r in rules):
            first = next(token for token in users[0].tokens[1:] if token.text == mark)
            is_likely = len(users) > 1 and all(_has_choices_at(rule, mark) for rule in users)
            return OtherBar(first, is_likely, CLOSE if is_likely else UNLIKELY)
    return None


def _has_choices_at(rule: RawRule, mark: str) -> bool:
    """The rule has an arrow that no EBNF has, and with a bar for the mark it could end."""
    parts = groupby(rule.tokens, lambda token: token.text == mark)
    can_end = any(
        not is_mark and all(t.as_key != rule.key for t in part) for is_mark, part in parts
    )
    return can_end and "=" not in rule.arrow


def _stands_apart(mark: Lexeme, code: str) -> bool:
    """`a ! b` is a choice, and `a !b` a lookahead."""
    return code[mark.start - 1].isspace() == code[mark.end].isspace()


def detect_other_bars(source: GrammarText, other: OtherBar | None) -> tuple[str, ...]:
    conventions, has_bars = source.conventions, "|" in source.code
    bars = [other.first_use.text] if other and other.is_likely else []
    if conventions.is_quoted:
        bars += ["/"] * (not (conventions.is_angled and has_bars))
        bars += ["!"] * (conventions.arrow == "=" and not has_bars)
    return tuple(dict.fromkeys(bars))


def mark_bars(rules: list[RawRule], conventions: Conventions, code: str) -> None:
    has_logic = "&&" in code
    has_assignments = any(mark in code for mark in ("+=", "&=", "^="))
    for rule in rules:
        tokens: list[Lexeme] = []
        for index, token in enumerate(rule.tokens):
            previous = tokens[-1] if tokens else None
            if token.kind is not LexemeKind.MARK and token.text not in conventions.other_bars:
                if (
                    previous
                    and previous.kind is token.kind is LexemeKind.BAR
                    and _is_repeated(previous, token, code)
                ):
                    continue
                if token.kind is LexemeKind.BAR and previous and _is_arrow(previous, rule):
                    token.kind = LexemeKind.MARK  # Repeated arrows leave a bar nothing to do.
            elif token.text == rule.arrow and previous and "\n" in code[previous.end : token.start]:
                is_alone = conventions.lines_are_alternatives
                token.kind = LexemeKind.MARK if is_alone else LexemeKind.BAR
            elif token.text in conventions.other_bars:
                is_operand = (
                    not previous or previous.kind is LexemeKind.BAR or previous.text in "([{,"
                )
                token.kind = token.kind if is_operand else LexemeKind.BAR
            elif token.text.startswith("||") and len(rule.tokens) > 1:
                tokens += _run_of_bars(token, previous, code, has_logic, conventions.is_quoted)
                continue
            elif (
                token.text == "="
                and has_assignments
                and _ends_or_equals(tokens, rule.tokens, index)
            ):
                token = Lexeme(LexemeKind.MARK, "|=", tokens.pop().start, token.end)
            tokens.append(token)
        rule.tokens = tokens
    if not conventions.is_quoted:
        _mark_terminal_bars(rules, code)
    heads = Counter(rule.key for rule in rules)
    listing = [rule for rule in rules if rule.arrow in (":", "::")]
    has_bullets = standards.writes_bullets(listing, code)
    for rule in rules:
        is_a_list = rule.arrow in (":", "::") and (
            (has_bullets and standards.drop_bullets(rule, code))
            or standards.ONE_OF.match(code, rule.body_start)
            or (rule.arrow != conventions.arrow and _hangs_without_bars(rule, code))
        )
        if (
            conventions.lines_are_alternatives
            or is_a_list
            or (heads[rule.key] == 1 and _lacks_its_bars(rule, code))
        ):
            standards.separate_lines(rule, code)


def _is_arrow(token: Lexeme, rule: RawRule) -> bool:
    return token.kind is LexemeKind.BAR and token.text == rule.arrow


def _hangs_without_bars(rule: RawRule, code: str) -> bool:
    body = rule.body(code)
    return body.lstrip(" \t").startswith("\n") and "|" not in body


def _is_repeated(previous: Lexeme, bar: Lexeme, code: str) -> bool:
    """A bar at the end of one line and another at the start of the next are the same bar."""
    line = code[max(0, previous.start - 200) : previous.start].rpartition("\n")[2]
    return "\n" in code[previous.end : bar.start] and bool(line.strip())


def _ends_or_equals(before: list[Lexeme], tokens: list[Lexeme], index: int) -> bool:
    """`|=` as an alternative of its own, in `+= | |= | ^=`."""
    if not before or before[-1].kind is not LexemeKind.BAR or before[-1].end != tokens[index].start:
        return False
    is_listed = (
        len(before) > 1 and before[-2].text.endswith("=") and before[-2].end < before[-1].start
    )
    has_other_bars = any(token.kind is LexemeKind.BAR for token in before[-4:-1])
    return (
        len(before) == 1
        or before[-2].kind is LexemeKind.BAR
        or (is_listed and not has_other_bars and len(before) > 3)
    )


def _run_of_bars(
    token: Lexeme, previous: Lexeme | None, code: str, has_logic: bool, is_quoted: bool
) -> list[Lexeme]:
    def bar(at: int) -> Lexeme:
        return Lexeme(LexemeKind.BAR, "|", at, at + 1)

    def terminal(at: int) -> Lexeme:
        return Lexeme(LexemeKind.MARK, "||", at, at + 2)

    start = token.start
    is_first = previous is None or previous.kind is LexemeKind.BAR
    if len(token.text) == 3:
        return [terminal(start), bar(start + 2)] if is_first else [bar(start), terminal(start + 1)]
    is_spaced = code[start - 1].isspace() and code[token.end : token.end + 1].isspace()
    return (
        [token] if has_logic or is_spaced or is_first or is_quoted else [bar(start), bar(start + 1)]
    )


def _mark_terminal_bars(rules: list[RawRule], code: str) -> None:
    with_bars = [r for r in rules if any(token.kind is LexemeKind.BAR for token in r.tokens)]
    # In a long list of single productions, `or -> or | xor` is not a choice.
    is_a_list = len(rules) >= 10 and 4 * len({r.key for r in rules}) <= 3 * len(rules)
    has_no_choices = is_a_list and len(with_bars) < 4 and all(map(_is_idle_choice, with_bars))
    edge = Lexeme(LexemeKind.BAR, "|", 0, 0)
    for rule in with_bars:
        tokens = rule.tokens
        lists_marks = (
            sum(len(a) == 1 and a[0].kind is LexemeKind.MARK for a in rule.alternatives()) > 1
        )
        for left, middle, right in zip([edge, *tokens], tokens, [*tokens[1:], edge], strict=False):
            is_between_bars = lists_marks and left.kind is right.kind is LexemeKind.BAR
            is_repeated = left.text == "{" and _BAR_IN_A_LOOP.match(code, left.start)
            if middle.kind is LexemeKind.BAR and (has_no_choices or is_between_bars or is_repeated):
                middle.kind = LexemeKind.MARK
        # `<or> ::= <xor> | <or> | <xor>` is how bare BNF has to define the operator.
        if len(tokens) == 5 and tokens[1].kind is tokens[3].kind is LexemeKind.BAR:
            first, itself, last = (token.as_key for token in tokens[::2])
            if first == last != itself == rule.key and len(first) > 1:
                tokens[3].kind = LexemeKind.MARK


def _is_idle_choice(rule: RawRule) -> bool:
    """The rule's first alternative would be nothing, or the rule itself."""
    return [token.as_key for token in next(rule.alternatives())] in ([], [rule.key])


def _lacks_its_bars(rule: RawRule, code: str) -> bool:
    """As one long sequence, the body's lines would use the rule itself with no way out."""
    breaks = code.count("\n", rule.body_start, rule.body_end)
    if not breaks:
        return False
    texts = {"|" if token.kind is LexemeKind.BAR else token.text for token in rule.tokens}
    uses = [token for token in rule.tokens if token.as_key == rule.key]
    is_long = len(rule.body(code).rpartition("\n")[2].split()) > 2
    if is_long and uses == rule.tokens[:1]:  # The name may be a keyword too.
        return False
    has_no_choice = texts.isdisjoint(("|", "[", "{", "?", "*", "/", "(/", "(:", ","))
    return has_no_choice and not texts.isdisjoint((rule.key, f"<{rule.key}>"))


class LeadingBars:
    """Many authors start every alternative with a bar, the first too."""

    def __init__(self, rules: list[RawRule], code: str) -> None:
        self.rules = rules
        self.hanging = [
            rule
            for rule in rules
            if rule.tokens
            and _stands_in_a_column(rule, code)
            and any(token.kind is LexemeKind.BAR for token in rule.tokens)
        ]
        self.leading = [rule for rule in self.hanging if rule.tokens[0].kind is LexemeKind.BAR]
        self.with_base = [rule for rule in self.leading if _has_base_case(rule)]

    def detect_layout(self, conventions: Conventions) -> bool:
        """Most rules that could have a leading bar do, or the file has a sign for empty."""
        is_usual = len(self.with_base) > 1 and 2 * len(self.leading) > len(self.hanging)
        # A long list seldom begins with an empty alternative, least of all beside `?` and `*`.
        longest = max((len(list(rule.alternatives())) for rule in self.with_base), default=0)
        is_usual |= longest > (3 if conventions.writes_postfixes else 6)
        return is_usual or any(t.kind is LexemeKind.EMPTY for r in self.rules for t in r.tokens)

    def drop(self) -> list[Lexeme]:
        """Drops and returns the bars, but not where a rule needs the empty alternative to end."""
        return [rule.tokens.pop(0) for rule in self.with_base]


def _has_base_case(rule: RawRule) -> bool:
    return any(
        all(token.as_key != rule.key for token in alternative)
        for alternative in list(rule.alternatives())[1:]
    )


def _stands_in_a_column(rule: RawRule, code: str) -> bool:
    """The body starts a line, or starts with a bar that is right above the next line's."""
    first = rule.tokens[0]
    if "\n" in code[rule.body_start : first.start]:
        return True
    if first.kind is not LexemeKind.BAR:
        return False
    below = code[first.end : rule.body_end].partition("\n")[2].expandtabs()
    column = rule.indent + len(code[rule.start : first.start].expandtabs())
    return below.startswith(" " * column + "|")
