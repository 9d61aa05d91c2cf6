"""The run of one sentence, for a terminal. The verdict comes last, where it is seen."""

from collections.abc import Iterator, Sequence

from grammar_ls.cli.output import styled
from grammar_ls.grammar.model import END_NAME
from grammar_ls.ide.sentences.results import (
    Derivation,
    NarratedPhrase,
    NarratedStep,
    ParseVerdict,
    SentenceRun,
    SentenceToken,
    ShownNode,
)
from grammar_ls.ide.wording import shortened
from grammar_ls.parsing.parsers.runs import Move
from grammar_ls.syntax.lines import Lines
from grammar_ls.views.render.text import padded, visible, width

_WIDEST_STACK = 60
_WIDEST_INPUT = 40
_WIDEST_LINE = 100
_DEEPEST_INDENT = 60
_MOST_FORMS = 60
"""Longer derivations are left to JSON, unless the input is a sentential form."""
_NO_LEFTMOST = "This form has no leftmost derivation."
_NO_RIGHTMOST = "This form has no rightmost derivation."


def as_text(sentence: str, run: SentenceRun, end_marker: str) -> str:
    verdict = run.verdict
    names = _input_words(verdict.tokens, end_marker)
    sections = {"Tokens": _tokens(verdict.tokens), "Steps": _steps(run, names)}
    if verdict.accepted:
        titles = ["First tree", "Second tree"] if verdict.ambiguous else ["Tree"]
        for title, tree in zip(titles, run.trees, strict=True):
            sections[title] = list(_tree(tree, verdict.tokens))
        if verdict.is_form or len(run.phrases) < _MOST_FORMS:
            sections["Leftmost derivation"] = _derivation(run.leftmost, _NO_LEFTMOST)
            sections["Another leftmost derivation"] = _derivation(run.second_leftmost)
            sections["Rightmost derivation"] = _derivation(run.rightmost, _NO_RIGHTMOST)
            sections["Phrases"] = _phrases(run, names)
    lines = [styled(f"Sentence: {shortened(visible(sentence), _WIDEST_LINE) or 'ε'}", bold=True)]
    for title, section in sections.items():
        if section:
            lines += ["", styled(title, bold=True), *(styled(f"  {line}") for line in section)]
    colour = "green" if verdict.accepted else "red"
    lines += ["", styled(verdict.summary, colour, bold=True), *_pointer(sentence, verdict)]
    return "\n".join(lines + [styled(note, "yellow") for note in verdict.notes])


def _columns(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(width, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(padded, row, widths, strict=False)).rstrip() for row in rows]


def _says_more(token: SentenceToken) -> bool:
    """Whether the text is more than the name of its symbol."""
    name = token.name or ""
    return token.text not in ("", name, name[1:-1], f"<{name}>")


def _tokens(tokens: Sequence[SentenceToken]) -> list[str]:
    if not any(token.name and _says_more(token) for token in tokens):
        return []
    return _columns([(visible(token.name or "?"), visible(token.text)) for token in tokens])


def _input_words(tokens: Sequence[SentenceToken], end_marker: str) -> list[str]:
    """The tokens by name, and one end marker. A character reads better than its class."""
    words = [
        visible(t.text if not t.name or (t.name[0] in "[%#" and t.text.strip()) else t.name)
        for t in tokens
    ]
    words = [end_marker if t.name == END_NAME else w for t, w in zip(tokens, words, strict=True)]
    return words if tokens and tokens[-1].name == END_NAME else [*words, end_marker]


def _steps(run: SentenceRun, names: list[str]) -> list[str]:
    rows = [("", "Stack", "Input", "Action")]
    for number, step in enumerate(run.steps, 1):
        rest = " ".join(names[step.position : step.position + _WIDEST_INPUT])
        action = step.action
        if step.move is Move.REDUCE and step.states:
            action += f", go to {run.steps[number].states[-1]}"
        if step.rivals:
            action += f"  (conflict with: {'; '.join(step.rivals)})"
        rows.append((str(number), _stack(step), shortened(rest, _WIDEST_INPUT), action))
    return _columns(rows) if run.steps else []


def _stack(step: NarratedStep) -> str:
    entries = list(step.stack)
    if step.states:
        entries = [f"{name} {state}" for name, state in zip(entries, step.states, strict=True)]
        entries[0] = "…" if step.states[0] < 0 else str(step.states[0])
    while len(entries) > 2 and len(" ".join(entries)) > _WIDEST_STACK:
        entries[:2] = ["…"]
    return " ".join(entries)


def _tree(nodes: Sequence[ShownNode], tokens: Sequence[SentenceToken]) -> Iterator[str]:
    last_child = {node.parent: index for index, node in enumerate(nodes)}
    # By node, its depth and what stands before the branches of its children.
    margins: list[tuple[int, str]] = []
    for index, node in enumerate(nodes):
        label = node.label
        if node.token is not None and _says_more(tokens[node.token]):
            label += f"  {visible(tokens[node.token].text)}"
        if node.parent is None:
            margins.append((0, ""))
            yield label
            continue
        depth, margin = margins[node.parent]
        branch, below = ("└─ ", "   ") if last_child[node.parent] == index else ("├─ ", "│  ")
        if depth < _DEEPEST_INDENT:
            margins.append((depth + 1, margin + below))
            yield margin + branch + label
        else:
            margins.append((depth + 1, margin))
            yield f"{margin}[depth {depth + 1}] {label}"


def _derivation(forms: Derivation | None, absence: str = "") -> list[str]:
    if not forms:
        return [] if forms is None else [absence]
    first, *rest = (" ".join(form) or "ε" for form in forms)
    if len(line := " ⇒ ".join([first, *rest])) <= _WIDEST_LINE:
        return [line]
    return [first, *(f"⇒ {form}" for form in rest)]


def _phrases(run: SentenceRun, names: list[str]) -> list[str]:
    handle = run.handle

    def row(phrase: NarratedPhrase) -> tuple[str, str, str]:
        text = shortened(" ".join(names[phrase.start : phrase.end]), _WIDEST_STACK) or "ε"
        kind = "simple, the handle" if phrase is handle else "simple" * phrase.simple
        return text, f"from {visible(phrase.rule)}", kind

    return _columns([row(phrase) for phrase in run.phrases])


def _pointer(sentence: str, verdict: ParseVerdict) -> list[str]:
    if not verdict.rejection or not sentence:
        return []
    lines, (start, end) = Lines(sentence), verdict.rejection.span
    line, column = lines.position(start)
    text = lines.content(line)
    before = visible(text[:column])
    before = before if len(before) <= _WIDEST_STACK else "…" + before[-_WIDEST_STACK:]
    carets = "^" * max(1, width(visible(text[column:][: min(end - start, _WIDEST_INPUT)])))
    after = shortened(visible(text[column:]), _WIDEST_INPUT)
    return [styled(f"  {before}{after}"), "  " + " " * width(before) + styled(carets, "red")]
