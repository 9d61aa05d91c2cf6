"""The working of nullable, FIRST, FOLLOW, SELECT and the useless rules, as tables."""

from collections.abc import Callable, Iterable
from functools import cache

from grammar_ls.analysis import rounds
from grammar_ls.analysis.rounds import Addition
from grammar_ls.analysis.sets import Sets
from grammar_ls.base.budget import Budget
from grammar_ls.grammar.model import ProductionId, SymbolId, TokenSet
from grammar_ls.views.render.parse_tables import Linker, no_link, predictive_rows
from grammar_ls.views.render.symbols import SymbolNames
from grammar_ls.views.render.tables import EMPTY, Cell, Entry, Table, cell

_MOST_ROUNDS_ACROSS = 8
_MOST_MEMBERS = 3_000_000
_IN_ORDER = "A round takes the productions in order, and uses at once what it has found."


class SetSteps:
    """Each public method gives the tables of one part, and may raise `BudgetSpentError`."""

    def __init__(self, sets: Sets, symbols: SymbolNames, link: Linker = no_link) -> None:
        self._sets, self._grammar, self._symbols, self._link = sets, sets.grammar, symbols, link
        self._names = symbols.names
        self._rules = predictive_rows(sets)
        self._budget = Budget(_MOST_MEMBERS, "the tables of the working")
        self._entry = cache(Entry)

    def nullable(self) -> list[Table]:
        marked = rounds.nullable_rounds(self._sets)
        notes = [
            "A rule is nullable if one of its productions is ε, or has only nullable rules.",
            f"Nullable: {self._listed(self._sets.nullable)}.",
        ]
        return [self._marks("Nullable rules", marked, notes)]

    def first(self) -> list[Table]:
        rule = "For A → X Y, FIRST(A) gets FIRST(X) without ε. If X is nullable, go on with Y."
        return self._growth("FIRST", rounds.first_rounds(self._sets), self._rules, [rule])

    def follow(self) -> list[Table]:
        reached = self._sets.reachable_nonterminals
        notes = [
            "For A → B X, FOLLOW(B) gets FIRST(X) without ε.",
            "If all that stands after B is nullable, FOLLOW(B) also gets FOLLOW(A).",
        ]
        if others := {s for s in self._parser_rules if s not in reached}:
            notes.append(
                f"Left out, since the start symbol never uses them: {self._listed(others)}."
            )
        shown = [symbol for symbol in self._rules if symbol in reached]
        return self._growth("FOLLOW", rounds.follow_rounds(self._sets), shown, notes)

    def select(self) -> list[Table]:
        sets, grammar, rows, clashes = self._sets, self._grammar, [], []
        for head in self._parser_rules:
            seen = shared = 0
            for production in sets.productions_of[head]:
                shared |= seen & sets.select(production)
                seen |= sets.select(production)
            clashes += [head] * bool(shared)
            for production in sets.productions_of[head]:
                body, select = grammar.bodies[production], sets.select(production)
                is_empty = sets.all_nullable(body)
                rows.append(
                    [
                        self._production(production),
                        self._members(sets.first_of(body) | rounds.empty_bit(grammar) * is_empty),
                        self._members(sets.follow[head]) if is_empty else EMPTY,
                        self._members(select)._replace(mark="conflict" if select & shared else ""),
                    ]
                )
        notes = ["SELECT is FIRST of the right side. If that has ε, FOLLOW takes the place of ε."]
        if clashes:
            notes.append(f"Two productions share a member of SELECT in: {self._listed(clashes)}.")
        columns = ["Production", "FIRST of the right side", "FOLLOW of the left side", "SELECT"]
        return [Table("SELECT", columns, rows, joiner=" ", notes=notes)]

    def useless(self) -> list[Table]:
        first = rounds.productive_rounds(self._sets)
        productive = {addition.symbol for addition in first}
        second = rounds.reachable_rounds(self._sets, productive)
        barren = set(self._rules) - productive
        unreached = productive.intersection(self._parser_rules) - {one.symbol for one in second}
        first_notes = [
            "A rule is marked if one of its productions has only terminals and marked rules.",
            f"Not marked, so useless: {self._listed(barren)}.",
        ]
        second_notes = [
            "A rule is marked if it stands in a production of a marked rule.",
            *["Productions with a rule that derives no sentence are left out."] * bool(barren),
            f"Not marked, so useless: {self._listed(unreached)}.",
        ]
        return [
            self._marks("Rules that derive a sentence", first, first_notes),
            self._marks("Rules that the start symbol reaches", second, second_notes),
        ]

    @property
    def _parser_rules(self) -> list[SymbolId]:
        return [symbol for symbol in self._rules if symbol not in self._grammar.lexical]

    def _listed(self, symbols: Iterable[SymbolId]) -> str:
        wanted = set(symbols)
        return ", ".join(self._names[s] for s in self._rules if s in wanted) or "none"

    def _production(self, production: ProductionId) -> Cell:
        if not production:
            return cell("(the start symbol)")
        return Cell((Entry(self._symbols.production(production), self._link(production)),))

    def _members(self, members: TokenSet) -> Cell:
        self._budget.spend(members.bit_count())
        empty = rounds.empty_bit(self._grammar)
        words = self._symbols.tokens(members & ~empty) + ["ε"] * bool(members & empty)
        return Cell(tuple(map(self._entry, words)))

    def _marks(self, caption: str, marked: list[Addition], notes: list[str]) -> Table:
        rows = [
            [cell(str(one.round)), cell(self._names[one.symbol]), self._production(one.production)]
            for one in marked
        ]
        notes = [*notes[:-1], _last_round(marked), notes[-1]]
        return Table(caption, ["Round", "Marked", "Production"], rows, notes=notes)

    def _growth(
        self, name: str, additions: list[Addition], rules: list[SymbolId], notes: list[str]
    ) -> list[Table]:
        rows = [
            [
                cell(str(one.round)),
                self._production(one.production),
                cell(f"{name}({self._names[one.symbol]})"),
                self._members(one.members),
                self._source(one),
            ]
            for one in additions
        ]
        columns = ["Round", "Production", "Set", "Gets", "From"]
        notes = [*notes, _IN_ORDER, _last_round(additions)]
        steps = Table(f"{name}, step by step", columns, rows, joiner=" ", notes=notes)
        return [steps, *self._by_round(name, additions, rules)]

    def _source(self, addition: Addition) -> Cell:
        if not addition.source or self._grammar.is_terminal(addition.source.symbol):
            return EMPTY
        symbol, is_follow = addition.source
        return cell(f"{'FOLLOW' if is_follow else 'FIRST'}({self._names[symbol]})")

    def _by_round(self, name: str, additions: list[Addition], rules: list[SymbolId]) -> list[Table]:
        """A column for each round. Of many rounds, only the first ones and the last."""
        if not additions:
            return []
        numbers = list(range(additions[0].round, additions[-1].round + 1))
        del numbers[_MOST_ROUNDS_ACROSS - 1 : -1]
        found, rows = dict.fromkeys(rules, 0), [[cell(self._names[rule])] for rule in rules]
        pending = additions[::-1]
        for number in numbers:
            while pending and pending[-1].round <= number:
                addition = pending.pop()
                found[addition.symbol] |= addition.members
            for row, rule in zip(rows, rules, strict=True):
                row.append(self._members(found[rule]) if found[rule] else cell("∅"))
        columns = ["Rule", *(f"Round {number}" for number in numbers)]
        return [Table(f"{name} after each round", columns, rows, joiner=" ")]


def _last_round(additions: list[Addition]) -> str:
    return f"Round {additions[-1].round + 1 if additions else 1} adds nothing, so it is the last."


PARTS: dict[str, Callable[[SetSteps], list[Table]]] = {
    "nullable": SetSteps.nullable,
    "first": SetSteps.first,
    "follow": SetSteps.follow,
    "select": SetSteps.select,
    "useless": SetSteps.useless,
}
