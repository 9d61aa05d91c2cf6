"""An alternative of a yacc rule, taken apart so that references follow their symbols around."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, count

from grammar_ls.rewrite.engine.rhs import Rhs
from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar
from grammar_ls.syntax.dialects.yacc.actions.c_code import Code, CToken, text_of, tokens_of
from grammar_ls.syntax.dialects.yacc.actions.host import Host
from grammar_ls.syntax.dialects.yacc.actions.layout import ActionLayout, CodePiece, body_of
from grammar_ls.syntax.expressions import NOWHERE, Annotation, AnnotationKind, Literal, Name


@dataclass
class SemanticAction:
    pieces: list[CodePiece]
    model: Annotation | None = None
    """The action whose place and layout it has."""
    tag: str = ""
    """The type before a mid-rule action, as in `<int>{ ... }`."""

    @property
    def code(self) -> Code:
        """All the pieces as one."""
        if len(self.pieces) == 1:
            return self.pieces[0].code
        return (*(t for piece in self.pieces for t in piece.code if t.text), CToken("", ""))


@dataclass
class Slot:
    """A symbol or a mid-rule action: what has a place on the parser's stack."""

    identity: int
    """What references call it. As read, that is its number."""
    content: Name | Literal | SemanticAction
    label: Annotation | None = None
    """Its `[name]`."""

    @property
    def name(self) -> str:
        """What a named reference calls it."""
        if self.label:
            return self.label.spelling.strip("[] \t\r\n")
        return self.content.name if isinstance(self.content, Name) else ""


@dataclass
class Production:
    rule: str
    slots: list[Slot]
    final: SemanticAction | None = None
    precedence: Annotation | None = None

    def actions(self) -> Iterator[SemanticAction]:
        yield from (s.content for s in self.slots if isinstance(s.content, SemanticAction))
        if self.final:
            yield self.final

    def references(self, sigil: str, target: int | None) -> list[CToken]:
        return [t for action in self.actions() for t in action.code if t.refers(sigil, target)]


def slot_at(rhs: Rhs, index: int) -> int:
    """The place among the slots of the item at `index`."""
    return sum(
        not isinstance(item, Annotation) or item.kind is AnnotationKind.MID_RULE_ACTION
        for item in rhs[:index]
    )


def tag_of(working: WorkingGrammar, host: Host, content: Name | Literal | SemanticAction) -> str:
    if isinstance(content, SemanticAction):
        return content.tag
    if isinstance(content, Name) and content.name in working.helpers:
        content = Name(working.helpers[content.name].typed_like)
    return host.tag_of(content)


def taken_apart(
    working: WorkingGrammar, host: Host, rule: str, rhs: Rhs, first: int = 1
) -> Production:
    """The production, whose slots have the identities from `first` on.

    A reference to what lies before the production keeps its number, which is 0 or less.
    """
    production, shown = Production(rule, []), working.shown(rule)
    slots = production.slots
    for item in rhs:
        if isinstance(item, Literal) or (isinstance(item, Name) and not item.arguments):
            slots.append(Slot(first + len(slots), item))
        elif not isinstance(item, Annotation):
            raise DeclinedError(f"{shown} has a group or a template beside its actions.")
        elif item.kind is AnnotationKind.PRECEDENCE:
            production.precedence = item
        elif item.kind is AnnotationKind.NAMED_REFERENCE and slots and not production.final:
            slots[-1].label = item
        elif item.kind not in (AnnotationKind.ACTION, AnnotationKind.MID_RULE_ACTION):
            what = " ".join(item.spelling.split())
            raise DeclinedError(f"{shown} has `{what}`, which would be moved or lost.")
        elif host.other_language:
            raise DeclinedError(
                f"{shown} has an action in {host.other_language}. Only C and C++ can be rewritten."
            )
        elif item.spelling.startswith(("%", "->")):
            raise DeclinedError(f"{shown} has an action that Bison would not accept.")
        else:
            tag = item.spelling[: item.spelling.index("{")].strip("= \t\r\n")[1:-1]
            action = SemanticAction([CodePiece(body_of(item))], item, tag)
            if item.kind is AnnotationKind.ACTION:
                production.final = action
            else:
                slots.append(Slot(first + len(slots), action))
    for place, slot in enumerate(slots):
        if isinstance(slot.content, SemanticAction):
            _resolve(slot.content, slots[:place], [slot.name], shown)
    if production.final:
        _resolve(production.final, slots, host.head_names(rule), shown)
    return production


