"""The rules of a yacc file, with the extras of Jison, grmtools and Menhir."""

import re
from dataclasses import replace

from grammar_ls.syntax.dialects.shared.cursor import LINE_START, REST_OF_LINE
from grammar_ls.syntax.dialects.yacc.declarations import (
    COMMENT,
    DIRECTIVE,
    IDENTIFIER,
    DeclarationReader,
)
from grammar_ls.syntax.dialects.yacc.flavors import LINE, Flavor, has_sign
from grammar_ls.syntax.escapes import QUOTED
from grammar_ls.syntax.expressions import (
    Annotation,
    AnnotationKind,
    Choice,
    Expression,
    Name,
    Sequence,
)
from grammar_ls.syntax.tree import Fault

_GAP = rf"(?:\s++|{COMMENT}|\(\*(?s:.{{0,500}}?)\*\))*+"
_REFERENCE = rf"\[\s*+{IDENTIFIER}\s*+\]"
_PARAMETERS = r"\([\w\s,]*+\)"
_RESULT_TYPE = r"->(?:[^:{}|\r\n]|::|(?<=[<(,])[\r\n]++){1,300}+"
_HEAD = (
    rf"(?:%(?:public|inline|rule)\s++)*+(?P<name>{IDENTIFIER}){_GAP}"
    rf"(?:(?:(?P<parameters>{_PARAMETERS})|{_REFERENCE}|{_RESULT_TYPE}){_GAP})?(?=:)"
)
HEAD = re.compile(_HEAD)

# A name that plainly is no head and has nothing attached, and the space after it.
_PLAIN_NAME = re.compile(r"([A-Za-z_]\w*+)\s++(?=[\w|;'\"{%])")
_LONE_NAME = re.compile(r"([A-Za-z_]\w*+)\s*+(\|)\s*+(?=\w)")
_NAMED_REFERENCE = re.compile(_REFERENCE)
_LABEL = re.compile(r"(?:[a-z_][\w']*+|~)\s*+=(?!\s*+\{)")
_ACTION_START = re.compile(r"(?:=|%\?)?\s*+(?=\{)|(?=%\{)")
_PREC = re.compile(r"%(?:prec\b|=)")
_EMPTY = re.compile(r"%e(?:mpty|psilon)\b")
_RULE_OPTION = re.compile(r"%(?:dprec|expect(?:[-_]rr)?)\s*+[0-9]++|%merge\s*+<[^<>\r\n]*+>")
_CODE = (AnnotationKind.ACTION, AnnotationKind.PREDICATE)


