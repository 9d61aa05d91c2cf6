"""Writes a recursive-descent parser in Python for an LL(1) grammar.

It works from the top-down form, and turns each helper back into control flow: a group is
an `if` chain, an option an `if`, and a loop a `while`.
"""

import re
import textwrap
import unicodedata
from itertools import count, groupby

from grammar_ls.analysis.methods import Method
from grammar_ls.analysis.sets import Sets
from grammar_ls.base.bits import bit_set, members
from grammar_ls.grammar.model import Body, HelperKind, SymbolId, TokenSet
from grammar_ls.ide.caveats import caveat_sentence
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.views.codegen.scanner import ScannerPlan
from grammar_ls.views.pages.findings import class_faults
from grammar_ls.views.pages.page import templates
from grammar_ls.views.render.text import visible

_DEEPEST_BLOCK = 6
_LONGEST_TEST = 48
_FIX = "`grammar-ls fix FILE --apply ll1` tries to rewrite the grammar for you."

CodeLines = list[str]


class NotLl1Error(Exception):
    """The grammar is not LL(1). The message names the first conflict, and the fix."""


def generate_parser(snapshot: Snapshot) -> str:
    analysis = snapshot.analysis
    if not analysis.is_whole:
        raise NotLl1Error("A part of the grammar could not be read. `grammar-ls check` shows it.")
    if not analysis.is_ll1:
        found = class_faults(snapshot, Method.LL1)
        first = found[0].message.partition("\n")[0] if found else "It has a conflict."
        others = (
            [f"`grammar-ls check --target ll1` lists {len(found) - 1} more."] if found[1:] else []
        )
        raise NotLl1Error(" ".join(["The grammar is not LL(1).", first, *others, _FIX]))
    grammar = analysis.top_down
    scanner = ScannerPlan(analysis.ll1_sets)
    writer = _FunctionWriter(analysis.ll1_sets, scanner)
    functions = writer.functions()
    return (
        templates()
        .get_template("parser.py.jinja")
        .render(
            start=grammar.name(grammar.start),
            start_function=writer.function_name(grammar.start),
            functions=functions,
            constants=writer.constants,
            scanner=scanner,
            caveats=[caveat_sentence(grammar, found) for found in grammar.approximations],
            literal=_literal,
        )
        + "\n"
    )


