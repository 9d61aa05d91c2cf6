"""From the rules that a file should have to the smallest edits that give it them.

The work has two passes. The first finds the text that goes, and so the comments that lose their
place. The second writes the new text, which takes each of those comments to the line where its
alternative now stands. Any that are left go above their rule.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Iterator, Mapping
from collections.abc import Sequence as Listing
from dataclasses import replace
from itertools import accumulate, pairwise

from grammar_ls.syntax.edits import TextEdit
from grammar_ls.syntax.expressions import Choice, Sequence, Span, walk
from grammar_ls.syntax.layout.layout import Layout
from grammar_ls.syntax.lines import blanked, line_end
from grammar_ls.syntax.tree import Rule, SyntaxTree
from grammar_ls.syntax.writing.alternatives import AlternativeEditor, PlannedEdit
from grammar_ls.syntax.writing.new_rules import NewRuleWriter
from grammar_ls.syntax.writing.pairing import Pairing, Pairings, paired
from grammar_ls.syntax.writing.printer import WIDTH, AlternativePrinter, is_action, writer_for
from grammar_ls.syntax.writing.source import SourceText
from grammar_ls.syntax.writing.type_lists import retyped

NewRules = Listing[tuple[str, Choice]]
"""Names and bodies, in the order in which to write them."""


def rule_edits(
    tree: SyntaxTree,
    changes: Mapping[str, Choice | None],
    added: Mapping[str, NewRules],
    merged: Collection[str] = (),
    typed_like: Mapping[str, str] | None = None,
    respaced: Collection[str] = (),
    wraps: bool = True,
) -> list[TextEdit]:
    """Edits that neither overlap nor touch, in the order of the text.

    `changes` has all the alternatives of each rule that changes, or None for one that goes.
    `added` has the new rules to put after a rule, or in its place if it goes. The
    `merged` rules, which are among the changes, end up with one head. The `respaced` rules, and
    then all new text too, get spaces between their symbols. `typed_like` has, for a new rule, the
    old one whose `%type` it gets. Unless it `wraps`, a long alternative stays on one line. Raises
    `InexpressibleError`.
    """
    if respaced:
        tree = replace(tree, style=replace(tree.style, separator=" "))
    editor = _Editor(tree, copies_text=not respaced, wraps=wraps)
    for name, body in changes.items():
        if body is None and name in added:
            editor.replace(tree.definitions[name], added[name])
        elif body is None:
            editor.remove(tree.definitions[name])
        else:
            editor.change(tree.definitions[name], body, name in merged)
    for name, rules in added.items():
        if changes.get(name, True):
            editor.add_after(tree.definitions[name], rules)
    gone = {name for name, body in changes.items() if body is None}
    renamings, removals = retyped(tree, gone, typed_like or {})
    editor.removed += removals
    edits = joined_edits([*editor.edits(), *renamings])
    spaced = (rule for rule in tree.rules if rule.name in respaced and not rule.broken)
    return joined_edits([*edits, *_spaces(spaced, edits)])


def _spaces(rules: Iterable[Rule], edits: list[TextEdit]) -> Iterator[TextEdit]:
    """A space between symbols that touch, unless the edits put one there."""
    sequences = (node for rule in rules for node in walk(rule.body) if isinstance(node, Sequence))
    for one, other in (pair for sequence in sequences for pair in pairwise(sequence.items)):
        at = one.span[1]
        before = bisect_left(edits, at, key=lambda edit: edit.span[0])
        is_inside = before > 0 and at < edits[before - 1].span[1]
        if at == other.span[0] and not is_inside:
            ending = [e.text[-1:] for e in edits[max(0, before - 1) : before] if e.span[1] == at]
            beginning = [e.text[:1] for e in edits[before : before + 1] if e.span[0] == at]
            if " " not in (*ending, *beginning):
                yield TextEdit((at, at), " ")


class _Editor:
    def __init__(self, tree: SyntaxTree, copies_text: bool, wraps: bool) -> None:
        self.tree = tree
        self.source = SourceText(tree)
        self.layout = Layout(tree)
        writer = writer_for(self.layout)
        if copies_text:
            writer.as_written = self.source.as_written
        self.printer = AlternativePrinter(writer, tree.newline, tree.text, wraps)
        self.rule_writer = NewRuleWriter(self.source, self.layout, self.printer)
        self.planned: list[PlannedEdit] = []
        self.new_rules: list[tuple[Rule, NewRules]] = []
        self.gone: set[Rule] = set()
        self.removed: list[Span] = []
        self.left_comments: list[TextEdit] = []

    def change(self, definitions: list[Rule], body: Choice, merge: bool) -> None:
        shares = _shares(self.tree, definitions, body, merge)
        needs_lines = merge and self._is_too_much_for_a_line(definitions)
        needs_lines |= any(is_action(item) for one in body.alternatives for item in one.items)
        first_kept = next(rule for rule, share in zip(definitions, shares, strict=True) if share)
        for rule, share in zip(definitions, shares, strict=True):
            editor = AlternativeEditor(rule, self.rule_writer, needs_lines)
            if not share:
                span = self.source.extent(rule)
                editor.displace_comments(span, rule.body, first_kept.span[0])
                self.gone.add(rule)
                self.removed.append(span)
            elif self.layout.repeats_heads and not merge and len(share) > 1:
                editor.choice(rule.body, [Pairing(0, share[0].new)])
                others = Choice(tuple(pairing.new for pairing in share[1:]))
                self.new_rules.append((rule, [(rule.name, others)]))
            else:
                editor.choice(rule.body, share)
            self.planned += editor.planned

    def _is_too_much_for_a_line(self, definitions: list[Rule]) -> bool:
        spans = map(self.source.extent, definitions)
        width = sum(rule.span[1] - rule.arrow_span[0] for rule in definitions)
        return width > WIDTH or any(map(self.source.comments_in, spans))

    def remove(self, definitions: list[Rule]) -> None:
        for rule in definitions:
            span = self.source.extent(rule)
            lines = [self.tree.source(found).rstrip() for found in self.source.comments_in(span)]
            if not lines:
                self.removed.append(span)
                continue
            lead = self.tree.newline + blanked(self.source.before(span[0]))
            ending = lead if self.source.after(span[1]).strip() else ""
            self.left_comments.append(TextEdit(span, lead.join(lines) + ending))

    def replace(self, definitions: list[Rule], successors: NewRules) -> None:
        first = definitions[0]
        for rule in definitions:
            editor = AlternativeEditor(rule, self.rule_writer, needs_lines=False)
            editor.displace_comments(self.source.extent(rule), rule.body, first.span[0])
        self.removed += map(self.source.extent, definitions[1:])

        def write() -> str:
            return self._insertion(first, successors).text.lstrip()

        self.planned.append(PlannedEdit(self.source.extent(first), write))

    def add_after(self, definitions: list[Rule], rules: NewRules) -> None:
        kept = [rule for rule in definitions if rule not in self.gone]
        self.new_rules.append((kept[-1], rules))

    def edits(self) -> list[TextEdit]:
        """Insertions at one place are in the order in which their text must stand."""
        self.planned.sort(key=lambda plan: plan.span)
        return [
            *[TextEdit(plan.span, plan.write()) for plan in self.planned],
            *self._comments_at_line_ends(),
            *[self._insertion(model, rules) for model, rules in self.new_rules],
            *self._comments_above_rules(),
            *self.left_comments,
            *self._removals(),
        ]

    def _comments_at_line_ends(self) -> Iterator[TextEdit]:
        last_on_line = {line_end(self.tree.text, plan.span[1]): plan for plan in self.planned}
        for end, plan in last_on_line.items():
            is_bare = self.tree.text[plan.span[1] : end].strip() in ("", ";", ".", "|")
            if self.printer.displaced and plan.last_written and is_bare and self._stays(end):
                yield TextEdit((end, end), self.printer.comment_for(plan.last_written))

    def _stays(self, offset: int) -> bool:
        last = bisect_right(self.planned, offset, key=lambda plan: plan.span[0]) - 1
        return self.planned[last].span[1] <= offset

    def _comments_above_rules(self) -> Iterator[TextEdit]:
        for comment in self.printer.displaced:
            start = comment.rule_start
            lead = self.tree.newline + blanked(self.source.before(start))
            yield TextEdit((start, start), comment.text + lead)

    def _insertion(self, model: Rule, rules: NewRules) -> TextEdit:
        end = self.source.clear_line_end(model.span[1])
        texts = [self.rule_writer.rules(name, body, model, end is not None) for name, body in rules]
        if end is None:
            at = model.span[1]
            return TextEdit((at, at), "".join(f" {t.lstrip()}" for lines in texts for t in lines))
        newline = self.tree.newline
        first_name, _ = rules[0]
        is_set_apart = self.source.is_set_apart(model) and first_name != model.name
        lead = newline * (2 if is_set_apart else 1)
        return TextEdit((end, end), "".join(lead + newline.join(lines) for lines in texts))

    def _removals(self) -> Iterator[TextEdit]:
        runs: list[Span] = []
        for start, end in sorted(self.removed):
            if runs and not self.tree.text[runs[-1][1] : start].strip():
                start = runs.pop()[0]
            runs.append((start, end))
        return (TextEdit(self.source.with_its_space(span), "") for span in runs)


def _shares(tree: SyntaxTree, definitions: list[Rule], body: Choice, merge: bool) -> list[Pairings]:
    """The new alternatives, dealt out to the definitions of one name."""
    first = definitions[0]
    if merge:
        rest: list[Pairings] = [[] for _ in definitions[1:]]
        return [paired(first.body.alternatives, body.alternatives), *rest]
    counts = [len(rule.body.alternatives) for rule in definitions]
    starts = [0, *accumulate(counts)]
    owners = [owner for owner, count in enumerate(counts) for _ in range(count)]
    new = paired([one for rule in definitions for one in rule.body.alternatives], body.alternatives)
    owner = next(owners[index] for index, _ in new if index is not None)
    if owner and tree.source(first.arrow_span) != tree.source(definitions[owner].arrow_span):
        # ABNF's `=/` only adds to a rule, so the first definition has to stay.
        owner, new[0] = 0, Pairing(0, new[0].new)
    shares: list[Pairings] = [[] for _ in definitions]
    for index, alternative in new:
        owner = owner if index is None else owners[index]
        shares[owner].append(Pairing(None if index is None else index - starts[owner], alternative))
    return shares


def joined_edits(edits: list[TextEdit]) -> list[TextEdit]:
    """The edits in order. Those that touch become one, since clients differ on their order."""
    joined: list[TextEdit] = []
    for edit in sorted(edits, key=lambda edit: edit.span):
        if joined and edit.span[0] <= joined[-1].span[1]:
            last = joined.pop()
            edit = TextEdit((last.span[0], max(last.span[1], edit.span[1])), last.text + edit.text)
        if edit.text or edit.span[0] < edit.span[1]:
            joined.append(edit)
    return joined