class YaccRuleReader(DeclarationReader):
    RESTART = re.compile(
        rf"(?P<passed>{COMMENT}|{QUOTED.pattern})"
        rf"|{LINE_START}(?:%[%\w]|(?!default\b){_HEAD}(?!::)"
        rf"|[ \t]++(?!default\b){IDENTIFIER}[ \t]++:\s)|(?<=;)[ \t]*+{IDENTIFIER}[ \t]*+:\s"
    )

    def __init__(self, text: str, flavor: Flavor) -> None:
        super().__init__(text, flavor)
        self.has_operators = (
            flavor is Flavor.MENHIR
            or (flavor is Flavor.JISON and "%ebnf" in text)
            or has_sign(text, "%rule ", f"{LINE}%rule ")
        )
        self._has_code = False

    def at_head(self) -> bool:
        return bool(HEAD.match(self.text, self.at))

    def rule(self, head: re.Match[str]) -> None:
        start = self.at
        name = Name(head["name"], head["name"], head.span("name"))
        self.advance(name.span[1])
        self.advance(head.end() + 1)
        arrow = (head.end(), head.end() + 1)
        if self.flavor is Flavor.MENHIR:
            self.take_mark("|")
        body = self.choice()
        while not self.fault and self.take_mark(";"):
            # A bar may still follow the semicolon.
            if self.take_bar():
                more = self.choice()
                body = Choice(body.alternatives + more.alternatives, (body.span[0], more.span[1]))
        ended = self.text[self.end - 1] == ";" or self.peek() in ("", "%") or self.at_head()
        if not self.fault and not ended:
            self.fault = self.expected("a symbol, an action, `|` or `;`").error
        parameters = tuple(re.findall(r"\w+", head["parameters"] or ""))
        self.add_rule(start, name, arrow, body, parameters=parameters)

    def choice(self) -> Choice:
        # Long lists of keywords make the largest rules, and one is read again at each edit in it.
        text, alternatives = self.text, []
        while True:
            while match := _LONE_NAME.match(text, self.at):
                word, span = match[1], match.span(1)
                alternatives.append(Sequence((Name(word, word, span),), span))
                self.at, self.end = match.end(), match.end(2)
            alternatives.append(self.sequence())
            if self.fault or not self.take_bar():
                break
        return Choice(tuple(alternatives), (alternatives[0].span[0], alternatives[-1].span[1]))

    def sequence(self) -> Sequence:
        # Most alternatives are names alone, and this loop is where a large file's time goes.
        text, plain_name = self.text, _PLAIN_NAME.match
        start = at = self.at
        items: list[Expression] = []
        while match := plain_name(text, at):
            word = match[1]
            items.append(Name(word, word, match.span(1)))
            at = match.end()
        if items:
            self.at, self.end = at, items[-1].span[1]
            if text[at] == "|":
                return Sequence(tuple(items), (start, self.end))
        self._has_code = False
        items += super().sequence().items
        if self._has_code:
            _mark_mid_rule_actions(items)
        return Sequence(tuple(items), (min(start, self.end), self.end))

    def read_item(self, items: list[Expression]) -> bool:
        start, mark = self.at, self.peek()
        if match := _PLAIN_NAME.match(self.text, start):
            items.append(Name(match[1], match[1], match.span(1)))
            self.at, self.end = match.end(), match.end(1)
        elif mark in ("", "|", ";"):
            return self._take_menhir_separator(items)
        elif self.flavor is Flavor.MENHIR and self.take(_LABEL):
            items.append(self.annotation(AnnotationKind.LABEL, start))
        elif item := self._operand():
            items.append(item)
        elif annotation := self._read_annotation():
            items.append(annotation)
        else:
            return bool(self.take(_EMPTY))
        return True

    def _take_menhir_separator(self, items: list[Expression]) -> bool:
        """In Menhir a `;` may follow any symbol, and only an action ends an alternative."""
        is_open = items and not isinstance(items[-1], Annotation)
        return bool(self.flavor is Flavor.MENHIR and is_open and self.take_mark(";"))

    def _operand(self) -> Expression | None:
        start = self.at
        item: Expression | None = self.symbol()
        if not self.has_operators:
            return item
        if self.peek() == "(":
            if isinstance(item, Name) and self.flavor is not Flavor.JISON:
                item = replace(item, arguments=self.arguments(")"))
            elif item is None:
                item = self.group(")")
        return item and self.postfixed(item, start)

    def _read_annotation(self) -> Annotation | None:
        start = self.at
        if self.take(_PREC):
            if not (subject := self.symbol()):
                raise self.expected("a token after `%prec`")
            return replace(self.annotation(AnnotationKind.PRECEDENCE, start), subject=subject)
        if self.take(_NAMED_REFERENCE):
            return self.annotation(AnnotationKind.NAMED_REFERENCE, start)
        if self.take(_RULE_OPTION):
            return self.annotation(AnnotationKind.OTHER, start)
        if self.peek() == "<":
            self.tag()
            if self.peek() != "{":
                return self.annotation(AnnotationKind.OTHER, start)
        if self.flavor is Flavor.JISON and self.text.startswith("->", start):
            self.take(REST_OF_LINE)
        elif opening := self.sees(_ACTION_START):
            self.at = opening.end()
            self.code()
        elif (directive := self.sees(DIRECTIVE)) and not self.on_new_line():
            if self.sees(_EMPTY) or self.at_head():
                return None
            raise Fault(f"`{directive[0]}` cannot stand inside a rule.", directive.span())
        else:
            return None
        self._has_code = True
        is_predicate = self.text.startswith("%?", start)
        return self.annotation(_CODE[is_predicate], start)


def _mark_mid_rule_actions(items: list[Expression]) -> None:
    """Code that a symbol or more code follows becomes an empty rule of its own."""
    followed = False
    for index in reversed(range(len(items))):
        item = items[index]
        if not isinstance(item, Annotation):
            followed = True
        elif item.kind in _CODE:
            if followed:
                items[index] = replace(item, kind=AnnotationKind.MID_RULE_ACTION)
            followed = True
