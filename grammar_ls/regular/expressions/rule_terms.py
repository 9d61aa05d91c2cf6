"""The rules of a file as terms, each translated when it is first asked for."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable

from grammar_ls.base.budget import Budget
from grammar_ls.base.graphs import reachable
from grammar_ls.grammar.alphabet import Alphabet
from grammar_ls.grammar.model import Terminal
from grammar_ls.grammar.rule_table import RuleTable
from grammar_ls.grammar.templates import LARGEST_TEMPLATE_USE, instantiated, node_count
from grammar_ls.regular.expressions.patterns import read_pattern
from grammar_ls.regular.expressions.terms import (
    END_OF_TEXT,
    EPSILON,
    FIRST_WORD,
    Foreign,
    Guard,
    Letter,
    Letters,
    Loop,
    Minus,
    RuleCall,
    Term,
    calls_in,
    in_sequence,
    letter,
    one_of,
    subterms,
    text_term,
)
from grammar_ls.syntax.excerpts import excerpt
from grammar_ls.syntax.expressions import (
    Annotation,
    AnnotationKind,
    CharacterSet,
    Choice,
    Difference,
    Literal,
    Name,
    Node,
    Pattern,
    Prose,
    Repeat,
    Sequence,
)
from grammar_ls.syntax.tree import Rule


class Rules(ABC):
    """What the calls in some terms stand for."""

    def __init__(self) -> None:
        self._callees: dict[str, list[str]] = {}

    @abstractmethod
    def body(self, name: str) -> Term: ...

    def callees(self, name: str) -> list[str]:
        if name not in self._callees:
            self._callees[name] = list(dict.fromkeys(calls_in(self.body(name))))
        return self._callees[name]

    def reached(self, roots: Iterable[str]) -> list[str]:
        return reachable(roots, self.callees)

    def parts_under(self, term: Term) -> list[Term]:
        """The term, and all that is in it or in the rules that it reaches."""
        bodies = [term, *map(self.body, self.reached(calls_in(term)))]
        return [part for body in bodies for part in subterms(body)]


class RuleTerms(Rules):
    """The term of each rule of a file, over characters (`as_text`) or over terminals.

    As text, a literal is its characters and a token is its rule. Otherwise each is one letter.
    A terminal that has no text, such as an undefined name, is one letter either way.
    """

    def __init__(
        self,
        table: RuleTable,
        as_text: bool,
        budget: Budget,
        terminal_term: Callable[[Terminal], Term] | None = None,
    ) -> None:
        """`terminal_term` overrules what a whole terminal becomes."""
        super().__init__()
        self.table = table
        self.as_text = as_text
        self.alphabet = Alphabet(table)
        self._budget = budget
        self._overruling = terminal_term
        self._bodies: dict[str, Term] = {}
        self._template_uses: dict[str, Name] = {}

    def body(self, name: str) -> Term:
        if name not in self._bodies:
            use = self._template_uses.get(name)
            options: list[Term] = []
            for rule in self.table.by_name[use.name if use else name]:
                if rule.broken:
                    options.append(Foreign("a syntax error"))
                    continue
                shape = instantiated(rule, use) if use else rule.shape
                self._budget.spend()
                options += [self.term(alternative, rule) for alternative in shape.alternatives]
            self._bodies[name] = one_of(options)
        return self._bodies[name]

    def _terminal_term(self, terminal: Terminal) -> Term:
        # Kept in a field, a bound method would hold the rules until the next collection.
        return (self._overruling or self._own_letter)(terminal)

    def word(self, number: Letter) -> Terminal:
        return self.alphabet.terminals[number - FIRST_WORD]

    def is_wildcard(self, terminal: Terminal) -> bool:
        return isinstance(terminal.node, Prose) and self.table.tree.traits.has_wildcard

    def has_words(self) -> bool:
        """Whether the file, or the rules met so far, are surely made of words and not of text."""
        tree = self.table.tree
        if self.table.lexical or tree.skipped or tree.traits.has_scanner:
            return True
        return any(t.text == t.spelling and t.ranges is None for t in self.alphabet.terminals)

    def has_signs_of_text(self, name: str) -> bool:
        """Whether the rules met so far have a class or a pattern, or this one a difference."""
        nodes = (terminal.node for terminal in self.alphabet.terminals)
        return any(isinstance(node, CharacterSet | Pattern) for node in nodes) or any(
            isinstance(part, Minus) for part in self.parts_under(RuleCall(name))
        )

    def term(self, node: Node, rule: Rule) -> Term:
        match node:
            case Sequence():
                self._budget.spend(len(node.items))
                parts = [self.term(item, rule) for item in node.items]
                return in_sequence([part for part in parts if part is not EPSILON])
            case Choice():
                return one_of([self.term(alternative, rule) for alternative in node.alternatives])
            case Repeat(most=0):
                return EPSILON
            case Repeat():
                greedy = node.greedy or not rule.lexical
                return Loop(self.term(node.item, rule), node.least, node.most, greedy)
            case Difference():
                return Minus(self.term(node.kept, rule), self.term(node.removed, rule))
            case Annotation(kind=AnnotationKind.PREDICATE):
                return Guard(f"the condition `{' '.join(node.spelling.split())}`")
            case Annotation():
                return EPSILON
            case Name():
                return self._name(node)
        return self._leaf(node, rule)

    def _leaf(self, node: Literal | CharacterSet | Pattern | Prose, rule: Rule) -> Term:
        match node:
            case Literal() if self.as_text:
                return text_term(node.text, node.ignores_case)
            case Literal():
                return in_sequence([self._terminal_term(t) for t in self.alphabet.of_literal(node)])
            case CharacterSet() if self.as_text:
                return Letters(node.ranges)
            case CharacterSet():
                return self._terminal_term(self.alphabet.of_class(node))
            case Pattern() if self.as_text:
                return read_pattern(node.regex, node.flags)
        return self._terminal_term(self.alphabet.of_opaque(node, rule))

    def _name(self, node: Name) -> Term:
        table = self.table
        if node.name in table.by_name and (self.as_text or node.name not in table.lexical):
            return self._template_use(node) if node.arguments else RuleCall(node.name)
        if self.as_text and node.name in table.tree.end_tokens:
            return END_OF_TEXT
        if self.as_text and table.is_bare_terminal(node):
            return text_term(node.name)
        return self._terminal_term(self.alphabet.of_name(node))

    def _template_use(self, node: Name) -> Term:
        if node_count(node) > LARGEST_TEMPLATE_USE:
            return Foreign(f"the template `{node.name}`, whose uses grow too large")
        name = excerpt(node, self.table.tree, None)
        self._template_uses[name] = node
        return RuleCall(name)

    def _own_letter(self, terminal: Terminal) -> Term:
        number = self.alphabet.number(terminal)
        if self.is_wildcard(terminal):
            return Foreign(f"the wildcard `{terminal.spelling}`, which stands for any token")
        if terminal.ranges is None:
            return letter(FIRST_WORD + number)
        return Letters(terminal.ranges)


def identity(terminal: Terminal) -> str:
    """What a terminal that has no text is known by, in any notation."""
    node = terminal.node
    return " ".join(node.text.split()) if isinstance(node, Prose) else terminal.spelling
