"""From a syntax tree to a grammar that holds nothing peculiar to the source's notation."""

import re
from dataclasses import replace
from typing import NamedTuple

from grammar_ls.conversion.converted_grammar import (
    NOTHING,
    ConvertedGrammar,
    ConvertedRule,
    one_of,
    sequence_of,
)
from grammar_ls.conversion.lowering.names import name_for_text
from grammar_ls.grammar.rule_table import RuleTable
from grammar_ls.grammar.templates import LARGEST_TEMPLATE_USE, node_count
from grammar_ls.syntax.dialects.antlr import ANY_TOKEN
from grammar_ls.syntax.edits import TextEdit, applied
from grammar_ls.syntax.excerpts import excerpt
from grammar_ls.syntax.expressions import (
    NOWHERE,
    Annotation,
    AnnotationKind,
    CharacterSet,
    Choice,
    Difference,
    Expression,
    Literal,
    Name,
    Prose,
    Sequence,
    mapped_inside,
    walk,
)
from grammar_ls.syntax.lines import Lines
from grammar_ls.syntax.notations import Notation
from grammar_ls.syntax.tree import ErrorKind, Rule
from grammar_ls.syntax.writing.editing import joined_edits

_LOST_ANNOTATIONS = {
    AnnotationKind.ACTION: "The actions in {} are left out.",
    AnnotationKind.MID_RULE_ACTION: "The actions in {} are left out.",
    AnnotationKind.PREDICATE: "The conditions in {} are left out, so the grammar may accept more.",
    AnnotationKind.LABEL: "The labels in {} are left out.",
    AnnotationKind.NAMED_REFERENCE: "The labels in {} are left out.",
    AnnotationKind.ALIAS: "The names of the alternatives in {} are left out.",
    AnnotationKind.PRECEDENCE: "`%prec` in {} is left out, so operators may group differently.",
    AnnotationKind.COMMAND: "The lexer commands in {} are left out.",
    AnnotationKind.OTHER: "The options, arguments or notes in {} are left out.",
}
_SKIP_COMMAND = re.compile(r"->\s*skip")
_PLAIN_HEAD = re.compile(r"(?:fragment\s+)?[\w.-]+\s*(?:\([\w\s,]*\)|\{[\w\s,]*\})?\s*")
_LONGEST_INSTANCE_NAME = 40
_STEPS_PER_INSTANCE = 500


def gather(grammar: ConvertedGrammar, table: RuleTable) -> None:
    _warn_of_unread(grammar)
    _warn_of_surroundings(grammar)
    gatherer = _Gatherer(grammar, table)
    for place, (name, rules) in enumerate(table.by_name.items()):
        if not rules[0].parameters:
            gatherer.add(name, rules, place)
    gatherer.add_template_instances()
    gatherer.add_skipped()
    gatherer.add_precedence()
    _spell_out_any_token(grammar)
    _drop_final_end_token(grammar)


class _TemplateInstance(NamedTuple):
    name: str
    template: Rule
    use: Name


