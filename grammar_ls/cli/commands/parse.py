"""`grammar-ls parse`: a parser's run on sentences."""

from difflib import get_close_matches

import click

from grammar_ls.analysis.methods import Method
from grammar_ls.cli.inputs import end_marker_option, grammar_options, load
from grammar_ls.cli.output import (
    COULD_NOT_RUN,
    FINE,
    FOUND_FAULT,
    Json,
    complain,
    format_option,
    print_json,
)
from grammar_ls.cli.printers.sentence_run import as_text
from grammar_ls.cli.progress import progress
from grammar_ls.grammar.model import END_NAME
from grammar_ls.ide.sentences.results import SentenceRun
from grammar_ls.ide.sentences.runner import SentenceRunner
from grammar_ls.views.render.symbols import symbol_names

_EARLEY = "earley"


class _ParseCommand(click.Command):
    """A sentence may begin with `-`, so only what is an option, or nearly one, is taken for one."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        options = [name for option in self.get_params(ctx) for name in option.opts if "--" in name]
        for argument in args[: args.index("--")] if "--" in args else args:
            name = argument.partition("=")[0]
            is_unknown = name.startswith("--") and name not in options
            if is_unknown and (meant := get_close_matches(name, options, 1, 0.8)):
                raise click.NoSuchOption(name, possibilities=meant)
        return super().parse_args(ctx, ["--help"] if args[:1] == ["-h"] else args)


@click.command(
    "parse",
    cls=_ParseCommand,
    context_settings={"ignore_unknown_options": True, "help_option_names": ["--help"]},
)
@click.argument("name", metavar="FILE")
@click.argument("sentences", metavar="SENTENCE...", nargs=-1, required=True)
@click.option(
    "--method",
    type=click.Choice([*(method.value for method in Method), _EARLEY]),
    help="The parser to run (default: earley, which takes any grammar; or Lark's target).",
)
@end_marker_option
@grammar_options
@format_option()
def command(
    name: str,
    sentences: tuple[str, ...],
    method: str | None,
    end_marker: str | None,
    notation: str | None,
    start: str | None,
    output_format: str,
) -> int:
    """Parse sentences, and show their steps, trees and derivations.

    A sentence is one argument: terminals separated by spaces, or real text. It may hold the
    names of rules, which makes it a sentential form.
    """
    file = load(name, notation, start, end_marker=end_marker)
    file.require_whole()
    runner = SentenceRunner(file.snapshot, lambda one: symbol_names(file.snapshot, one).names)
    chosen = None if method == _EARLEY else Method(method) if method else runner.usual_method
    with progress(name):
        runs = [runner.run(sentence, chosen) for sentence in sentences]
    end = file.snapshot.end_marker(runner.grammar(chosen))
    pairs = list(zip(sentences, runs, strict=True))
    if output_format == "json":
        print_json([_as_json(sentence, run, end) for sentence, run in pairs])
    else:
        click.echo("\n\n".join(as_text(sentence, run, end) for sentence, run in pairs))
    for run in runs:
        if run.verdict.accepted is None:
            complain(f"{name}: {run.verdict.summary}")
            return COULD_NOT_RUN
    return FINE if all(run.verdict.accepted for run in runs) else FOUND_FAULT


def _as_json(sentence: str, run: SentenceRun, end_marker: str) -> Json:
    verdict, error = run.verdict, None
    if rejection := verdict.rejection:
        expected = sorted(END_NAME if name == end_marker else name for name in rejection.expected)
        error = {"at": rejection.at, "offset": rejection.span[0], "expected": expected}
    return {
        "sentence": sentence,
        "accepted": verdict.accepted,
        "ambiguous": verdict.ambiguous,
        "message": verdict.summary,
        "notes": verdict.notes,
        "tokens": [{"symbol": t.name, "text": t.text, "offset": t.span[0]} for t in verdict.tokens],
        "error": error,
        "steps": [
            {
                "stack": step.stack,
                "states": step.states,
                "at": step.position,
                "action": step.action,
                "other_actions": step.rivals,
            }
            for step in run.steps
        ],
        "trees": [
            [
                {"symbol": n.label, "kind": n.kind, "parent": n.parent, "token": n.token}
                for n in tree
            ]
            for tree in (run.trees if verdict.accepted else ())
        ],
        "leftmost": run.leftmost or None,
        "rightmost": run.rightmost or None,
        "second_leftmost": run.second_leftmost,
        "has_leftmost": verdict.accepted and run.leftmost != (),
        "has_rightmost": verdict.accepted and run.rightmost != (),
        "phrases": [phrase._asdict() for phrase in run.phrases],
        "handle": run.handle._asdict() if run.handle else None,
    }
