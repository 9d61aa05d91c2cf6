"""Comments of any style. The same marks may be terminals, so each is judged where it stands."""

import re
from bisect import bisect_right
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property

from grammar_ls.syntax.bnf.conventions import Conventions
from grammar_ls.syntax.bnf.normalization import line_end, trimmed
from grammar_ls.syntax.bnf.patterns import (
    ARROW,
    CHINESE,
    CLASS_LIKE,
    PREPROCESSOR_WORD,
    REGEX_STRING,
    WORD,
)
from grammar_ls.syntax.bnf.raw_rules import RawRule
from grammar_ls.syntax.bnf.stage1_outline.actions import ACTION, is_action, writes_markers
from grammar_ls.syntax.bnf.stage1_outline.heads import HEAD
from grammar_ls.syntax.bnf.stage1_outline.survey import Survey
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.tree import ReadError

FOR_THE_TOOL = re.compile(r"[\s*/#;%!(-]*+(?:grammar-ls|accept|reject):")
SAYS_EMPTY = re.compile(r"(?i)\b(?:empty|epsilon|eps|nothing|none|null|nil|lambda)\b|[εϵλ空]")

_LINE_MARKS = ("#", "//", "--", ";", "%", "!")
_CLOSERS = {"/*": "*/", "(*": "*)", "<!--": "-->", "{-": "-}", "{*": "*}"}
OPENERS = frozenset({*_LINE_MARKS, *_CLOSERS})
_MARK = (
    r"^\{[-*](?=[\s*])|/\*|\(\*|<!--|\[ ?(?i:wfc|vc):|(?<!ttp:)(?<!tps:)//|--(?!-*+>)"
    r"|\#(?!x[0-9A-Fa-f])|;(?![ \t]*+$)|^;"
    r"|(?:\(|(?<=\s))注[意释]?:|(?<=\s)(?:NOTE|Note|N\.?B\.?):(?= \S++ \S++ \S)"
    r"|(?<=\s\s)(?:SELECT|[Ss]elect)(?:\(.{1,80}\))? ?= ?\{"
    r"|(?<!\S)[%!]|(?:(?<=\t)|(?<=  ))[\u4e00-\u9fff]|\((?=[^()<>|\n]{4,80}+\)[ \t]*+$)"
)
_NO_COMMENT_INSIDE = (
    rf"(?<=[^\n] ){REGEX_STRING}|"
    rf"{CLASS_LIKE}(?<!\*\)\])|`[^`\s]{{1,4}}`|(?<=[=|,(\[{{] )\?[^?\n|]{{1,200}}+\?"
    r"|(?<!\S)\#\w++\#(?!\S)|(?<= )/(?![/*\s])(?=[^/\n]{0,200}?[\[\\])(?:\\.|[^/\\\n]){1,200}+/"
)
_LATER_COMMENT = re.compile(r"(?<=\S)\s++(?://|/\*|\(\*|(?:--|#) ).*")
_ASIDE = re.compile(r"(?i)(?:i\.e\.|e\.g\.|note:|for example)")
_ISO_BRACKET = re.compile(r"\(\*|\*\)")
_AWAITS_A_SYMBOL = re.compile(rf"(?:{ARROW}|[|=:])\Z")
_ARROW = re.compile(ARROW)
_NEARBY = 200
_MOST_MARKS_IN_A_LINE = 100


@dataclass
class Comments:
    spans: list[Span] = field(default_factory=list)
    errors: list[ReadError] = field(default_factory=list)
    marks: list[str] = field(default_factory=list)
    """The opener of each comment."""
    actions: list[Span] = field(default_factory=list)


def find_comments(survey: Survey, conventions: Conventions) -> Comments:
    return _CommentFinder(survey, conventions).find()