class _Gatherer:
    def __init__(self, grammar: ConvertedGrammar, table: RuleTable) -> None:
        self.grammar, self.table, self.tree = grammar, table, table.tree
        self.pending: list[_TemplateInstance] = []
        self.named_literals = self._named_literals()

    def add(self, name: str, rules: list[Rule], place: int) -> None:
        grammar, first = self.grammar, rules[0]
        spans = tuple(rule.span for rule in rules if rule.span != NOWHERE)
        rule = ConvertedRule(NOTHING, place, first.lexical, first.fragment, first.priority, spans)
        grammar.rules[name], grammar.current = rule, name
        body = Choice(tuple(one for definition in rules for one in definition.body.alternatives))
        rule.body = mapped_inside(body, self._plain)
        if first.mode:
            grammar.warn("Lexer modes are left out, so {} can match anywhere.")
        if first.priority:
            grammar.warn("The priorities of {} are left out.")
        head = self.tree.source((first.span[0], first.arrow_span[0]))
        if spans and self.tree.notation in (Notation.LARK, Notation.ANTLR):
            head = re.sub(r"(?s)//[^\n]*|/\*.*?\*/|\.[+-]?\d+", "", head)
            if not _PLAIN_HEAD.fullmatch(head):
                grammar.warn("The modifiers and options in the heads of {} are left out.")

    def add_template_instances(self) -> None:
        while self.pending:
            self.grammar.current, template, use = self.pending.pop()
            given = dict(zip(template.parameters, use.arguments, strict=False))

            def substituted(node: Expression, given: dict[str, Expression] = given) -> Expression:
                if isinstance(node, Name) and node.name in given:
                    argument = given[node.name]
                    if not node.arguments or not isinstance(argument, Name):
                        return argument
                    node = replace(argument, arguments=node.arguments)
                return self._plain(node)

            self.grammar.budget.spend(_STEPS_PER_INSTANCE + node_count(template.shape))
            self.grammar.rule.body = mapped_inside(template.shape, substituted)

    def add_skipped(self) -> None:
        grammar = self.grammar
        for item in self.tree.skipped:
            if isinstance(item, Name):
                grammar.skipped.append(item.name)
            else:
                grammar.current = grammar.fresh_name("IGNORED")
                rule = ConvertedRule(NOTHING, len(self.table.by_name), lexical=True)
                grammar.rules[grammar.current] = rule
                rule.body = mapped_inside(sequence_of([item]), self._plain)
                grammar.skipped.append(grammar.current)

    def add_precedence(self) -> None:
        self.grammar.current = self.grammar.start
        for level in self.tree.precedence:
            symbols = (s for s in map(self._plain, level.symbols) if isinstance(s, Name | Literal))
            self.grammar.precedence.append(replace(level, symbols=tuple(symbols)))

    def _named_literals(self) -> dict[str, str]:
        """The literals that must be written as the token they stand for, to stay one terminal."""
        nodes = [n for rule in self.table.rules if not rule.lexical for n in walk(rule.shape)]
        names = {node.name for node in nodes if isinstance(node, Name)}
        named = {text: token for text, token in self.tree.aliases.items() if token in names}
        meanings: dict[str, dict[str | None, str]] = {}
        for node in nodes:
            if isinstance(node, Literal) and node.spelling not in named:
                token = self.tree.aliases.get(node.spelling)
                meanings.setdefault(node.text, {})[token] = node.spelling
        if self.tree.notation is Notation.YACC:
            # Bison keeps "x" apart from 'x', and no other notation does.
            for tokens in (tokens for tokens in meanings.values() if len(tokens) > 1):
                for token, spelling in tokens.items():
                    if token and spelling[0] == '"':
                        named[spelling] = token
        return named

    def _plain(self, node: Expression) -> Expression:
        """The node without its spelling, annotations and template uses."""
        grammar = self.grammar
        match node:
            case Annotation():
                if not _SKIP_COMMAND.fullmatch(node.spelling):
                    grammar.warn(_LOST_ANNOTATIONS[node.kind])
                return NOTHING
            case Name() if node.arguments and node.name in self.table.by_name:
                return self._instance(node)
            case Name() if self.table.is_bare_terminal(node):
                return Literal(node.name)
            case Name():
                if node.name == "error" and node.name in self.table.declared_tokens:
                    grammar.warn("`error` in {} is now a plain token, and recovers from nothing.")
                return Name(node.name)
            case Literal() if node.spelling in self.named_literals and not grammar.rule.lexical:
                return Name(self.named_literals[node.spelling])
            case Literal():
                has_case = node.text.lower() != node.text.upper()
                return Literal(node.text, ignores_case=node.ignores_case and has_case)
            case CharacterSet():
                return CharacterSet(node.ranges)
            case Difference() if not grammar.writer.has_differences and not _is_any_token(
                node.kept
            ):
                return self._without_difference(node)
        return node

    def _without_difference(self, node: Difference) -> Expression:
        tokens = frozenset() if self.grammar.rule.lexical else self.table.lexical
        if (ranges := self.table.characters(node, tokens)) is not None:
            return CharacterSet(ranges)
        self.grammar.warn("In {}, `a - b` is written as `a`, so the grammar accepts more.")
        return node.kept

    def _instance(self, use: Name) -> Expression:
        use = Name(use.name, arguments=use.arguments)
        leaves = (node for node in walk(use) if isinstance(node, Name | Literal))
        words = [one.name if isinstance(one, Name) else name_for_text(one.text) for one in leaves]
        base = "_".join(words).lower()[:_LONGEST_INSTANCE_NAME]
        if node_count(use) > LARGEST_TEMPLATE_USE:
            return self.grammar.stand_in(base.upper(), excerpt(use, self.tree, None))

        def later(name: Name) -> Choice:
            self.pending.append(_TemplateInstance(name.name, self.table.by_name[use.name][0], use))
            return NOTHING

        return self.grammar.helper(use, base, later)


