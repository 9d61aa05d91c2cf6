"""Reads Lark grammars, and notes what Lark refuses."""

import re
from dataclasses import replace

from grammar_ls.syntax.dialects.lark.imports import Import, resolve_imports
from grammar_ls.syntax.dialects.lark.refusals import refusals
from grammar_ls.syntax.dialects.lark.statements import Statements, is_terminal
from grammar_ls.syntax.dialects.lark.terminals import REGEX_ESCAPES, TerminalPattern, pattern_fault
from grammar_ls.syntax.dialects.shared.imports import ImportedFiles, literal_aliases
from grammar_ls.syntax.dialects.shared.line_reader import LineReader
from grammar_ls.syntax.escapes import (
    DOUBLE_QUOTED,
    HEX_ESCAPES,
    Escapes,
    parse_count,
)
from grammar_ls.syntax.expressions import (
    NOWHERE,
    Annotation,
    AnnotationKind,
    Choice,
    Expression,
    Literal,
    Name,
    Pattern,
    Repeat,
    Span,
    names_in,
)
from grammar_ls.syntax.notations import Notation
from grammar_ls.syntax.tree import (
    Correction,
    Fault,
    ReadError,
    ReadOptions,
    Rule,
    SyntaxTree,
    ToolRefusal,
)

_ESCAPES = Escapes("fnrt", HEX_ESCAPES, plain='\\"', keeps_unknown=True)
_STRING = re.compile(rf"({DOUBLE_QUOTED})(i?)")
_REGEX = re.compile(r"/((?:[^/\\]|\\.)++)/([imslux]*+)", re.DOTALL)
_LEGAL_NAME = re.compile(r"_?(?:[a-z][_a-z0-9]*+|[A-Z][_A-Z0-9]*+)")
_MODIFIERS = re.compile(r"[?!]{1,2}")
_PRIORITY = re.compile(r"\.[ \t]*+([+-]?)([0-9]++)")
_COUNTS = re.compile(r"~[ \t]*+([0-9]++)(?:[ \t]*+\.\.[ \t]*+([0-9]++))?")
_DIRECTIVE = re.compile(r"%(?:ignore|import|declare|override|extend)(?!(?!common)[a-z])")
_SHORT_ESCAPE = re.compile(rf"(?s)\\(?:{HEX_ESCAPES}|([xuU])|.)")
_ODD_SPACE = re.compile(r"[ \t]*+([^\S \t\r\n])")


def read(text: str, options: ReadOptions) -> SyntaxTree:
    return _read(text, ImportedFiles(options, _read))


def _read(text: str, files: ImportedFiles) -> SyntaxTree:
    reader = _LarkReader(text)
    reader.statements()
    return reader.finish(files)


