"""Joins lowered rules into a numbered grammar. Each edit repeats this for the whole file."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from itertools import accumulate, chain, count, pairwise
from typing import Any

from grammar_ls.grammar.alphabet import Alphabet
from grammar_ls.grammar.lowered import LoweredRule, SymbolKey
from grammar_ls.grammar.model import (
    Approximation,
    Body,
    Caveat,
    Grammar,
    Helper,
    ProductionId,
    Provenance,
    Rank,
    SymbolId,
    Terminal,
)
from grammar_ls.grammar.rule_table import RuleTable
from grammar_ls.syntax.expressions import Choice, Literal, Name, moved_span
from grammar_ls.syntax.tree import Rule

Part = tuple[Rule, LoweredRule]


class Numbering:
    """Numbers terminals by first use, then rules in file order, then helpers."""

    def __init__(
        self,
        table: RuleTable,
        alphabet: Alphabet,
        names: list[str],
        tokens: frozenset[str],
        in_parser: list[Part],
        in_lexer: list[Part],
    ) -> None:
        """`names` are the rules to number. Only lexical rules see those in `tokens` as rules."""
        self._table, self._alphabet, self._tokens = table, alphabet, tokens
        self._in_parser, self._in_lexer, self._parts = in_parser, in_lexer, in_parser + in_lexer
        self._parser_terminals = self._terminals(in_parser, set(names) - tokens)
        self.parser_terminal_count = len(alphabet.terminals)
        self._lexer_terminals = self._terminals(in_lexer, set(names)) if in_lexer else {}
        self._accept = len(alphabet.terminals)
        self._rule_symbols = dict(zip(names, count(self._accept + 1)))
        self._firsts = list(accumulate([len(own.heads) for _, own in self._parts], initial=1))
        """By part, its first production."""

    def _terminals(self, parts: list[Part], seen: set[str]) -> dict[SymbolKey, SymbolId]:
        """The numbers of all the leaves but those in `seen`, which are rules."""
        alphabet, numbers = self._alphabet, dict[SymbolKey, SymbolId]()
        for _, lowered in parts:
            for key in lowered.leaves:
                if key not in seen:
                    seen.add(key)
                    use = lowered.leaves[key]
                    terminal = alphabet.of_name(use) if isinstance(use, Name) else use
                    numbers[key] = alphabet.number(terminal)
        return numbers

    def grammar(self, start: str | None) -> Grammar:
        rules, tokens = self._rule_symbols, self._tokens
        nonterminals = dict[SymbolKey, SymbolId](rules.items())
        helpers, hidden_uses = {}, []
        for rule, lowered in self._parts:
            for key in lowered.helpers:
                nonterminals[key] = symbol = self._accept + 1 + len(nonterminals)
                helpers[symbol] = Helper(key.kind, rule, key.node)
            if lowered.hidden_uses:
                used = (rules[name] for name in lowered.hidden_uses if name in rules)
                hidden_uses += [(rules[rule.name], symbol) for symbol in used]
        heads = chain.from_iterable([lowered.heads for _, lowered in self._parts])
        lexical = [rules[name] for name in tokens if name in rules]
        lexical += [nonterminals[key] for _, own in self._in_lexer for key in own.helpers]
        first = Rule("", Choice(())) if start is None else self._table.by_name[start][0]
        terminal_ranks, explicit_ranks = self._ranks()
        return Grammar(
            tree=self._table.tree,
            terminals=self._alphabet.terminals,
            rule_symbols=rules,
            helpers=helpers,
            heads=[self._accept, *map(nonterminals.__getitem__, heads)],
            bodies=[
                () if start is None else (rules[start],),
                *_bodies(self._in_parser, nonterminals | self._parser_terminals),
                *_bodies(self._in_lexer, nonterminals | self._lexer_terminals),
            ],
            sources=_Sources(first, self._parts, self._firsts),
            lexical=frozenset(lexical),
            hidden_uses=hidden_uses,
            approximations=self._approximations(),
            terminal_ranks=terminal_ranks,
            explicit_ranks=explicit_ranks,
            end_marker=self._alphabet.end_marker,
        )

    def _approximations(self) -> list[Approximation]:
        found: dict[int, Approximation] = {}
        for rule, lowered in self._parts:
            if lowered.is_broken:
                found[id(rule.shape)] = Approximation(Caveat.BROKEN, rule, rule.shape)
            if lowered.caveats:
                found |= {id(node): Approximation(why, rule, node) for why, node in lowered.caveats}
        return list(found.values())

    def _ranks(self) -> tuple[dict[SymbolId, Rank], dict[ProductionId, Rank | None]]:
        """The precedence of terminals, and of the productions that have a `%prec`."""
        # A name such as UMINUS has a rank without being a terminal of any rule.
        ranked = Alphabet(self._table)
        ranks: dict[int, Rank] = {}
        terminal_ranks: dict[int, Rank] = {}
        for level, declared in enumerate(self._table.tree.precedence, 1):
            for terminal in map(self._written_terminal, declared.symbols):
                rank = ranks.setdefault(
                    ranked.number(terminal), Rank(level, declared.associativity)
                )
                if (number := self._alphabet.find(terminal)) is not None:
                    terminal_ranks[number] = rank
        explicit = {
            first + place: ranks.get(ranked.number(self._written_terminal(subject)))
            for first, (_, lowered) in zip(self._firsts, self._parts, strict=False)
            if lowered.rank_subjects
            for place, subject in lowered.rank_subjects.items()
        }
        return terminal_ranks, explicit

    def _written_terminal(self, node: Name | Literal) -> Terminal:
        if isinstance(node, Name):
            return self._alphabet.of_name(node)
        return self._alphabet.of_literal(node)[0]


def _bodies(parts: list[Part], numbers: Mapping[SymbolKey, SymbolId]) -> list[Body]:
    keys = chain.from_iterable([lowered.symbols for _, lowered in parts])
    lengths = chain.from_iterable([lowered.lengths for _, lowered in parts])
    symbols = tuple(map(numbers.__getitem__, keys))
    return [symbols[start:end] for start, end in pairwise(accumulate(lengths, initial=0))]


class _Sources(Sequence[Provenance]):
    """Each provenance is made when it is first asked for, since most never are."""

    def __init__(self, start: Rule, parts: list[Part], firsts: list[ProductionId]) -> None:
        use = Name(start.name, "", moved_span(start.name_span, -start.drift))
        self._made: list[Provenance | None] = [None] * firsts[-1]
        self._made[0] = Provenance(start, use, (use,))
        self._parts, self._firsts = parts, firsts

    def __len__(self) -> int:
        return len(self._made)

    def __getitem__(self, production: Any) -> Any:
        if (source := self._made[production]) is None:
            place = bisect_right(self._firsts, production) - 1
            rule, lowered = self._parts[place]
            node, items = lowered.sources[production - self._firsts[place]]
            self._made[production] = source = Provenance(rule, node, items)
        return source
