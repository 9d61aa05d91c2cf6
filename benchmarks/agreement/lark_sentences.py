"""Agreement of `parse` with Lark's two parsers: `python -m benchmarks.agreement.lark_sentences`."""

from collections import Counter
from collections.abc import Iterator
from itertools import product
from random import Random

import click
import lark

from grammar_ls.analysis.methods import Method
from grammar_ls.ide.sentences.runner import SentenceRunner
from grammar_ls.ide.snapshot import Options, Snapshot
from grammar_ls.syntax.tree import ReadOptions

# They overlap in many ways, since that is where lexers differ.
_STRINGS = ['"a"', '"b"', '"ab"', '"aa"', '"1"', '"."', '"ab"i']
_PATTERNS = [
    *("/a+/", "/[ab]+/", "/a|ab/", "/b+?/", "/a(?!b)/", "/(?<!a)b/", "/[a1]{2}/", r"/\w+/"),
    *("INT", "NUMBER", "FLOAT", "CNAME", "WORD"),
]
_RANGE = '"a".."b"'
_IGNORED = ["", '%ignore " "', "%ignore /[ .]+/", '%ignore " "\n%ignore "1"']
_IMPORTS = "%import common (INT, NUMBER, FLOAT, CNAME, WORD)"
_PARSERS = {"earley": None, "lalr": Method.LALR1}


def random_grammar(random: Random) -> str:
    def body(atoms: list[str], least: int) -> str:
        def item() -> str:
            return random.choice(atoms) + random.choice(["", "", "", "", "?", "+", "*"])

        lengths = [random.randint(least, 2) for _ in range(random.randint(1, 3))]
        return " | ".join(" ".join(item() for _ in range(length)) for length in lengths)

    def priority() -> str:
        return random.choice(["", "", "", ".2", ".-1"])

    pieces = [*random.sample(_STRINGS, 2), *random.sample(_PATTERNS, 2), _RANGE]
    symbols = [*random.sample(_STRINGS, 2), "X", "Y", "Z", "one", "two"]
    patterns = random.sample(_PATTERNS, 3)
    lines = [
        f"start: {body([*symbols, patterns[0]], 1)}",
        f"one{priority()}: {body(symbols, 0)}",
        f"two{priority()}: {body(symbols[:-2], 1)}",
        f"X{priority()}: {random.choice([*_STRINGS, patterns[1]])}",
        f"Y{priority()}: {patterns[2]}",
        f"Z{priority()}: {random.choice(pieces)} ({body(pieces, 1)})",
    ]
    return "\n".join([*lines, random.choice(_IGNORED), _IMPORTS])


def verdicts(text: str, sentences: list[str]) -> Iterator[tuple[str, str, bool, bool | None]]:
    """For each parser that Lark can make and each sentence: Lark's verdict, and ours."""
    runner = SentenceRunner(Snapshot(text, Options(ReadOptions(file_name="g.lark"))))
    for name, method in _PARSERS.items():
        try:
            options = {"ambiguity": "forest"} if name == "earley" else {}
            parser = lark.Lark(text, parser=name, **options)
        except lark.LarkError:
            continue
        for sentence in sentences:
            ours = runner.judge(sentence, method)
            # Terminals with spaces between them are no real text, and a note says so.
            if any("`%ignore`" in note for note in ours.notes):
                continue
            # Lark's parser does not stop at an endless loop of reductions.
            if method and "stop: endless loop" in (
                s.action for s in runner.run(sentence, method).steps
            ):
                continue
            try:
                parser.parse(sentence)
            except RuntimeError:  # Lark's Earley parser gives up on a few ambiguous texts.
                continue
            except lark.UnexpectedInput:
                yield name, sentence, False, ours.accepted
            else:
                yield name, sentence, True, ours.accepted


def random_sentences(random: Random, count: int) -> list[str]:
    short = ["".join(letters) for length in range(3) for letters in product("ab1", repeat=length)]
    longer = ("".join(random.choices("aaabbb11. A", k=random.randint(3, 6))) for _ in range(count))
    return [*short, *longer]


@click.command()
@click.option("--grammars", default=100, show_default=True)
@click.option("--seed", default=0, show_default=True)
def run(grammars: int, seed: int) -> None:
    """List the random grammars and texts on which Lark and `parse` disagree, and the totals."""
    random, counts = Random(seed), Counter[tuple[str, bool, bool]]()
    for _ in range(grammars):
        text = random_grammar(random)
        found = list(verdicts(text, random_sentences(random, 25)))
        counts.update((name, theirs, theirs == ours) for name, _, theirs, ours in found)
        if different := [verdict for verdict in found if verdict[2] != verdict[3]]:
            click.echo(f"{text}\n    {different[:3]}")
    for name, theirs in product(_PARSERS, (True, False)):
        same, other = counts[name, theirs, True], counts[name, theirs, False]
        verb = "accepts" if theirs else "rejects"
        click.echo(f"Lark's {name} {verb} {same + other}, and `parse` agrees on {same}.")


if __name__ == "__main__":
    run()