class _LarkReader(LineReader):
    NOTATION = Notation.LARK
    COMMENT = re.compile(r"(?://|#)[^\r\n]*+")
    SPACE = LineReader.SPACE_AND_JOINED_LINES
    NAME = re.compile(r"[^\W\d]\w*+")
    HEAD = re.compile(
        r"%[a-z]|[?!]{0,2}\w++[ \t]*+(?:\{[\w, \t]*+\}[ \t]*+)?(?:\.[ \t]*+[+-]?[0-9]++[ \t]*+)?:"
    )
    HOW_TO_CONTINUE = "A rule goes on only on a line that starts with `|`, or after a `\\`."

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.said = Statements()
        self.mentions: list[Name] = []
        self._statement_start = 0
        self._head = ""
        """The name of the rule that is being read. Empty in a directive."""

    def finish(self, files: ImportedFiles) -> SyntaxTree:
        said = self.said
        self.report_redefinitions(rule for rule in self.rules if rule not in said.amendments)
        overridden = {rule.name for rule, (how, _) in said.amendments.items() if how == "%override"}
        imported, opaque = resolve_imports(said.imports, files, self.errors)
        imported = [rule for rule in imported if rule.name not in overridden]
        for name in opaque:
            if not is_terminal(name.name) and name.span != NOWHERE:
                message = "Rules from Lark's own grammars are not read, so each counts as a token."
                self.remark(message, name.span)
        rules = [*self.rules, *imported]
        self._mark_fragments(rules)
        tree = self.tree(
            start=self.named_start(rules),
            tokens=(*said.declared, *opaque),
            aliases=literal_aliases(rules),
            imported=tuple(imported),
            skipped=tuple(said.ignored),
            mentions=tuple(self.mentions),
        )
        return replace(tree, guesses=(*tree.guesses, *refusals(tree, said)))

    def _refuse(self, message: str, span: Span, title: str = "", text: str = "") -> None:
        """Notes what Lark refuses. With a title, `text` in place of the span mends it."""
        corrections = (Correction(title, span, text),) if title else ()
        self.guesses[f"{span} {message}"] = ToolRefusal(message, span, corrections=corrections)

    def advance(self, to: int) -> None:
        is_inside = self._statement_start < self.at < to and not self.depth
        if is_inside and not self.fault and self.on_new_line() and self.peek() not in "|)]}":
            self._refuse_line_break()
        super().advance(to)
        if self.at > to and (odd := _ODD_SPACE.match(self.text, to)):
            message = f"Lark does not take U+{ord(odd[1]):04X} for a space. Write a plain space."
            self._refuse(message, odd.span(1), "Write a plain space", " ")

    def _refuse_line_break(self) -> None:
        message = f"Lark refuses a line break here. {self.HOW_TO_CONTINUE}"
        self.note_refusal(message, self.next_character)

    def recover(self, error: ReadError) -> Span:
        # What is passed over is not judged.
        self._statement_start = len(self.text)
        return super().recover(error)

    def _mark_fragments(self, rules: list[Rule]) -> None:
        """Lark's scanner leaves out the terminals that only other terminals use."""
        parts: set[str] = set()
        tokens = {name.name for item in self.said.ignored for name in names_in(item)}
        for rule in rules:
            (parts if rule.lexical else tokens).update(name.name for name in names_in(rule.shape))
        if not all(rule.lexical for rule in rules):
            for rule in rules:
                rule.fragment = rule.lexical and rule.name in parts and rule.name not in tokens

    def statement(self) -> None:
        start = self._statement_start = self.at
        self._head = ""
        directive = match[0] if (match := self.take(_DIRECTIVE)) else ""
        if directive == "%ignore":
            self._ignore()
        elif directive == "%declare":
            self._declare()
        elif directive == "%import":
            self._import(start)
        elif self.peek() == "%":
            known = "`%ignore`, `%import`, `%declare`, `%override` or `%extend`"
            raise Fault(f"Expected {known}.", self.next_character)
        else:
            lead = (start, self.at)
            self._rule(start)
            if directive:
                self.said.amendments[self.rules[-1]] = directive, lead
            return
        self.expect_line_end()

    def _rule(self, start: int) -> None:
        modifiers = self.take(_MODIFIERS)
        name = self.expect_name(self.NAME, "a rule such as `name: ...`")
        if not _LEGAL_NAME.fullmatch(name.name):
            message = "Lark wants a rule's name in lower case, and a terminal's in upper case."
            self.note_refusal(message, name.span)
        self._head = name.name
        if modifiers:
            self._check_modifiers(modifiers, name)
        parameters = self._names("}") if self.take_mark("{") else []
        if parameters and is_terminal(name.name):
            self._refuse("A terminal cannot have parameters. Only a rule can.", name.span)
        for parameter in parameters:
            if is_terminal(parameter.name) or not _LEGAL_NAME.fullmatch(parameter.name):
                self._refuse("Lark wants a parameter's name in lower case.", parameter.span)
        priority = self.take(_PRIORITY)
        self.definition(
            start,
            name,
            lexical=is_terminal(name.name),
            parameters=tuple(parameter.name for parameter in parameters),
            priority=parse_count(priority[2]) * (-1 if priority[1] == "-" else 1)
            if priority
            else 0,
        )
        if modifiers and "!" in modifiers[0]:
            self.said.keep_tokens.add(self.rules[-1])

    def _check_modifiers(self, modifiers: re.Match[str], name: Name) -> None:
        span, marks = (modifiers.start(), name.span[0]), "".join(dict.fromkeys(modifiers[0]))
        if is_terminal(name.name):
            message = f"`{marks}` can only stand before a rule, and `{name.name}` is a terminal."
            self._refuse(message, span, f"Remove `{marks}`")
        elif "?" in marks and name.name.startswith("_"):
            message = "A rule that begins with `_` is always inlined, so Lark refuses `?` here."
            self._refuse(message, span, "Remove `?`", marks.replace("?", ""))
        elif self.text[slice(*span)] != marks:
            message = f"Lark wants `{marks}` once, and right before the name."
            self._refuse(message, span, f"Write `{marks}{name.name}`", marks)

    def _declare(self) -> None:
        if self.at_end() or self.on_new_line():
            self._refuse(
                "`%declare` needs the name of a terminal.", (self._statement_start, self.end)
            )
        while not self.on_new_line() and (name := self.take_name(self.NAME)):
            self.said.declared.append(name)
            self.mentions.append(name)
            if not (is_terminal(name.name) and _LEGAL_NAME.fullmatch(name.name)):
                self._refuse("`%declare` takes only terminals, in upper case.", name.span)

    def _names(self, closer: str) -> list[Name]:
        names = [self.expect_name(self.NAME)]
        while self.take_mark(","):
            names.append(self.expect_name(self.NAME))
        self.expect_mark(closer)
        return names

    def _ignore(self) -> None:
        body = self.choice()
        for alternative in body.alternatives:
            if not alternative.items and not self.fault:
                raise Fault("`%ignore` needs a terminal.", self.last_character)
            only = alternative.items[0] if len(alternative.items) == 1 else None
            self.said.ignored.append(only or replace(body, alternatives=(alternative,)))
        self.mentions += names_in(body)

    def _import(self, start: int) -> None:
        is_relative = self.take_mark(".")
        path = [self.expect_name(self.NAME, "the name of a grammar")]
        while self.take_mark("."):
            path.append(self.expect_name(self.NAME))
        if not self.on_new_line() and self.take_mark("("):
            names = [(name.name, name) for name in self._names(")")]
        elif len(path) > 1:
            name = path.pop()
            names = [(name.name, self.expect_name(self.NAME) if self.take_mark("->") else name)]
        else:
            message = f"Say what to import, as in `%import {path[0].name}.NAME`."
            raise Fault(message, path[0].span)
        self.mentions += [local for _, local in names]
        module = "/".join(part.name for part in path)
        span = (start, self.end)
        self.said.imports += [Import(module, is_relative, *pair, span) for pair in names]
        for name in (*path, *(local for _, local in names)):
            if not _LEGAL_NAME.fullmatch(name.name):
                self._refuse(
                    "Lark wants a name all in lower case, or all in upper case.", name.span
                )

    def continues(self) -> bool:
        if self.depth and self.peek() != "|" and not self.at_end():
            self._refuse_line_break()
        return self.depth > 0

    def element(self) -> Expression | None:
        start = self.at
        if self.take_mark("->"):
            return self._alias(start)
        if not (item := self._operand()):
            return None
        if self.fault or self.peek() != "~":
            return self._checked_operators(self.postfixed(item, start), item)
        if not (counts := self.take(_COUNTS)):
            raise Fault("Expected a count such as `~3` or `~2..5`.", self.next_character)
        least, most = parse_count(counts[1]), parse_count(counts[2] or counts[1])
        return self.repeated(item, least, most, (start, self.end))

    def _checked_operators(self, whole: Expression, operand: Expression) -> Expression:
        if whole is operand or not isinstance(whole, Repeat):
            return whole
        if whole.item is not operand:
            message = "Lark takes one of `?`, `*` and `+` at a time. Remove one, or add brackets."
            self._refuse(message, self.last_character)
        elif re.match(r"\?[a-z_]", self.text[self.end - 1 : self.end + 1]):
            message = "Lark takes `?` right before a name for the start of a rule. Add a space."
            self._refuse(message, self.last_character, "Add a space", "? ")
        return whole

    def _alias(self, start: int) -> Annotation:
        name = self.expect_name(self.NAME, "a name after `->`")
        alias, is_last = self.annotation(AnnotationKind.ALIAS, start), self.peek() in "|)]"
        if not self._head or is_terminal(self._head):
            message = "A terminal cannot have an alias. Only a rule can."
            self._refuse(message, alias.span, "Remove the alias")
        elif self._head.startswith("_"):
            message = "A rule that begins with `_` is always inlined, so it cannot have an alias."
            self._refuse(message, alias.span, "Remove the alias")
        elif self.depth or not (is_last or self.on_new_line()):
            message = "An alias must stand at the end of an alternative, outside all brackets."
            self._refuse(message, alias.span)
        elif is_terminal(name.name) or not _LEGAL_NAME.fullmatch(name.name):
            meant = name.name.lower()
            title = f"Write `{meant}`" if _LEGAL_NAME.fullmatch(meant) else ""
            self._refuse("Lark wants an alias in lower case.", name.span, title, meant)
        return alias

    def _operand(self) -> Expression | None:
        mark = self.peek()
        if mark == "(":
            return self.group(")")
        if mark == "[":
            return self.option()
        if mark == '"':
            return self._string_or_range()
        if mark == "/":
            return self._regex()
        if mark == "'":
            raise Fault('Lark has no single quotes. Write `"`.', self.next_character)
        name = self.take_name(self.NAME)
        if name and self.peek() == "{":
            name = replace(name, arguments=self.arguments("}"))
            for argument in name.arguments:
                if isinstance(argument, Choice | Repeat) and not self.fault:
                    message = "An argument must be one name, string or pattern."
                    self._refuse(f"{message} Move anything longer to a rule.", argument.span)
        return name

    def _string(self) -> Literal:
        if self.peek() != '"':
            raise self.expected("a string")
        match = self.take_closed(_STRING, "string", '"')
        self._check_escapes(match)
        if not (text := _ESCAPES.decoded(match[1][1:-1], match.span())):
            raise Fault("Lark has no empty string. Leave the alternative empty.", match.span())
        return Literal(text, match[0], match.span(), ignores_case=bool(match[2]))

    def _check_escapes(self, match: re.Match[str]) -> bool:
        escapes = _SHORT_ESCAPE.finditer(self.text, *match.span())
        if short := next((escape for escape in escapes if escape[1]), None):
            digits = {"x": 2, "u": 4, "U": 8}[short[1]]
            message = f"`{short[0]}` needs {digits} hex digits. For a backslash, write `\\\\`."
            self._refuse(message, short.span())
        return not short

    def _string_or_range(self) -> Expression:
        first = self._string()
        if not self.take_mark(".."):
            return first
        last = self._string()
        found = self.character_range(first, last)
        if first.ignores_case or last.ignores_case:
            self._refuse(
                "A range cannot have the flag `i`. Write a pattern: `/[a-z]/i`.", found.span
            )
        return found

    def _regex(self) -> Pattern:
        match = self.sees(_REGEX)
        if not match or ("x" not in match[2] and re.search(r"[\r\n]", match[1])):
            message = "This regular expression is never closed. End it with `/`."
            raise Fault(message, self.next_character)
        self.advance(match.end())
        pattern = TerminalPattern(REGEX_ESCAPES.decoded(match[1], match.span()), match[2])
        if self._check_escapes(match) and (fault := pattern_fault(pattern.regex)):
            # No error, because Lark can be told to use the `regex` module, which takes more.
            if re.search(r"\\[pP]\{", match[1]):
                self.remark("`\\p{…}` needs Lark's option `regex=True`.", match.span())
            else:
                self.note_refusal(f"Python's `re` refuses this expression: {fault}.", match.span())
        return Pattern(match[1], match[0], match.span(), match[2])
