"""Numbers the terminals of a grammar, so that two spellings of one terminal are one symbol."""

from collections.abc import Hashable, Iterable

from grammar_ls.base import charsets
from grammar_ls.base.budget import Budget
from grammar_ls.base.charsets import Ranges
from grammar_ls.grammar.model import END, END_NAME, SymbolId, Terminal
from grammar_ls.grammar.rule_table import RuleTable, character_of
from grammar_ls.syntax.expressions import CharacterSet, Literal, Name, Node, Pattern, Prose
from grammar_ls.syntax.tree import Rule

Overlaps = dict[Ranges, list[Terminal]]
"""For each set of characters that overlaps another, the disjoint blocks that make it up."""


class Alphabet:
    def __init__(self, table: RuleTable) -> None:
        self._table = table
        self._tree = table.tree
        self.terminals = [Terminal(END_NAME)]
        self._numbers: dict[Hashable, SymbolId] = {}
        self.end_marker: str | None = None
        if self._tree.traits.end_token_is_end_marker:
            self._numbers = dict.fromkeys(self._tree.end_tokens, END)

    def end_with(self, mark: str) -> None:
        """Make a terminal of the file the end marker."""
        self.end_marker = mark
        self._numbers[identity(_of_text(mark, mark, False, Literal(mark)))] = END

    def number(self, terminal: Terminal) -> SymbolId:
        key = identity(terminal)
        if (number := self._numbers.get(key)) is None:
            number = self._numbers[key] = len(self.terminals)
            self.terminals.append(terminal)
        return number

    def find(self, terminal: Terminal) -> SymbolId | None:
        return self._numbers.get(identity(terminal))

    def of_name(self, node: Name) -> Terminal:
        if self._table.is_bare_terminal(node):
            return _of_text(node.name, node.name, False, node)
        return Terminal(node.name, node.name, None, None, False, node)

    def of_literal(self, node: Literal, in_lexical_rule: bool = False) -> list[Terminal]:
        spelling = node.spelling or node.text
        if not in_lexical_rule and (token := self._tree.aliases.get(spelling)):
            return [Terminal(spelling, token, node.text, node=node)]
        if self._tree.traits.strings_are_characters:
            return [self._character(letter, node) for letter in node.text]
        return [_of_text(spelling, node.text, node.ignores_case, node)]

    def of_opaque(self, node: Pattern | Prose, rule: Rule) -> Terminal:
        spelling = node.spelling or (node.text if isinstance(node, Prose) else node.regex)
        if isinstance(node, Prose):
            spelling = " ".join(spelling.split())
            if rule.broken or all(a.items == (node,) for a in rule.shape.alternatives):
                # "See the Syntax Rules" describes something else under each head.
                node = Prose(f"{rule.name}: {node.text}", node.spelling, node.span)
        return Terminal(spelling, token=self._tree.aliases.get(spelling), node=node)

    def of_class(self, node: CharacterSet) -> Terminal:
        return Terminal(
            node.spelling or charsets.as_class(node.ranges), ranges=node.ranges, node=node
        )

    def _character(self, letter: str, node: Literal) -> Terminal:
        caseless = self._tree.traits.strings_ignore_case
        if not letter.isprintable():
            escaped = letter.encode("unicode_escape").decode("ascii")
            spelling = f"%x{ord(letter):02X}" if caseless else f'"{escaped}"'
        elif letter == '"' or (caseless and not node.ignores_case and letter.swapcase() != letter):
            # Where "t" is either case, the exact letter needs another spelling.
            spelling = f"'{letter}'"
        else:
            spelling = f'"{letter}"'
        return _of_text(spelling, letter, node.ignores_case, node)


def find_overlaps(terminals: Iterable[Terminal], budget: Budget) -> Overlaps:
    written = {t.ranges: t for t in terminals if t.ranges is not None}
    blocks, blocks_of = charsets.partition(list(written), budget)
    parts = [written.get(block) or _of_block(block) for block in blocks]
    return {
        ranges: [parts[block] for block in own]
        for ranges, own in zip(written, blocks_of, strict=True)
        if len(own) != 1
    }


def _of_block(block: Ranges) -> Terminal:
    text = chr(block[0][0]) if charsets.size(block) == 1 else None
    return Terminal(charsets.as_class(block), text=text, ranges=block)


def _of_text(spelling: str, text: str, ignores_case: bool, node: Node) -> Terminal:
    ranges = character_of(text, ignores_case) if len(text) == 1 else None
    return Terminal(spelling, None, text, ranges, ignores_case, node)


def identity(terminal: Terminal) -> Hashable:
    """What all the spellings of one terminal have in common."""
    if terminal.token is not None:
        return terminal.token
    if terminal.ranges is not None:
        return terminal.ranges
    if terminal.text is not None:
        text = terminal.text.lower() if terminal.ignores_case else terminal.text
        return (text, terminal.ignores_case)
    return terminal.node