def _resolve(action: SemanticAction, slots: list[Slot], own_names: list[str], shown: str) -> None:
    def resolved(token: CToken) -> CToken:
        if token.name == "$" or (token.target is not None and token.target <= 0):
            return token
        if token.target is None:
            found: list[int | None] = [s.identity for s in slots if s.name == token.name]
            found += [None] * (token.name in own_names)
        else:
            found = [slot.identity for slot in slots[token.target - 1 : token.target]]
        if len(found) != 1:
            raise DeclinedError(f"`{token.text}` in {shown} does not name exactly one symbol.")
        return token._replace(target=found[0])

    action.pieces = [CodePiece(tuple(resolved(t) if t.sigil else t for t in action.code))]


def put_together(working: WorkingGrammar, host: Host, production: Production) -> Rhs:
    """The alternative, with each reference spelled for the place that its symbol now has."""
    slots, final = production.slots, production.final
    numbers = {slot.identity: number for number, slot in enumerate(slots, 1)}
    heads = set(host.head_names(production.rule))
    names = [*heads, *(slot.name for slot in slots)]
    # Bison also warns of a name that another symbol has behind its label.
    names += [s.content.name for s in slots if s.label and isinstance(s.content, Name)]

    def spelled(token: CToken, own_name: str) -> CToken:
        if token.target is None:
            number, name = "$", own_name
        elif token.target > 0:
            number, name = str(numbers[token.target]), slots[numbers[token.target] - 1].name
        else:
            number, name = str(token.target), ""
        start = token.sigil + f"<{token.tag}>" * bool(token.tag)
        if name and token.name == name and names.count(name) == 1:
            return token._replace(text=start + (name if name.isidentifier() else f"[{name}]"))
        return token._replace(text=start + number)

    def written(action: SemanticAction, kind: AnnotationKind, own_name: str) -> Annotation:
        pieces = [
            piece._replace(code=tuple(spelled(t, own_name) if t.sigil else t for t in piece.code))
            for piece in action.pieces
        ]
        model = action.model
        if model and len(pieces) == 1 and _has_gaps_of(pieces[0].code, model):
            text = f"{{{text_of(pieces[0].code)}}}"
        else:
            text = working.original.memoized(ActionLayout, host).joined(pieces, model)
        start = f"<{action.tag}>" * bool(action.tag)
        if model and model.spelling.startswith(start or "="):
            start = model.spelling[: model.spelling.index("{")]
        return Annotation(kind, start + text, model.span if model else NOWHERE)

    items: list[Name | Literal | Annotation] = []
    for slot in slots:
        if isinstance(slot.content, SemanticAction):
            items.append(written(slot.content, AnnotationKind.MID_RULE_ACTION, slot.name))
        else:
            items.append(slot.content)
        items += filter(None, [slot.label])
    if not final and slots and isinstance(slots[-1].content, SemanticAction):
        final = SemanticAction([])
    ending = [production.precedence] if production.precedence else []
    if final:
        own_name = next(iter(heads)) if len(heads) == 1 else ""
        action = written(final, AnnotationKind.ACTION, own_name)
        is_first = bool(ending) and NOWHERE < action.span < ending[0].span
        ending.insert(0 if is_first else 1, action)
    return (*items, *ending)


def _has_gaps_of(code: Code, model: Annotation) -> bool:
    """Whether the code has the white space that the model has at its ends and its line breaks."""

    def outline(tokens: Code) -> list[str]:
        return [tokens[0].gap, *(t.gap for t in tokens if t.gap.strip(" ")), tokens[-1].gap]

    return outline(code) == outline(body_of(model))


def reference(sigil: str, target: int | None, tag: str = "") -> CToken:
    return CToken("", "$$" if target is None else sigil, sigil, tag, "", target)


def statements(template: str, *parts: CToken | Code) -> Code:
    """Code from a template, in which each `?` stands for the next of the parts."""
    remaining = iter(parts)
    code: list[CToken] = []
    for token in tokens_of(template):
        part = next(remaining) if token.text == "?" else token
        first, *rest = (part,) if isinstance(part, CToken) else part
        code += [first._replace(gap=token.gap), *rest]
    return tuple(code)


def substitute(action: SemanticAction, change: Callable[[CToken], CToken | Code]) -> None:
    """Puts `change(reference)` in place of each reference."""

    def changed(token: CToken) -> Code:
        part = change(token) if token.sigil else token
        first, *rest = (part,) if isinstance(part, CToken) else part
        return (first._replace(gap=token.gap), *rest)

    action.pieces = [
        piece._replace(code=tuple(new for token in piece.code for new in changed(token)))
        for piece in action.pieces
    ]


def fresh_name(host: Host, productions: list[Production], stem: str) -> str:
    """A name for a variable that neither the file nor these actions have."""
    used = {token.text for one in productions for action in one.actions() for token in action.code}
    stem = re.sub(r"\W", "_", stem, flags=re.ASCII)
    offers = chain([stem], (f"{stem}{number}" for number in count(2)))
    return next(name for name in offers if name not in used and name not in host.outer_words)
