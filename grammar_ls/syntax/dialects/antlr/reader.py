"""Reads an ANTLR file: its header, options, imports and the heads of its rules."""

import re
from dataclasses import replace
from itertools import chain, islice

from grammar_ls.syntax.dialects.antlr.outline import (
    AntlrTree,
    GrammarKind,
    Signature,
    declared_variables,
)
from grammar_ls.syntax.dialects.antlr.refusals import refusals
from grammar_ls.syntax.dialects.antlr.refusals.header import header_notes
from grammar_ls.syntax.dialects.antlr.rules import HEAD, NAME, AntlrRuleReader
from grammar_ls.syntax.dialects.shared.imports import (
    ImportedFiles,
    first_error_of,
    literal_aliases,
    without_spans,
)
from grammar_ls.syntax.escapes import QUOTED
from grammar_ls.syntax.expressions import Literal, Name, Span, walk
from grammar_ls.syntax.notations import Notation
from grammar_ls.syntax.rereading.window import Window
from grammar_ls.syntax.tree import Correction, Fault, ReadError, ReadOptions, Rule, SyntaxTree

END = "EOF"

_MOST_REFUSALS = 200

_HEADER = re.compile(r"(?:(lexer|parser)\s++)?grammar\b")
_BLOCK = re.compile(r"(options|tokens|channels)\s*+\{")
_IMPORT = re.compile(r"import\b")
_MODE = re.compile(r"mode\b")
_NAMED_ACTION = re.compile(r"@\s*+(?:(\w++)\s*+::\s*+)?(\w++)")
_MODIFIER = re.compile(r"(?:fragment|public|private|protected)\b(?!\s*+:)")
_CLAUSE = re.compile(r"(?:returns|locals)\b|(?=\[)")
_CLAUSES = ("[", "returns", "throws", "locals", "@")
_THROWS = re.compile(r"throws\s++[\w.]++(?:\s*+,\s*+[\w.]++)*+")
_HANDLER = re.compile(r"catch\b(?=\s*+\[)|finally\b(?=\s*+\{)")
_OPTION_VALUE = re.compile(rf"{QUOTED.pattern}|[\w./:-]++")
_VOCABULARY_LINE = re.compile(r"^(\w+|'.*')=(\d+)\s*$", re.MULTILINE)


def read(text: str, options: ReadOptions) -> SyntaxTree:
    tree = _read(text, ImportedFiles(options, _read))
    assert isinstance(tree, AntlrTree)
    if (name := tree.outline.name) and not (tree.rules or tree.imported or tree.errors):
        error = ReadError("ANTLR refuses a grammar with no rules. Add one.", name.span)
        return replace(tree, errors=(error,))
    notes = chain(header_notes(tree, options.file_name), tree.guesses, refusals(tree))
    return replace(tree, guesses=tuple(islice(notes, _MOST_REFUSALS)))


def read_window(tree: AntlrTree, window: Window, options: ReadOptions) -> SyntaxTree:
    """Without the refusals that take the whole file to find."""
    return _read(window.text, ImportedFiles(options, _read), tree.ignores_case and window.start > 0)


def _read(text: str, files: ImportedFiles, ignores_case: bool = False) -> SyntaxTree:
    reader = _AntlrReader(text, files)
    reader.grammar_ignores_case = ignores_case
    reader.advance(0)
    while not reader.at_end():
        reader.attempt(reader.statement)
    return reader.finish()


