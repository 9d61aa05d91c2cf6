"""The line `grammar Name;`, and what a grammar of that kind may hold and import."""

import re
from collections.abc import Iterator

from grammar_ls.syntax.dialects.antlr import KEYWORDS
from grammar_ls.syntax.dialects.antlr.outline import AntlrTree, GrammarKind
from grammar_ls.syntax.dialects.shared.corrections import respellings
from grammar_ls.syntax.tree import Correction, Guess, ToolRefusal

_LANGUAGES = "Cpp CSharp Dart Go Java JavaScript PHP Python2 Python3 Swift TypeScript".split()  # noqa: SIM905
_FILE_NAME = re.compile(r"(?:^|[/\\])([^\W\d_]\w*)\.g4$")


def header_notes(tree: AntlrTree, file_name: str) -> Iterator[Guess]:
    if found := _FILE_NAME.search(file_name):
        yield from _against_file_name(tree, found[1])
    yield from _rule_names(tree)
    outline = tree.outline
    for name, kind in outline.imported_kinds.items():
        if outline.kind not in (None, kind, GrammarKind.COMBINED) and kind:
            yield ToolRefusal(
                f"ANTLR does not let a {outline.kind} grammar import a {kind} grammar."
                " For the tokens of a lexer, write `options { tokenVocab = MyLexer; }`.",
                name.span,
            )
    if (language := outline.language) and language.name.strip("'") not in _LANGUAGES:
        message = f"ANTLR cannot generate code in `{language.name}`. Correct the name."
        # Forks of ANTLR have more languages, so only a near miss is a slip.
        if corrections := respellings(language.name, language.span, _LANGUAGES):
            yield ToolRefusal(message, language.span, corrections=corrections)
    for token in outline.tokens:
        if not token.name[0].isupper():
            yield ToolRefusal("ANTLR needs a capital at the start of a token's name.", token.span)
    has_parser = not all(rule.lexical for rule in (*tree.rules, *tree.imported))
    if outline.name and outline.kind is GrammarKind.COMBINED and not (has_parser or tree.errors):
        keyword = tree.text.rindex("grammar", 0, outline.name.span[0])
        yield ToolRefusal(
            "ANTLR refuses a grammar with no parser rule. Add one, or write `lexer grammar`.",
            outline.name.span,
            corrections=(Correction("Write `lexer grammar`", (keyword, keyword), "lexer "),),
        )


def _against_file_name(tree: AntlrTree, stem: str) -> Iterator[Guess]:
    name = tree.outline.name
    if not tree.outline.kind and tree.rules and not tree.errors:
        kind = "lexer grammar" if all(rule.lexical for rule in tree.rules) else "grammar"
        line, top = f"{kind} {stem};", int(tree.text.startswith("\ufeff"))
        yield ToolRefusal(
            f"ANTLR needs the line `{line}` at the start of the file.",
            tree.rules[0].name_span,
            corrections=(Correction(f"Add `{line}`", (top, top), line + tree.newline),),
        )
    elif name and name.name != stem:
        message = f"ANTLR builds the grammar `{name.name}` only from a file `{name.name}.g4`."
        # A quite different name is no slip: the file is a copy, as in a temporary folder.
        if len(stem) > 1 and (corrections := respellings(name.name, name.span, [stem])):
            yield ToolRefusal(message, name.span, corrections=corrections)
        else:
            yield Guess(message, name.span, ())


def _rule_names(tree: AntlrTree) -> Iterator[ToolRefusal]:
    kind, is_told = tree.outline.kind, False
    for rule in (rule for rule in tree.rules if not rule.broken):
        name, span = rule.name, rule.name_span
        if name in KEYWORDS:
            yield ToolRefusal(f"`{name}` is a keyword of ANTLR. Choose another name.", span)
        elif name[0] == "_":
            yield ToolRefusal("ANTLR needs a letter at the start of a rule's name.", span)
        elif rule.fragment and not rule.lexical:
            message = (
                "ANTLR allows `fragment` only before a lexer rule, which starts with a capital."
            )
            yield ToolRefusal(message, span)
        elif kind is (GrammarKind.PARSER if rule.lexical else GrammarKind.LEXER) and not is_told:
            is_told = True
            yield ToolRefusal(
                f"ANTLR refuses the lexer rule `{name}` in a parser grammar. Move it to the lexer."
                if rule.lexical
                else f"ANTLR refuses the parser rule `{name}` in a lexer grammar."
                " The name of a lexer rule starts with a capital.",
                span,
            )