def _warn_of_unread(grammar: ConvertedGrammar) -> None:
    lines = Lines(grammar.tree.text)
    for error in grammar.tree.errors:
        if error.kind is ErrorKind.MISSING_IMPORT:
            grammar.warn(error.message)
        else:
            message = "The grammar has errors, at {}. What could not be read is not converted."
            grammar.warn(message, f"line {lines.line_of(error.span[0]) + 1}")


def _warn_of_surroundings(grammar: ConvertedGrammar) -> None:
    tree = grammar.tree
    if not tree.traits.has_code:
        return
    outside = [TextEdit(span, " ") for span in (*(r.span for r in tree.rules), *tree.comments)]
    rest = applied(tree.text, joined_edits(outside))
    pattern = r"%\{|%%(?s:.*)%%\s*\S|%(?:union|code|define|type|expect|lex)\b|@\w|options\s*\{"
    if re.search(pattern, rest):
        grammar.warn("The code and the settings outside the rules are left out.")


def _is_any_token(node: Expression) -> bool:
    return isinstance(node, Prose) and node.text == ANY_TOKEN and node.spelling[:1] in (".", "~")


def _spell_out_any_token(grammar: ConvertedGrammar) -> None:
    """ANTLR's `.` and `~X` in a parser rule become a choice of the tokens that there are."""
    if not grammar.tree.traits.has_wildcard:
        return
    aliases = grammar.tree.aliases
    literals = {
        Literal(node.text, ignores_case=node.ignores_case): aliases.get(node.spelling)
        for rule in grammar.tree.rules
        for node in walk(rule.shape)
        if isinstance(node, Literal) and not rule.lexical
    }
    used = {
        node for rule, node in grammar.nodes() if not rule.lexical and isinstance(node, Literal)
    }
    hidden = {*grammar.skipped, *grammar.tree.end_tokens, *(literals.get(one) for one in used)}
    names = [name for name, rule in grammar.rules.items() if rule.lexical and not rule.fragment]
    tokens: list[Expression] = [Name(n) for n in (*names, *grammar.tokens()) if n not in hidden]
    tokens += [literal for literal in literals if literal in used]

    def spelled_out(node: Expression) -> Expression:
        if isinstance(node, Difference) and _is_any_token(node.kept):
            removed = set(walk(node.removed))
            left = [token for token in tokens if token not in removed]
        elif isinstance(node, Prose) and node.spelling == ".":
            left = tokens
        else:
            return node
        grammar.budget.spend(len(left))
        if not left:
            return CharacterSet(())
        return grammar.helper(tuple(left), "any_token", one_of(left))

    grammar.map_expressions(spelled_out)


def _drop_final_end_token(grammar: ConvertedGrammar) -> None:
    """Other notations take it as read that the start rule ends the input."""
    ends = grammar.tree.end_tokens
    used = {use for name in grammar.rules for use in grammar.uses(name)}

    def trimmed(alternative: Sequence) -> Sequence:
        items = [item for item in alternative.items if item != NOTHING]
        if not (items and isinstance(items[-1], Name) and items[-1].name in ends):
            return alternative
        grammar.warn(
            "The end-of-input token that closes {} is left out, as it goes without saying."
        )
        return Sequence(tuple(items[:-1]), alternative.span)

    for rule in grammar.each_rule():
        if grammar.current not in used and not rule.lexical:
            rule.body = Choice(tuple(map(trimmed, rule.body.alternatives)))
        if not ends.isdisjoint(grammar.uses(grammar.current)):
            grammar.warn("The end-of-input token in {} is now a plain token.")