def doubtful_marks(
    comments: Comments, rules: list[RawRule], survey: Survey, plain: str
) -> dict[str, Span]:
    """The marks that may be bare terminals: each of their comments is symbols within a rule."""
    starts = [rule.start for rule in rules]

    def is_in_a_rule(comment: Span) -> bool:
        at = bisect_right(starts, comment[0]) - 1
        is_flush = plain[comment[0] - 1] == "\n"
        return at >= 0 and not is_flush and plain.count("\n", rules[at].body_end, comment[0]) < 2

    def are_symbols(spans: list[Span]) -> bool:
        words = "\n".join(plain[slice(*span)].lstrip("#/-;%! ") for span in spans)
        if re.search(r"(?m)^\|", words) or _ARROW.search(words) or SAYS_EMPTY.search(words):
            return False
        stats = survey.stats(words)
        return stats.symbols > 2 * stats.prose_words and not survey.quotes_terminals

    by_mark: dict[str, list[Span]] = defaultdict(list)
    for mark, span in zip(comments.marks, comments.spans, strict=True):
        if mark in _LINE_MARKS and not FOR_THE_TOOL.match(plain, span[0]):
            by_mark[mark].append(span)
    return {
        mark: spans[0]
        for mark, spans in by_mark.items()
        if all(map(is_in_a_rule, spans)) and are_symbols(spans)
    }


