"""The whole converted file, with the settings that make it read back as it was meant."""

from grammar_ls.conversion.converted_grammar import ConvertedGrammar
from grammar_ls.conversion.lowering.patterns import expression_of
from grammar_ls.conversion.printing.comments import as_comment
from grammar_ls.conversion.printing.declarations import declarations_of
from grammar_ls.conversion.printing.rules import RulePrinter
from grammar_ls.grammar.rule_table import RuleTable, character_of
from grammar_ls.grammar.start import choose_start
from grammar_ls.syntax.directives import MARK
from grammar_ls.syntax.expressions import (
    CharacterSet,
    Expression,
    Literal,
    Name,
    Pattern,
    mapped_inside,
)
from grammar_ls.syntax.notations import Notation
from grammar_ls.syntax.reading import read
from grammar_ls.syntax.sameness import Likeness, bodies, misread_rules
from grammar_ls.syntax.tree import ReadOptions, SyntaxTree


class OutputFile:
    """The text of a converted grammar. Its `settings` go in `grammar-ls:` comments on top."""

    def __init__(self, grammar: ConvertedGrammar, title: str) -> None:
        self.grammar = grammar
        declarations = declarations_of(grammar, title)
        printer = RulePrinter(grammar)
        self.settings = declarations.settings
        self.parts = [
            printer.comment_lines(printer.opening),
            declarations.before,
            printer.rule_lines(),
            declarations.after,
            printer.comment_lines(printer.closing),
        ]

    def pin_reading(self) -> list[str]:
        """Adds the settings that make the text read as meant. Returns the rules that do not."""
        grammar = self.grammar
        tree = read(self.text(), ReadOptions(file_name=f"converted{grammar.output.suffixes[0]}"))
        if {tree.notation, read(tree.text).notation} != {grammar.notation}:
            tree = self._read_with(f"notation={grammar.notation}")
        misread = _misread(grammar, tree)
        for guess in tree.guesses:
            for pin in guess.pins:
                trial = self._read_with(f"{pin.key}={pin.value}")
                still_misread = _misread(grammar, trial)
                if not still_misread or len(still_misread) < len(misread):
                    tree, misread = trial, still_misread
                    break
                del self.settings[0]
        if choose_start(RuleTable(tree)) != (grammar.start, None):
            start = f'"{grammar.start}"' if " " in grammar.start else grammar.start
            self.settings.insert(0, f"start={start}")
        for name in misread:
            grammar.warn("As written, {} would be read as something else. Check it by hand.", name)
        if grammar.notation is Notation.ABNF and not tree.text.isascii():
            grammar.warn("A comment has a character outside ASCII, which strict ABNF tools refuse.")
        return misread

    def _read_with(self, setting: str) -> SyntaxTree:
        self.settings.insert(0, setting)
        return read(self.text())

    def text(self) -> str:
        style = self.grammar.writer.style
        settings = [line for one in self.settings for line in as_comment([f"{MARK} {one}"], style)]
        blocks = ("\n".join(lines).strip("\n") for lines in (settings, *self.parts))
        return "\n\n".join(filter(None, blocks)) + "\n"


def _misread(grammar: ConvertedGrammar, written: SyntaxTree) -> list[str]:
    """The rules that the written text lacks, changes or adds."""
    table = RuleTable(written)

    def as_read(node: Expression) -> Expression:
        if isinstance(node, Name) and table.is_bare_terminal(node):
            node = Literal(node.name)
        return _terminal(node)

    meant = ((name, mapped_inside(rule.body, _terminal)) for name, rule in grammar.rules.items())
    found = {name: mapped_inside(body, as_read) for name, body in bodies(written).items()}
    added = [name for name in found if name not in grammar.rules]
    return misread_rules(meant, found, Likeness.MEANING) + added


def _terminal(node: Expression) -> Expression:
    """One form for a terminal that a writer may spell as a string, a class or a pattern."""
    plain = expression_of(node) if isinstance(node, Pattern) else None
    node = plain if isinstance(plain, CharacterSet | Literal) else node
    if isinstance(node, Literal) and len(node.text) == 1:
        return CharacterSet(character_of(node.text, node.ignores_case))
    return node
