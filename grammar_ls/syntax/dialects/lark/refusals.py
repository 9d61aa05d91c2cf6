"""What Lark refuses in a grammar that is spelled well: its names, templates and terminals."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

from grammar_ls.base.budget import Budget, BudgetSpentError
from grammar_ls.base.graphs import reachable
from grammar_ls.syntax.dialects.lark.collisions import Collisions
from grammar_ls.syntax.dialects.lark.imports import COMMON_NAMES
from grammar_ls.syntax.dialects.lark.statements import Statements, is_terminal
from grammar_ls.syntax.dialects.lark.terminals import (
    TerminalPattern,
    TerminalPatterns,
    pattern_fault,
)
from grammar_ls.syntax.expressions import NOWHERE, Name, Pattern, Span, names_in, walk
from grammar_ls.syntax.tree import Correction, ErrorKind, Rule, SyntaxTree, ToolRefusal

_STEPS = 300_000
_NEEDS_TO_STAND_ALONE = re.compile(r"\(\?[aiLmsux]+\)|\(\?P<")


def refusals(tree: SyntaxTree, statements: Statements) -> list[ToolRefusal]:
    checks = _Checks(tree, statements)
    found = [*checks.definitions(), *checks.imports(), *checks.parts(), *checks.templates()]
    for check in (checks.terminals, checks.collisions):
        with suppress(BudgetSpentError):
            for refusal in check(Budget(_STEPS, "Lark's checks")):
                found += [refusal]
    return found


def _refusal(message: str, span: Span, *corrections: Correction) -> ToolRefusal:
    return ToolRefusal(message, span, corrections=corrections)


class _Checks:
    def __init__(self, tree: SyntaxTree, statements: Statements) -> None:
        self._tree, self._said = tree, statements
        self._rules: dict[str, list[Rule]] = {}
        for rule in (*tree.imported, *tree.rules):
            self._rules.setdefault(rule.name, []).append(rule)
        self._declared = {name.name for name in statements.declared}
        self._imported = {wanted.local.name: wanted for wanted in statements.imports}
        bodies = [*(rule.shape for rule in tree.rules), *tree.skipped]
        self._used = {use.name for body in bodies for use in names_in(body)}

    def definitions(self) -> Iterator[ToolRefusal]:
        """Lark takes the imports first, and then the other statements in their order."""
        heads = [(rule.name_span, rule.name, rule) for rule in self._tree.rules if not rule.broken]
        declared = [(name.span, name.name, None) for name in self._said.declared]
        earlier: dict[str, Rule | None] = {}
        for span, name, rule in sorted([*heads, *declared], key=lambda head: head[0]):
            if rule and rule in self._said.amendments:
                yield from self._amendment(rule, earlier)
            elif name in self._imported:
                message = f"`{name}` is imported, so Lark refuses a second definition of it."
                start = (rule.span[0], rule.span[0]) if rule else NOWHERE
                fixes = [
                    Correction(f"Replace the imported `{name}`", start, "%override "),
                    Correction(f"Add to the imported `{name}`", start, "%extend "),
                ]
                yield _refusal(message, span, *(fixes if rule else ()))
            elif name in earlier and not (rule and earlier[name]):
                message = f"`{name}` is defined twice, and `%declare` counts as a definition."
                yield _refusal(f"{message} Remove one of them.", span)
            earlier[name] = rule

    def _amendment(self, rule: Rule, earlier: dict[str, Rule | None]) -> Iterator[ToolRefusal]:
        name, (directive, span) = rule.name, self._said.amendments[rule]
        if name not in earlier and name not in self._imported:
            message = f"`{directive}` needs an earlier definition of `{name}`, and there is none."
            is_alone = len(self._rules[name]) == 1
            fixes = [Correction(f"Remove `{directive}`", span, "")] * is_alone
            yield _refusal(message, rule.name_span, *fixes)
        elif directive == "%extend" and name in earlier and not earlier[name]:
            message = f"`{name}` is only declared, so Lark cannot extend it. Use `%override`."
            yield _refusal(
                message, rule.name_span, Correction("Use `%override`", span, "%override ")
            )
        elif directive == "%extend" and (earlier.get(name) or rule).parameters != rule.parameters:
            message = f"`%extend` must repeat the parameters of `{name}` exactly."
            yield _refusal(message, rule.name_span)

    def imports(self) -> Iterator[ToolRefusal]:
        last = {(wanted.module, wanted.name): wanted for wanted in self._said.imports}
        first_of_name = {wanted.local.name: wanted for wanted in reversed(last.values())}
        for wanted in self._said.imports:
            name, local = wanted.name, wanted.local
            kept = last[wanted.module, name].local.name
            if kept != local.name:
                if local.name in self._used:
                    message = f"`{name}` is imported again as `{kept}`, and Lark keeps only that."
                    yield _refusal(f"{message} Use one name for it.", local.span)
            elif (first := first_of_name[kept]).name != name or first.module != wanted.module:
                message = f"Two imports have the name `{kept}`. Give one of them another with `->`."
                yield _refusal(message, local.span)
            elif is_terminal(name) != is_terminal(kept) and kept in self._used:
                meant = kept.upper() if is_terminal(name) else kept.lower()
                message = f"`{kept}` must be in the same case as `{name}`. Call it `{meant}`."
                yield _refusal(message, local.span)

    def parts(self) -> Iterator[ToolRefusal]:
        """What terminals and `%ignore` are made of."""
        tree = self._tree
        known = {*self._rules, *self._imported, *self._declared}
        is_complete = not any(error.kind is ErrorKind.MISSING_IMPORT for error in tree.errors)
        for body in (*(rule.shape for rule in tree.rules if rule.lexical), *tree.skipped):
            for use in names_in(body):
                name = use.name
                if name in known and not is_terminal(name):
                    message = f"`{name}` is a rule, and Lark allows only terminals here."
                    yield _refusal(f"{message} Terminals have names in upper case.", use.span)
                elif name in self._declared and name not in self._rules and use not in tree.skipped:
                    message = f"`{name}` is only declared, so it cannot be a part of a terminal."
                    yield _refusal(message, use.span)
        for use in (use for body in tree.skipped for use in names_in(body)):
            if use.name not in known and (is_complete or use.name in COMMON_NAMES):
                yield self._not_ignorable(use)

    def _not_ignorable(self, use: Name) -> ToolRefusal:
        message = f"`%ignore` names `{use.name}`, which is not defined."
        if use.name not in COMMON_NAMES:
            return _refusal(f"{message} Define it, or correct the name.", use.span)
        line, at = f"%import common.{use.name}", self._tree.text.rfind("%ignore", 0, use.span[0])
        fix = Correction(f"Add `{line}`", (at, at), line + self._tree.newline)
        return _refusal(f"{message} Add `{line}`.", use.span, fix)

    def templates(self) -> Iterator[ToolRefusal]:
        for rule in self._tree.rules:
            for place, name in enumerate(rule.parameters):
                if name in rule.parameters[:place]:
                    message = f"`{rule.name}` has two parameters called `{name}`. Rename one."
                    yield _refusal(message, rule.name_span)
                elif name in self._rules or name in self._imported:
                    message = f"The parameter `{name}` has the name of a rule. Rename one of them."
                    yield _refusal(message, rule.name_span)
            # A template may be handed to another one by its bare name.
            handed = {id(argument) for use in names_in(rule.shape) for argument in use.arguments}
            for use in names_in(rule.shape):
                if use.name in rule.parameters or use.name not in self._rules:
                    continue
                wanted = self._rules[use.name][-1].parameters
                if len(use.arguments) != len(wanted) and (use.arguments or id(use) not in handed):
                    message = f"`{use.name}` is no template, so it takes no arguments."
                    if wanted:
                        head = f"{use.name}{{{', '.join(wanted)}}}"
                        message = f"The template `{head}` needs one argument for each parameter."
                    yield _refusal(message, use.span)

    def terminals(self, budget: Budget) -> Iterator[ToolRefusal]:
        tree = self._tree
        patterns = TerminalPatterns((*tree.imported, *tree.rules), budget)
        for cycle in patterns.cycles:
            for rule in [r for name in cycle for r in tree.definitions.get(name, ())][:1]:
                yield _refusal(
                    f"The terminal `{rule.name}` contains itself, and Lark allows that only in"
                    " rules. Use `+` or `*`, or make it a rule with a name in lower case.",
                    rule.name_span,
                )
        scanned = self._scanned()
        for name, (rule, *_) in tree.definitions.items():
            if not rule.lexical or rule.broken:
                continue
            if not tree.source(rule.shape.span).strip():
                yield _refusal(f"The terminal `{name}` is empty. Say what it matches.", rule.span)
            elif name in scanned:
                yield from _unfit(patterns.by_name.get(name), f"`{name}`", rule.name_span)
        live = (rule for rule in tree.rules if rule.name in scanned and not rule.lexical)
        in_rules = (node for rule in live for node in walk(rule.shape) if type(node) is Pattern)
        for node in (*in_rules, *(node for node in tree.skipped if not isinstance(node, Name))):
            yield from _unfit(patterns.of(node), "This terminal", node.span)

    def _scanned(self) -> set[str]:
        """The rules and terminals that Lark keeps. It checks no other terminal's pattern."""

        def uses(name: str) -> Iterable[str]:
            rules = (rule for rule in self._rules.get(name, ()) if not rule.lexical)
            return (use.name for rule in rules for use in names_in(rule.shape))

        tree = self._tree
        starts = [tree.start.name] if tree.start else [r.name for r in tree.rules if not r.lexical]
        return set(reachable([*starts, *(n.name for n in tree.skipped if type(n) is Name)], uses))

    def collisions(self, budget: Budget) -> Iterator[ToolRefusal]:
        for name, rules in self._tree.definitions.items():
            rule = rules[0]
            if rule.lexical or rule.broken or len(rules) > 1:
                continue
            search = Collisions(self._tree.aliases, rule in self._said.keep_tokens, budget)
            if found := search.first_in(list(rule.shape.alternatives)):
                yield _refusal(
                    f"`{name}` matches the same symbols in two ways that give different trees,"
                    " and Lark refuses that. Remove one way, or write `x?` in place of `[x]`.",
                    found.span,
                )


def _unfit(pattern: TerminalPattern | None, subject: str, span: Span) -> Iterator[ToolRefusal]:
    if not pattern:
        return
    if not pattern.widths[0]:
        yield _refusal(
            f"{subject} can match empty text, and Lark refuses such a terminal."
            " Let it match at least one character, as with `+` in place of `*`.",
            span,
        )
    elif _NEEDS_TO_STAND_ALONE.search(pattern.value, 1) and (fault := pattern_fault(pattern.regex)):
        yield _refusal(
            f"{subject} becomes one pattern, which Python's `re` refuses: {fault}.", span
        )