class _FunctionWriter:
    """Writes a function for each rule, and for each helper that nests too deeply."""

    def __init__(self, sets: Sets, scanner: ScannerPlan) -> None:
        self._sets, self._grammar, self._scanner = sets, sets.grammar, scanner
        self._taken: set[str] = set()
        self._names: dict[SymbolId, str] = {}
        self._pending = list(self._grammar.rule_symbols.values())
        self._constant_names: dict[tuple[str, ...], str] = {}
        self.constants: CodeLines = []
        for symbol in self._pending:
            self._names[symbol] = self._fresh_name(f"parse_{self._grammar.name(symbol)}")

    def function_name(self, symbol: SymbolId) -> str:
        if symbol not in self._names:
            self._names[symbol] = self._fresh_name(f"parse_part_of_{self._grammar.owner(symbol)}")
            self._pending.append(symbol)
        return self._names[symbol]

    def _fresh_name(self, preferred_name: str) -> str:
        letters = unicodedata.normalize("NFKC", re.sub("['′’]", "_prime", preferred_name))
        stem = "".join(c if f"_{c}".isidentifier() else "_" for c in letters)
        names = (f"{stem}_{number}" if number > 1 else stem for number in count(1))
        name = next(name for name in names if name not in self._taken)
        self._taken.add(name)
        return name

    def functions(self) -> list[CodeLines]:
        return [self._function(symbol) for symbol in self._pending]

    def _function(self, symbol: SymbolId) -> CodeLines:
        grammar = self._grammar
        name, body = grammar.name(symbol), self._decision(symbol, 0) or ["pass"]
        if symbol in grammar.helpers:
            head = [f"def {self._names[symbol]}(self, node):", f"    # {visible(name)}"]
            return [*head, *_indented(body)]
        own = (grammar.sources[production] for production in grammar.productions_of[symbol])
        sources = {id(source.node): source for source in own}
        written = " | ".join(grammar.excerpt(s.rule, s.node) for s in sources.values())
        comment = textwrap.wrap(visible(f"{name} → {written}"), 88, subsequent_indent="    ")
        lines = [*(f"# {line}" for line in comment), f"node = Node({_literal(name)})"]
        body = [] if body == ["pass"] else body
        return [f"def {self._names[symbol]}(self):", *_indented([*lines, *body, "return node"])]

    def _decision(self, symbol: SymbolId, depth: int) -> CodeLines:
        grammar, sets = self._grammar, self._sets
        bodies = [grammar.bodies[production] for production in grammar.productions_of[symbol]]
        helper = grammar.helpers.get(symbol)
        kind = helper and helper.kind
        if bodies and all(len(body) == 1 and grammar.is_terminal(body[0]) for body in bodies):
            return [self._take(sets.first[symbol])]
        if kind is HelperKind.LOOP:
            once = bodies[0][:-1]
            test = self._test(once, symbol, is_loop=True)
            return _block(f"while {test}:", self._sequence(once, depth + 1)) if test else []
        if kind is HelperKind.OPTION and (counted := self._counted_option(symbol, depth)):
            return counted
        if len(bodies) == 1:
            return self._sequence(bodies[0], depth)
        # The way that can be empty needs no test: if it is wrong, the next token fails anyway.
        default = next((body for body in bodies if sets.all_nullable(body)), None)
        lines: CodeLines = []
        for body in bodies:
            if body is not default and (test := self._test(body, symbol)):
                lines += _block(
                    f"{'elif' if lines else 'if'} {test}:", self._sequence(body, depth + 1)
                )
        rest = ["raise self.error()"] if default is None else self._sequence(default, depth + 1)
        return lines + _block("else:", rest) if lines and rest else lines + rest

    def _counted_option(self, symbol: SymbolId, depth: int) -> CodeLines:
        """`x{0,3}` is three options, each at the end of the one before."""
        grammar, times, inner = self._grammar, 1, symbol
        while True:
            once = grammar.bodies[grammar.productions_of[inner][0]]
            last = grammar.helpers.get(once[-1]) if once else None
            if not last or last.node is not grammar.helpers[symbol].node:
                break
            times, inner = times + 1, once[-1]
        if times == 1 or not (test := self._test(once, symbol)):
            return []
        steps = [*_block(f"if not {test}:", ["break"]), *self._sequence(once, depth + 1)]
        return _block(f"for _ in range({times}):", steps)

    def _sequence(self, body: Body, depth: int) -> CodeLines:
        lines: CodeLines = []
        runs = [(symbol, len(list(run))) for symbol, run in groupby(body)][::-1]
        while runs:
            symbol, times = runs.pop()
            test = self._loop_test(symbol, runs[-1][0]) if runs and times == 1 else ""
            if test:
                runs.pop()
                steps = [*self._symbol(symbol, depth + 1), *_block(f"if not {test}:", ["break"])]
                lines += _block("while True:", steps)
            elif times > (1 if symbol in self._grammar.helpers else 2):
                lines += _block(f"for _ in range({times}):", self._symbol(symbol, depth + 1))
            else:
                lines += self._symbol(symbol, depth) * times
        return lines

    def _loop_test(self, symbol: SymbolId, following: SymbolId) -> str:
        """If the two make up `x+`, the test for another x."""
        grammar, helper = self._grammar, self._grammar.helpers.get(following)
        if not helper or helper.kind is not HelperKind.LOOP:
            return ""
        repeats_it = grammar.bodies[grammar.productions_of[following][0]] == (symbol, following)
        return self._test((symbol,), following, is_loop=True) if repeats_it else ""

    def _symbol(self, symbol: SymbolId, depth: int) -> CodeLines:
        if self._grammar.is_terminal(symbol):
            return [self._take(1 << symbol)]
        if not (helper := self._grammar.helpers.get(symbol)):
            return [f"node.children.append(self.{self.function_name(symbol)}())"]
        if helper.kind is HelperKind.TEMPLATE or depth >= _DEEPEST_BLOCK:
            return [f"self.{self.function_name(symbol)}(node)"]
        return self._decision(symbol, depth)

    def _take(self, tokens: TokenSet) -> str:
        return f"node.children.append(self.take({self._arguments(tokens, 'ONE_OF')}))"

    def _test(self, body: Body, head: SymbolId, is_loop: bool = False) -> str:
        """The condition on which the parser enters the body, or nothing if no token begins it."""
        sets, grammar = self._sets, self._grammar
        # The end of the input is never used up, so it cannot keep a loop going.
        tokens = sets.first_of(body) & ~(self._scanner.ends if is_loop else 0)
        if not tokens:
            return ""
        is_rule = body[0] >= grammar.terminal_count and body[0] not in grammar.helpers
        whole = is_rule and tokens == sets.first[body[0]]
        preferred_name = (
            f"FIRST_{grammar.name(body[0])}" if whole else f"START_IN_{grammar.owner(head)}"
        )
        arguments = self._arguments(tokens, preferred_name)
        others = sets.first_of([head], sets.follow[head]) & ~tokens
        compete = self._scanner.compete
        rivals = bit_set(r for r in members(others) if any(compete(t, r) for t in members(tokens)))
        if rivals:
            listed = self._arguments(rivals, f"RIVALS_IN_{grammar.owner(head)}")
            arguments += f", rivals={listed[1:] if listed[0] == '*' else f'[{listed}]'}"
        return f"self.at({arguments})"

    def _arguments(self, tokens: TokenSet, preferred_name: str) -> str:
        ends, kinds = self._scanner.ends, self._scanner.kinds
        words = tuple(
            dict.fromkeys("END" if ends >> t & 1 else _literal(kinds[t]) for t in members(tokens))
        )
        if len(words) == 1 or len(", ".join(words)) <= _LONGEST_TEST:
            return ", ".join(words)
        if words not in self._constant_names:
            name = self._constant_names[words] = self._fresh_name(preferred_name.upper())
            self.constants += [f"{name} = (", *_indented(_filled(words)), ")"]
        return f"*{self._constant_names[words]}"


def _filled(words: tuple[str, ...]) -> CodeLines:
    lines = [""]
    for word in words:
        lines += [""] * (len(lines[-1]) + len(word) > 90)
        lines[-1] += f"{word}, "
    return [line.rstrip() for line in lines if line]


def _block(head: str, lines: CodeLines) -> CodeLines:
    return [head, *_indented(lines or ["pass"])]


def _indented(lines: CodeLines) -> CodeLines:
    return [f"    {line}" for line in lines]


def _literal(text: str) -> str:
    if '"' in text or not text.isprintable() or text.endswith("\\"):
        return repr(text)
    return f'r"{text}"' if "\\" in text else f'"{text}"'
