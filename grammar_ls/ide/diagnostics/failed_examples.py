"""`accept:` and `reject:` comments that do not hold."""

from collections.abc import Iterator

from grammar_ls.analysis.methods import Method
from grammar_ls.base.budget import Budget
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Related, Severity
from grammar_ls.ide.sentences.results import ParseVerdict
from grammar_ls.ide.sentences.runner import SENTENCE_BUDGET, SentenceRunner
from grammar_ls.ide.sentences.written_examples import WrittenExample, written_examples
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import quoted


def failed_examples(snapshot: Snapshot) -> Iterator[Diagnostic]:
    tree = snapshot.tree
    # While a rule is being typed, every example through it would fail.
    if tree.unread:
        return
    runner, budget = SentenceRunner(snapshot), Budget(SENTENCE_BUDGET, "the file's examples")
    for example in written_examples(tree):
        verdict = runner.judge(example.sentence, runner.usual_method, budget)
        if verdict.accepted and not verdict.is_form and runner.grammar(None).terminal_ranks:
            # `%nonassoc` and the like take sentences out of the language of the rules.
            method = Method.LR1 if tree.wants_lr1 else Method.LALR1
            verdict = runner.judge(example.sentence, method, budget)
        if verdict.accepted is None:
            message = f"This example was not run. {verdict.summary}"
            if budget.left < 0:
                message = "The work limit was reached: this example and those after it did not run."
            yield Diagnostic(Code.LIMIT, Severity.WARNING, message, example.span)
            if budget.left < 0:
                return
        elif example.wanted and not verdict.accepted:
            yield _rejected(example, verdict)
        elif not example.wanted and verdict.accepted and not verdict.is_form:
            yield _accepted(example, verdict)


def _rejected(example: WrittenExample, verdict: ParseVerdict) -> Diagnostic:
    related = []
    if rejection := verdict.rejection:
        start, end = (example.start + offset for offset in rejection.span)
        related = [Related((start, end), "The parser stops here")]
    message = f"The grammar should accept {quoted(example.sentence or 'ε')}, but it does not."
    return _finding(
        example, "\n".join([message, verdict.summary, *verdict.notes]), verdict, related
    )


def _accepted(example: WrittenExample, verdict: ParseVerdict) -> Diagnostic:
    message = f"The grammar should reject {quoted(example.sentence or 'ε')}, but it accepts it."
    return _finding(example, "\n".join([message, *verdict.notes]), verdict, [])


def _finding(
    example: WrittenExample, message: str, verdict: ParseVerdict, related: list[Related]
) -> Diagnostic:
    severity = Severity.ERROR if verdict.is_certain else Severity.INFORMATION
    return Diagnostic(Code.FAILED_EXAMPLE, severity, message, example.span, (), tuple(related))
