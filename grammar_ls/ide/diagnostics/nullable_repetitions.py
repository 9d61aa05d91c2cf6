"""A loop that can go round without reading anything: over something empty, or over `EOF`."""

from collections.abc import Iterator

from grammar_ls.grammar.model import HelperKind
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Severity
from grammar_ls.ide.diagnostics.places import is_own_and_sound, node_span
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted


def nullable_repetitions(snapshot: Snapshot) -> Iterator[Diagnostic]:
    grammar, sets, targets = snapshot.analysis.written, snapshot.analysis.sets, snapshot.targets
    tool = targets.tool if targets.tool and targets.tool.refuses_nullable_repetition else None
    ends = [
        symbol for name, symbol in grammar.token_symbols.items() if name in grammar.tree.end_tokens
    ]
    for symbol, (kind, rule, node) in grammar.helpers.items():
        if kind is not HelperKind.LOOP:
            continue
        once_more = grammar.productions_of[symbol][0]
        if sets.all_nullable(grammar.bodies[once_more]):
            fault = (
                "something that can be empty, so it can repeat for ever without reading anything."
            )
            advice = "Make the repeated part read something."
        elif tool and any(sets.first_of((symbol,)) >> end & 1 for end in ends):
            fault = "something that can begin with the end of the input, so it can repeat for ever."
            advice = "Move the end of the input out of the loop."
        else:
            continue
        if is_own_and_sound(grammar, once_more):
            message = f"In {rule.name}, {quoted(grammar.excerpt(rule, node))} repeats {fault}"
            # It only makes the grammar ambiguous, which a scanner or a general parser bears.
            harmless = not tool and (rule.lexical or not targets.methods)
            yield Diagnostic(
                Code.NULLABLE_REPETITION,
                Severity.INFORMATION if harmless else Severity.WARNING,
                f"{message}\n{tool.name} does not support such a loop. {advice}"
                if tool
                else message,
                node_span(grammar, rule, node),
                (rule.name,),
            )
