"""Any grammar in any notation, with a warning for whatever is lost on the way."""

from dataclasses import dataclass, replace

from grammar_ls.base.budget import BudgetSpentError
from grammar_ls.base.english import listed
from grammar_ls.conversion.converted_grammar import ConvertedGrammar
from grammar_ls.conversion.gathering import gather
from grammar_ls.conversion.lowering.passes import lower
from grammar_ls.conversion.lowering.terminals import has_control_characters, unquote
from grammar_ls.conversion.printing.output_file import OutputFile
from grammar_ls.grammar.rule_table import RuleTable
from grammar_ls.grammar.start import choose_start
from grammar_ls.syntax.dialects import built_in_rules
from grammar_ls.syntax.notations import TRAITS, Notation
from grammar_ls.syntax.style import Style
from grammar_ls.syntax.tree import SyntaxTree


class ConversionError(ValueError):
    """Nothing could be written. The text is a sentence for people."""


@dataclass(frozen=True)
class Conversion:
    text: str
    warnings: tuple[str, ...] = ()


def convert(
    tree: SyntaxTree, notation: Notation, start: str | None = None, title: str = "Converted"
) -> Conversion:
    """The tree's grammar in the notation. `title` names it where a name is needed (ANTLR)."""
    if TRAITS[notation].is_automaton:
        raise ConversionError("A grammar is not converted to an automaton. Use `automaton --rule`.")
    if tree.traits.is_automaton and tree.unread:
        raise ConversionError(tree.unread[0].message)
    table = RuleTable(tree)
    chosen = choose_start(table, start).name
    if chosen is None or table.by_name[chosen][0].parameters:
        raise ConversionError("The file has no rules.")
    is_in_notation = notation is tree.notation and not tree.is_for_other_tool
    if is_in_notation and chosen == choose_start(table).name:
        return Conversion(tree.text, _replaced_core_rules(tree))
    by_misread_count: dict[int, Conversion] = {}
    for style, is_bare in _spellings(tree, notation):
        grammar = ConvertedGrammar(tree, notation, chosen, style)
        try:
            gather(grammar, table)
            lower(grammar)
        except BudgetSpentError:
            raise ConversionError(
                f"The grammar grows too large in {TRAITS[notation].title} when its counts, "
                "classes and templates are spelled out. Choose a notation that has them."
            ) from None
        if is_bare:
            unquote(grammar)
        file = OutputFile(grammar, title)
        misread = file.pin_reading()
        by_misread_count.setdefault(len(misread), Conversion(file.text(), grammar.warnings()))
        if not misread:
            break
    return by_misread_count[min(by_misread_count)]


def _replaced_core_rules(tree: SyntaxTree) -> tuple[str, ...]:
    core = {rule.name.lower() for rule in built_in_rules(tree.notation)}
    names = [f"`{name}`" for name in tree.definitions if name.lower() in core]
    message = "Some tools refuse a rule with the name of a core rule. Rename or remove {}."
    return (message.format(listed(names)),) if names else ()


def _spellings(tree: SyntaxTree, notation: Notation) -> list[tuple[Style, bool]]:
    """Styles to try, each with whether terminals may be bare.

    The BNF family has no one rule for quotes and backslashes, so its reader goes by the whole
    file, and the only way to know that a spelling will be understood is to try it.
    """
    usual = TRAITS[notation].usual_style
    if TRAITS[notation].is_dialect:
        return [(usual, False)]
    styles = [usual, replace(usual, quote=usual.quote or '"', has_escapes=True)]
    if notation is not Notation.W3C and has_control_characters(tree):
        styles.reverse()
    bare = [(styles[0], True)] if notation is Notation.TEXTBOOK else []
    return bare + [(style, False) for style in styles]
