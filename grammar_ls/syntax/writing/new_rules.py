"""The text of a new rule, laid out like a rule that the file already has."""

import re

from grammar_ls.syntax.expressions import Choice, Sequence
from grammar_ls.syntax.layout.layout import Layout
from grammar_ls.syntax.lines import blanked, breaks_line, last_line
from grammar_ls.syntax.tree import Rule
from grammar_ls.syntax.writing.printer import WIDTH, AlternativePrinter, is_action
from grammar_ls.syntax.writing.source import SourceText


class NewRuleWriter:
    """Writes whole rules, each with the white space of a `model`: a rule of the file."""

    def __init__(self, source: SourceText, layout: Layout, printer: AlternativePrinter) -> None:
        self.source = source
        self.layout = layout
        self.printer = printer
        self.tree = source.tree

    def rules(self, name: str, body: Choice, model: Rule, ends_line: bool) -> list[str]:
        """One rule, or one for each alternative where that is the file's way."""
        repeats = self.layout.repeats_heads
        bodies = [(one,) for one in body.alternatives] if repeats else [body.alternatives]
        return [self._rule(name, alternatives, model, ends_line) for alternatives in bodies]

    def bar_for(self, model: Rule, head: str | None = None) -> str:
        """What to put between alternatives after `head`, which is the model's own by default."""
        head = self._own_head(model) if head is None else head
        if not self.layout.bar_in(model.body):
            model = self.layout.model_with_bars or model
        bar = self.layout.bar_in(model.body) or self.printer.writer.bar
        if self.tree.traits.has_declarations_section:
            # The wide space after the bar of an empty alternative leads to the column of actions.
            bar = re.sub(r"(?<=\|)(?:[ \t]{9,}| *\t[ \t]+)\Z", " ", bar)
        return self._realigned(bar, model, head)

    def bar_below(self, head: str) -> str:
        """A bar that begins a line, under the end of the arrow."""
        return f"{self.tree.newline}{blanked(head[:-1])}{self.printer.writer.bar.strip()} "

    def _rule(
        self, name: str, alternatives: tuple[Sequence, ...], model: Rule, ends_line: bool
    ) -> str:
        head = self._head(name, model)
        text = head + self._lead(model)
        bar, writer = self.bar_for(model, head), self.printer.writer
        is_long = len(text + writer.choice(Choice(alternatives))) > WIDTH
        is_long |= any(is_action(item) for one in alternatives for item in one.items)
        if is_long and writer.wraps_sequences and not breaks_line(bar):
            bar = self.bar_below(last_line(head))
        text += self.printer.alternatives(alternatives, bar, last_line(text))
        text, ending = text.rstrip(" "), self._realigned(self._ending(model), model, head)
        if not alternatives[-1].items and not self.printer.writer.style.empty and ending:
            ending = ending if ending[0].isspace() else f" {ending}"
        comment = self.printer.comment_for(alternatives[-1]) if ends_line else ""
        return text + (comment + ending if breaks_line(ending) else ending + comment)

    def _own_head(self, model: Rule) -> str:
        return self.source.before(model.arrow_span[1])

    def _head(self, name: str, model: Rule) -> str:
        """The new rule's text up to the end of the arrow."""
        before = self.source.before(model.span[0])
        indent = "" if before.strip() else before
        first = self.tree.definitions[model.name][0]
        gap = self.tree.text[model.name_span[1] : model.arrow_span[0]]
        head = indent + self.printer.writer.name(name)
        if breaks_line(gap):
            gap = self.tree.newline + blanked(last_line(gap))
        elif gap.strip():
            gap = " "
        elif len(gap) > 1 and "\t" not in gap and not before.strip():
            gap = " " * max(1, len(self.source.before(model.arrow_span[0])) - len(head))
        return head + gap + self.tree.source(first.arrow_span)

    def _lead(self, model: Rule) -> str:
        """The space between the arrow and the first alternative."""
        first = self.source.span_of(model.body.alternatives[0])
        lead = self.tree.text[model.arrow_span[1] : first[0]]
        if breaks_line(lead):
            return self.tree.newline + blanked(last_line(lead))
        if lead.strip() or first[0] == first[1]:
            return " " if self.tree.style.separator else ""
        return lead

    def _ending(self, model: Rule) -> str:
        """The text from the last alternative to the end of the terminator."""
        last = self.source.span_of(model.body.alternatives[-1])
        ending = self.tree.text[last[1] : model.span[1]]
        terminator = self.tree.style.terminator
        if not ending.strip():
            return ""
        if not terminator and ending.strip() in (";", ".", ","):
            terminator = ending.strip()
        if not terminator.strip() or not ending.endswith(terminator.strip()):
            return terminator
        if breaks_line(ending) and last_line(ending).strip() == terminator.strip():
            return self.tree.newline + last_line(ending)
        return ending if ending.strip() == terminator.strip() and last[0] < last[1] else terminator

    def _realigned(self, gap: str, model: Rule, head: str) -> str:
        """The gap, with its indent moved along if it lines up with the model's arrow or body."""
        found = re.fullmatch(r"(.*[\r\n])( *)(\S.*|)", gap, re.DOTALL)
        old_head = self._own_head(model)
        arrow = len(old_head) - (model.arrow_span[1] - model.arrow_span[0])
        starts_below = breaks_line(self._lead(model))
        if not found or "\t" in old_head or starts_below or len(found[2]) < arrow:
            return gap
        return found[1] + " " * (len(found[2]) + len(last_line(head)) - len(old_head)) + found[3]