class _AntlrReader(AntlrRuleReader):
    NOTATION = Notation.ANTLR

    def __init__(self, text: str, files: ImportedFiles) -> None:
        super().__init__(text)
        self.files = files
        self.mode = ""
        self.grammar_ignores_case = False
        self.tokens: list[Name] = []
        self.declarations: set[str] = set()
        self.action_scope = ""
        self.skipped: list[Name] = []
        self.aliases: dict[str, str] = {}
        self.imported_trees: list[SyntaxTree] = []

    def finish(self) -> SyntaxTree:
        self.report_redefinitions(self.rules)
        defined = {rule.name for rule in self.rules}
        imported: list[Rule] = []
        for source in self.imported_trees:
            new = [rule for rule in (*source.rules, *source.imported) if rule.name not in defined]
            imported += map(without_spans, new)
            names = {rule.name for rule in new}
            defined |= names
            self.tokens += [Name(t.name, t.name) for t in source.tokens if t.name != END]
            self.skipped += [
                Name(token.name, token.name)
                for token in source.skipped
                if isinstance(token, Name) and token.name in names
            ]
        return self.tree(
            AntlrTree,
            outline=self.outline,
            ignores_case=self.grammar_ignores_case,
            tokens=(*(token for token in self.tokens if token.name not in defined), Name(END, END)),
            # ANTLR only warns of a token that the lexer lacks, but it can never come.
            declares_all_tokens=self.outline.has_vocabulary
            or any(rule.lexical for rule in (*self.rules, *imported)),
            end_tokens=frozenset({END}),
            aliases=self.aliases | literal_aliases([*self.rules, *imported]),
            imported=tuple(imported),
            skipped=tuple(self.skipped),
            mentions=tuple(self.mentions),
        )

    def statement(self) -> None:
        if self.sees(HEAD):
            self._rule()
        elif header := self.take(_HEADER):
            if self.declarations or self.rules:
                self.refuse("ANTLR needs this line once, before all others.", header.span())
            self.declarations.add("grammar")
            self.outline.kind = GrammarKind(header[1] or "combined")
            self.outline.name = self.expect_name(NAME, "the name of the grammar")
            self._end_statement()
        elif block := self.take(_BLOCK):
            self._note_declaration(block[1], block.span(1))
            self._block(block[1], block.span(1))
        elif keyword := self.take(_IMPORT):
            self._note_declaration("import", keyword.span())
            self._imports()
        elif self.take(_MODE):
            self._mode()
        elif action := self.take(_NAMED_ACTION):
            # An action with no scope gets that of the one before it.
            usual = "lexer" if self.outline.kind is GrammarKind.LEXER else "parser"
            self.action_scope = action[1] or self.action_scope or usual
            self._note_declaration(f"@{self.action_scope}::{action[2]}", action.span())
            self.outline.actions.append(self.code())
        elif handler := self.take(_HANDLER):
            if not self.rules or self.rules[-1].lexical:
                self.refuse(
                    f"ANTLR allows `{handler[0]}` only after a parser rule.", handler.span()
                )
            if handler[0] == "catch":
                self.code("[]")
            self.outline.signatures.get(self.rule_name, Signature()).actions.append(self.code())
        else:
            self._rule()

    def _note_declaration(self, kind: str, span: Span) -> None:
        if self.rules:
            self.refuse(f"ANTLR needs `{kind}` before the first rule. Move it up.", span)
        elif kind in self.declarations and kind != "channels":
            self.refuse(f"ANTLR allows only one `{kind}`. Join the two.", span)
        self.declarations.add(kind)

    def _mode(self) -> None:
        mode = self.expect_name(NAME, "the name of a mode")
        if self.outline.kind in (GrammarKind.COMBINED, GrammarKind.PARSER):
            message = (
                "ANTLR allows modes only in a lexer grammar. Give the lexer a file of its own."
            )
            self.refuse(message, mode.span)
        elif not self.rules:
            self.refuse("ANTLR needs a rule of the default mode before any other mode.", mode.span)
        self.outline.modes.append(mode)
        self.mode = "" if mode.name == "DEFAULT_MODE" else mode.name
        self._end_statement()

    def _end_statement(self) -> None:
        if not self.take_mark(";"):
            raise Fault("Expected `;` after this.", self.last_character)

    def _block(self, kind: str, span: Span) -> None:
        if kind == "options":
            options = self._options()
            self.outline.language = options.get("language")
            if setting := options.get("caseInsensitive"):
                self.grammar_ignores_case = setting.name == "true"
            if vocabulary := options.get("tokenVocab"):
                self.outline.has_vocabulary = True
                self._load_vocabulary(vocabulary)
            return
        if kind == "channels" and self.outline.kind not in (None, GrammarKind.LEXER):
            self.refuse("ANTLR allows `channels` only in a lexer grammar.", span)
        while not self.take_mark("}"):
            name = self.expect_name(NAME, "a name or `}`")
            if kind == "tokens":
                self.tokens.append(name)
                self.mentions.append(name)
            (self.outline.tokens if kind == "tokens" else self.outline.channels).append(name)
            if not self.take_mark(","):
                if self.sees(NAME):
                    comma = Correction("Add `,`", (self.end, self.end), ",")
                    self.refuse("ANTLR needs a `,` after this name.", name.span, comma)
            elif self.peek() == "}":
                removal = Correction("Remove the `,`", self.last_character, "")
                self.refuse("ANTLR refuses a `,` after the last name.", removal.span, removal)

    def _options(self) -> dict[str, Name]:
        options = {}
        while not self.take_mark("}"):
            key = self.expect_name(NAME, "an option or `}`").name
            self.expect_mark("=")
            if self.peek() == "{":
                self.code()
            else:
                options[key] = self.expect_name(_OPTION_VALUE, f"a value for `{key}`")
            self._end_statement()
        return options

    def _imports(self) -> None:
        while True:
            name = self.expect_name(NAME, "the name of a grammar")
            if self.take_mark("="):
                name = self.expect_name(NAME, "the name of a grammar")
            if isinstance(source := self._load(f"{name.name}.g4", name), AntlrTree):
                self.outline.imports += [source.outline, *source.outline.imports]
                self.outline.imported_kinds[name] = source.outline.kind
            else:
                self.errors.append(self.files.failure(f"{name.name}.g4", name.span))
            if not self.take_mark(","):
                break
        self._end_statement()

    def _load(self, file_name: str, name: Name) -> SyntaxTree | None:
        if source := self.files.load(file_name):
            self.imported_trees.append(source)
            self.errors += first_error_of(source, file_name, name.span)
        return source

    def _load_vocabulary(self, name: Name) -> None:
        stem = name.name.strip("'\"").rpartition("/")[2]
        if isinstance(source := self._load(f"{stem}.g4", name), AntlrTree):
            nodes = (node for rule in source.rules if not rule.lexical for node in walk(rule.shape))
            self.outline.vocabulary.update(n.spelling for n in nodes if isinstance(n, Literal))
            self.outline.vocabulary.update(token.name for token in source.outline.tokens)
            return
        if (listing := self.files.text(f"{stem}.tokens")) is None:
            self.errors.append(self.files.failure(f"{stem}.g4", name.span))
            return
        entries = _VOCABULARY_LINE.findall(listing)
        names = {number: token for token, number in entries if token[0] != "'"}
        self.tokens += [Name(token, token) for token in names.values()]
        self.aliases |= {text: names[n] for text, n in entries if text[0] == "'" and n in names}

    def _rule(self) -> None:
        start, is_fragment = self.at, False
        while modifier := self.take(_MODIFIER):
            if modifier[0] == "fragment" and not is_fragment:
                is_fragment = True
            else:
                removal = Correction(f"Remove `{modifier[0]}`", (modifier.start(), self.at), "")
                self.refuse(f"ANTLR refuses `{modifier[0]}` here.", modifier.span(), removal)
        name = self.expect_name(NAME, "a rule such as `name : ... ;`")
        self.in_lexer_rule, self.is_skipped = name.name[0].isupper(), False
        self.rule_name, self.ignores_case = name.name, self.grammar_ignores_case
        marks = {
            "lexical": self.in_lexer_rule,
            "fragment": is_fragment,
            "mode": self.mode if self.in_lexer_rule else "",
        }
        signature = self._signature()
        if not self.in_lexer_rule:
            self.outline.signatures[name.name] = signature
        if not self.take_mark(":"):
            self.add_arrowless_rule(start, name, ":", **marks)
            return
        arrow = self.last_character
        body = self.choice()
        if not self.fault and not self.take_mark(";"):
            if self.at_end() or self.sees(HEAD):
                message = f"Expected `;` at the end of `{name.name}`."
                self.fault = ReadError(message, self.last_character)
            else:
                self.fault = self.expected("a symbol, `|` or `;`").error
        self.add_rule(start, name, arrow, body, **marks)
        if self.is_skipped:
            self.skipped.append(name)

    def _signature(self) -> Signature:
        """Reads what may stand between a rule's name and its colon."""
        signature, latest = Signature(), 0
        while True:
            start = self.at
            rank = next(
                (n for n, word in enumerate(_CLAUSES) if self.text.startswith(word, start)), 0
            )
            if clause := self.take(_CLAUSE):
                variables = declared_variables(self.text, self.code("[]"))
                if clause[0]:
                    (signature.locals if clause[0] == "locals" else signature.results).extend(
                        variables
                    )
                else:
                    signature.parameters = variables
            elif self.take(_NAMED_ACTION):
                signature.actions.append(self.code())
            elif self.take(_BLOCK):
                if setting := self._options().get("caseInsensitive"):
                    self.ignores_case = setting.name == "true"
                continue
            elif not self.take(_THROWS):
                return signature
            if self.in_lexer_rule:
                self.refuse("ANTLR allows this only in a parser rule.", (start, self.end))
            elif rank < latest:
                message = (
                    "ANTLR needs these in this order: `[ ]`, `returns`, `throws`, `locals`, `@`."
                )
                self.refuse(message, (start, self.end))
            latest = rank