class _CommentFinder:
    def __init__(self, survey: Survey, conventions: Conventions) -> None:
        is_pinned = "comment_marks" in conventions.pinned
        self.pinned_marks = conventions.comment_marks if is_pinned else None
        self.survey = survey
        self.text = survey.text
        self.found = Comments()
        self.never_closed: set[str] = set()
        self.may_nest = True

    def find(self) -> Comments:
        pattern = re.compile(
            rf"(?=[\"'\[`?#/(<;%!{{\u4e00-\u9fff-]|(?<=\s)[A-Zs])(?:{self.survey.string.pattern}"
            rf"|(?P<action>{ACTION})|(?!\[ ?(?i:wfc|vc):)(?:{_NO_COMMENT_INSIDE})"
            rf"|(?P<mark>{_MARK}))",
            re.MULTILINE,
        )
        at = doubts = 0
        while match := pattern.search(self.text, at):
            mark, action, start = match["mark"], match["action"], match.start()
            doubts = 0 if self.text.find("\n", at, match.end()) >= 0 else doubts + bool(mark)
            at = match.end()
            if action and self._is_action(action, start):
                self.found.actions.append(trimmed(self.text, start, at))
                continue
            if action:
                mark, at = "#" * (action[0] == "#"), start + 1
            may_open = mark and (doubts < _MOST_MARKS_IN_A_LINE or mark in _CLOSERS)
            if may_open and (end := self._end(mark, start)):
                self.found.spans.append(trimmed(self.text, start, end))
                self.found.marks.append(mark)
                at = end
        return self.found

    def _is_action(self, text: str, start: int) -> bool:
        if text[0] in "#[":
            before = self.text[max(0, start - _NEARBY) : start].rpartition("\n")[2]
            return bool(before.strip()) and (text[0] == "[" or self._writes_markers)
        return is_action(text, self.survey)

    @cached_property
    def _writes_markers(self) -> bool:
        return writes_markers(self.survey)

    def _end(self, mark: str, start: int) -> int | None:
        """Where the comment that starts with this mark ends, if it is one."""
        text = self.text
        before = text[max(0, start - _NEARBY) : start].rpartition("\n")[2]
        rest = text[start + len(mark) : start + _NEARBY].partition("\n")[0]
        is_ruled_out = self.pinned_marks is not None and mark not in self.pinned_marks
        if is_ruled_out and mark in OPENERS and not FOR_THE_TOOL.match(rest):
            return None
        if mark[0] == "[":
            return start + len(mark) + rest.index("]") + 1 if "]" in rest else None
        if mark[-1] in ":{":
            return line_end(text, start) if before.strip() else None
        if mark == "(" and before.strip() and _ASIDE.match(rest):
            return line_end(text, start)
        if mark == "(" or not mark.isascii():
            return line_end(text, start) if self._is_chinese_remark(before, mark + rest) else None
        if mark in _CLOSERS:
            return self._block_end(mark, start, before.strip(), rest)
        if FOR_THE_TOOL.match(rest):
            is_terminator = mark == ";" and re.match(r"\s*[#/(%-]|\s+;", rest)
            return None if is_terminator else line_end(text, start)
        if mark == "#" and not before.strip() and HEAD.match(rest) and self._hash_is_a_bullet:
            return start + 1
        if mark == ";" and not rest.strip():
            return start + 1 if self._is_amid_comments(start) else None
        if mark == "//" and before.isspace() and rest.strip() in ("", "="):
            is_used = self.pinned_marks or mark in self._leading_marks  # Or it is an operator.
            return line_end(text, start) if is_used or self.survey.quotes_terminals else None
        if mark != "//":
            # The words of a later comment say nothing about this mark.
            rest = _LATER_COMMENT.sub("", rest)
        is_comment = (
            self._follows_code(mark, before, rest)
            if before.strip()
            else self._fills_line(mark, rest)
        )
        return line_end(text, start) if is_comment else None

    def _is_amid_comments(self, start: int) -> bool:
        """A `;` alone on its line is an empty comment, if it is in a block of such comments."""
        above = self.text[max(0, start - _NEARBY) : start].split("\n")[-2:][0].lstrip()
        is_first = not above and bool(re.match(r" *+\n; *+\S", self.text[start + 1 : start + 20]))
        return is_first or above.startswith(";")

    def _block_end(self, opener: str, start: int, before: str, rest: str) -> int | None:
        closer = _CLOSERS[opener]
        is_doubtful = bool(before) and not FOR_THE_TOOL.match(rest)
        if is_doubtful and self._is_terminal_opener(opener, before, rest):
            return None
        if opener == "(*" and self.may_nest and (nested_end := self._nested_end(start)):
            return nested_end
        end = -1 if opener in self.never_closed else self.text.find(closer, start + len(opener))
        if end >= 0:
            return end + len(closer)
        self.never_closed.add(opener)
        if is_doubtful and not self.survey.quotes_terminals:
            return None
        message = f"This comment is never closed. Expected `{closer}`."
        self.found.errors.append(ReadError(message, (start, start + len(opener))))
        return line_end(self.text, start)

    def _is_terminal_opener(self, opener: str, before: str, rest: str) -> bool:
        """The opener is grammar, as in `(*|/)`, `(*id)` and `<comment> ::= /* <text> */`."""
        if self.survey.quotes_terminals:
            return opener == "(*" and rest.lstrip()[:1] == "|"
        inside, closer, _ = rest.partition(_CLOSERS[opener])
        if inside.lstrip()[:1] in ("|", ")"):
            return not closer or inside.rstrip()[-1] in "|(" or not WORD.search(inside)
        stats = self.survey.stats(inside)
        if _AWAITS_A_SYMBOL.search(before):
            return not stats.prose_words and (stats.symbols > 0 or not closer)
        return not closer and not stats.prose_words and before[-1] != ";" and inside[:1] not in " *"

    def _nested_end(self, start: int) -> int | None:
        depth = 0
        for bracket in _ISO_BRACKET.finditer(self.text, start):
            depth += 1 if bracket[0] == "(*" else -1
            if not depth:
                return bracket.end()
        self.may_nest = False
        return None

    def _fills_line(self, mark: str, rest: str) -> bool:
        """Whether a mark that is the first thing on its line opens a comment."""
        if mark in ("#", "//"):
            return True
        if not rest.strip():
            return self.survey.quotes_terminals or mark in self._leading_marks
        if rest.strip() == "=":  # An operator such as `%=`.
            return False
        if mark == "%" and re.match(r"(?:start|tokens?|term|left|right|nonassoc|empty)\b", rest):
            return False
        if mark == ";" and self.survey.ends_rules_with_semicolon:
            return rest[:1] == ";" or (self._is_prose(rest) and not re.match(r"\s*[#/(-]", rest))
        if mark == "--" and rest[:1] != " ":
            return True
        if self.survey.quotes_terminals:
            return mark != "!" or self._is_prose(rest)
        stats = self.survey.stats(rest)
        return not stats.symbols or stats.prose_words > 0 or bool(_ARROW.search(rest))

    def _follows_code(self, mark: str, before: str, rest: str) -> bool:
        """Whether a mark that comes after other text on its line opens a comment."""
        survey = self.survey
        is_set_off = before[-1] in " \t" or bool(CHINESE.match(rest))
        if mark in ("%", "!"):
            return False
        if mark == ";":
            return self._is_semicolon_comment(before, rest)
        is_awaited = bool(_AWAITS_A_SYMBOL.search(before.rstrip()))
        is_usual = before[-2:].isspace() or before[-1] == "\t" or mark in self._leading_marks
        if not rest.strip() or rest.lstrip()[0] == "|":
            is_empty = not rest.strip() and is_set_off and survey.quotes_terminals
            is_old_bar = rest.strip() == "|" and is_set_off and is_usual
            return not is_awaited and (mark == "//" or is_empty or is_old_bar)
        if mark == "//" and is_usual and not is_awaited:
            return True
        if survey.quotes_terminals and not is_awaited:
            return mark == "//" or (is_set_off and (mark == "#" or rest[0] in " -"))
        if mark == "#" and re.match(PREPROCESSOR_WORD, rest) and not is_usual:
            return False
        stats = survey.stats(rest)
        if SAYS_EMPTY.match(rest.lstrip()) and is_set_off:
            return True
        if is_awaited:
            is_commented_out = mark == "//" and rest[0].isalpha()
            return is_commented_out or stats.prose_words > max(stats.symbols, mark != "//")
        if mark == "//":
            is_operand = (
                rest[0] == " " and stats.symbols > stats.familiar_words and not stats.prose_words
            )
            return not is_operand
        if not is_set_off or (mark == "--" and rest[0] != " " and not stats.prose_words):
            return False
        has_words = stats.prose_words + stats.familiar_words > 0
        return stats.prose_words >= max(1, stats.symbols) or (
            is_usual and has_words and "|" not in rest and len(rest.strip()) > 2
        )

    def _is_semicolon_comment(self, before: str, rest: str) -> bool:
        survey = self.survey
        if re.match(r"\s*+(?:[|)\]}]|//|#|/\*|\(\*|--)", rest) or HEAD.match(rest.lstrip(";")):
            return False
        if rest[:1] == ";" and rest.strip("; "):
            return survey.quotes_terminals or self._is_prose(rest[1:])
        if survey.ends_rules_with_semicolon:
            stats = survey.stats(rest)
            has_words = stats.prose_words + stats.familiar_words > stats.symbols
            is_remark = has_words and not re.search(r"""[;="'|]""", rest)
            return survey.quotes_terminals and (is_remark or before.rstrip().endswith(";"))
        is_long = len(rest.split()) > 2 or SAYS_EMPTY.match(rest.lstrip())
        is_words = is_long and not survey.stats(rest).symbols
        if survey.quotes_terminals and (
            is_words or ";" in self._used_marks or before[-2:].isspace()
        ):
            return True
        return self._is_prose(rest) and (
            survey.quotes_terminals or ";" in self._leading_marks or self._is_sentence(rest)
        )

    def _is_chinese_remark(self, before: str, remark: str) -> bool:
        """Chinese remarks often follow a rule with no mark, in brackets or after a wide gap."""
        if not before.strip() or _AWAITS_A_SYMBOL.search(before.rstrip()) or "|" in remark:
            return False
        if remark[0] != "(":
            is_grammar = _ARROW.search(remark) or self.survey.stats(remark).symbols
            return self._has_no_chinese_names and not is_grammar
        is_long = len(CHINESE.findall(remark)) > 3
        return (
            is_long
            and remark.strip("() \t") not in self.survey.names
            and not self.survey.stats(remark).symbols
        )

    @cached_property
    def _has_no_chinese_names(self) -> bool:
        return not any(map(CHINESE.search, self.survey.names))

    def _is_prose(self, rest: str) -> bool:
        stats = self.survey.stats(rest)
        return stats.prose_words > stats.symbols or self._is_sentence(rest)

    def _is_sentence(self, rest: str) -> bool:
        # The survey takes the words after a `;` for terminals, so they count as well.
        words = rest.split()
        is_plain = all(word.rstrip(".,!").isalpha() for word in words)
        needed = 1 if ";" in self._leading_marks else 3
        return is_plain and len(words) >= needed and not self.survey.stats(rest).symbols

    @property
    def _used_marks(self) -> frozenset[str]:
        """The marks that open a comment line, or one of the last few comments."""
        return self._leading_marks.union(self.found.marks[-3:])

    @cached_property
    def _leading_marks(self) -> frozenset[str]:
        """The marks that open a comment line in this file, apart from comments for the tool."""
        lines = re.findall(r"(?m)^[ \t]*+(#|//|--|;)(?=.{0,80}?[^\W\d]{2})(.*)", self.text)
        return frozenset(
            mark for mark, rest in lines if not FOR_THE_TOOL.match(rest) and "<" not in rest[:2]
        )

    @cached_property
    def _hash_is_a_bullet(self) -> bool:
        """Some courses start every rule with `#`, and only its further lines without."""
        return not self.survey.names and bool(self.survey.rule_lines)
