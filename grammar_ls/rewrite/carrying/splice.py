"""Puts one production in the place of a slot of another, and joins their actions.

The inner action runs as late as it can without passing an action with which it does not commute.
If that is the end, it joins the outer action; otherwise it becomes a mid-rule action.
"""

from grammar_ls.rewrite.carrying import flow, locations
from grammar_ls.rewrite.carrying.production import (
    Production,
    SemanticAction,
    Slot,
    fresh_name,
    reference,
    statements,
    substitute,
    tag_of,
)
from grammar_ls.rewrite.carrying.refusals import (
    refuse_destructors,
    refuse_recovery,
    refuse_to_delay,
    refuse_to_join,
)
from grammar_ls.rewrite.carrying.substitution import as_operand, is_atom, may_stand_at, runs_first
from grammar_ls.rewrite.engine.working_grammar import DeclinedError, WorkingGrammar
from grammar_ls.syntax.dialects.yacc.actions.c_code import (
    Code,
    CToken,
    assigned_value,
    declared_in,
    first_assignment,
    has_assignment,
    has_comma,
    is_blank,
    partner,
    text_at,
)
from grammar_ls.syntax.dialects.yacc.actions.host import Host, Values
from grammar_ls.syntax.dialects.yacc.actions.layout import CodePiece
from grammar_ls.syntax.dialects.yacc.actions.side_effects import SideEffect
from grammar_ls.syntax.expressions import Name

_RESULT = reference("$", None)


class Splice:
    """Changes `outer`, whose slot at `place` gives way to `inner`. Their identities must differ."""

    def __init__(
        self, working: WorkingGrammar, host: Host, outer: Production, place: int, inner: Production
    ) -> None:
        self.working, self.host = working, host
        self.outer, self.place, self.inner = outer, place, inner
        self.slot = outer.slots[place]
        self.gone = self.slot.identity
        self.tag = tag_of(working, host, self.slot.content)
        self.own_tag = tag_of(working, host, Name(outer.rule))
        self.is_variant = host.values is Values.VARIANT
        self.slots = {slot.identity: slot for slot in (*outer.slots, *inner.slots)}
        self.before = outer.slots[place - 1].identity if place else 0
        self.stem = self.slot.name if self.slot.label else working.owner(inner.rule)

    def run(self) -> None:
        outer, inner, host = self.outer, self.inner, self.host
        flow.refuse_to_shift(self.working, outer, self.place)
        refuse_destructors(self.working, host, [self.slot, *inner.slots])
        had_action = outer.final is not None
        self._adopt_references()
        ends = self._changed_ends()
        if inner.final or not inner.slots:
            self._carry(inner.final or SemanticAction([CodePiece(statements(""))]), ends)
        else:
            self._alias(reference("$", inner.slots[0].identity, self.tag))
        # With variants, only a production without an action gets `$$ = $1` from Bison.
        if outer.final and not had_action and self.is_variant and self.own_tag and self.place:
            self._prepend(outer.final, "? = ?;", _RESULT, reference("$", outer.slots[0].identity))
        parts = [self.before, *(slot.identity for slot in inner.slots)]
        for action in outer.actions():
            if any(token.refers("@", self.gone) for token in action.code):
                names = self._fresh("loc"), self._fresh("parts")
                locations.relocate(host, action, self.gone, parts, names)
        outer.slots[self.place : self.place + 1] = inner.slots

    def _adopt_references(self) -> None:
        """Lets the inner actions name locations as the outer ones do."""

        def adopted(token: CToken, is_final: bool) -> CToken:
            if token.refers("@", None) and is_final:
                return token._replace(target=self.gone)
            is_own = isinstance(self.slot.content, SemanticAction)
            return (
                token._replace(target=self.before) if token.refers("@", 0) and not is_own else token
            )

        for action in self.inner.actions():
            if isinstance(self.slot.content, Name):
                for _, spelling in flow.looks_back(action.code):
                    raise DeclinedError(
                        f"{self.working.shown(self.inner.rule)} has an action with `{spelling}`,"
                        " which depends on what stands before the rule."
                    )
            is_final = action is self.inner.final
            substitute(action, lambda token, is_final=is_final: adopted(token, is_final))  # type: ignore[misc]

    def _changed_ends(self) -> tuple[bool, bool]:
        """Whether the outer location would begin, or end, elsewhere, with someone to notice."""
        outer, inner = self.outer, self.inner
        is_set = bool(inner.final and locations.sets_location(inner.final.code, self.gone))
        is_first, is_last = self.place == 0, self.place == len(outer.slots) - 1
        ends = is_first and (is_set or not (inner.slots or is_last)), is_last and is_set
        is_seen = any(ends) and (
            bool(outer.final and any(token.refers("@", None) for token in outer.final.code))
            or flow.is_located(self.working, self.host, outer.rule)
        )
        return ends if is_seen else (False, False)

    # The inner value

    def _readers(self, sigil: str = "$") -> list[SemanticAction]:
        return [a for a in self.outer.actions() if any(t.refers(sigil, self.gone) for t in a.code)]

    def _tag_at(self, token: CToken) -> str:
        """The tag with which a reference in an outer action is read."""
        if token.tag or token.target is None:
            return token.tag or self.own_tag
        slot = self.slots.get(token.target)
        return tag_of(self.working, self.host, slot.content) if slot else ""

    def _type_at(self, token: CToken) -> str | None:
        return self.host.type_of(self._tag_at(token)) if token.sigil == "$" else None

    def _typed(self, target: int | None, tag: str, natural: str | None = None) -> CToken:
        """A reference that spells its tag out only if it has to."""
        plain = reference("$", target)
        natural = self._tag_at(plain) if natural is None else natural
        return plain if tag == natural else reference("$", target, tag)

    def _alias(self, other: CToken) -> None:
        """The inner value is that of another slot."""

        def moved(token: CToken) -> CToken:
            if not token.refers("$", self.gone):
                return token
            return self._typed(other.target, self._tag_at(token))._replace(name=other.name)

        for action in self._readers():
            substitute(action, moved)

    def _final(self) -> SemanticAction:
        if self.outer.final is None:
            model = self.inner.final.model if self.inner.final else None
            self.outer.final = SemanticAction([], model)
        return self.outer.final

    @staticmethod
    def _prepend(action: SemanticAction, template: str, *parts: CToken | Code) -> None:
        action.pieces.insert(0, CodePiece(statements(template, *parts)))

    def _fresh(self, role: str) -> str:
        stem = f"{self.stem}_{role}"
        return fresh_name(self.host, [self.outer, self.inner], stem)

    def _spell_out_default(self, tags: list[str]) -> None:
        """Writes the `$$ = $1` that the parser does unasked, since `$1` is about to change."""
        final = self.outer.final
        if self.place or (final and (self.is_variant or first_assignment(final.code))):
            return
        if flow.is_valued(self.working, self.host, self.outer.rule):
            # An action that fills the fields of its own type has no use for a value of another.
            code = final.code if final else ()
            is_filled = any(
                t.refers("$", None) and not t.tag and text_at(code, at + 1) == "."
                for at, t in enumerate(code)
            )
            for tag in (tag for tag in tags if tag == self.own_tag or not is_filled):
                self._prepend(
                    self._final(), "? = ?;", self._typed(None, tag), self._typed(self.gone, tag)
                )

    def _carry(self, action: SemanticAction, ends: tuple[bool, bool]) -> None:
        host, outer, code = self.host, self.outer, action.code
        set_tags = [token.tag or self.tag for token in code if token.refers("$", None)]
        if not set_tags and (self.inner.slots or self.is_variant):
            set_tags = [self.tag or self.own_tag]
        is_typed = host.values is not Values.PLAIN
        self._spell_out_default([t for t in dict.fromkeys(set_tags) if t or not is_typed])
        read_tags = map(self._tag_at, outer.references("$", self.gone))
        written = (token.tag or self.tag for token in code if token.refers("$", None))
        tags = list(dict.fromkeys([*written, *read_tags]))
        is_passed_on = self._is_passed_on(tags)
        if any(ends):
            pieces = locations.default_location(host, outer, ends, self._fresh("span"))
            self._final().pieces[:0] = pieces
            is_passed_on &= not pieces
        value = assigned_value(code) if len(tags) == 1 else None
        if (is_blank(code) and not self._readers()) or (value and self._is_spread(value, tags[0])):
            if is_passed_on and outer.final and action.model and not outer.final.model:
                outer.final.model = action.model
            return
        effect = host.definitions.effect(code)
        landing = self._landing(code, effect)
        if any(
            not isinstance(s.content, SemanticAction) for s in outer.slots[self.place + 1 : landing]
        ):
            refuse_to_delay(self.working, host, self.inner.rule, code)
            if effect:
                self.working.delayed.add(self.working.owner(self.inner.rule))
        refuse_recovery(self.working, host, self.inner.rule, code)
        target = self._target(landing)
        if locations.sets_location(code, self.gone) and any(
            a is not target for a in self._readers("@")
        ):
            raise DeclinedError(
                f"{self.working.shown(self.inner.rule)} has an action that sets `@$`, which would"
                " not reach the actions that read it."
            )
        if target is None:
            self._keep_apart(action, landing, tags)
            return
        refuse_to_join(self.working, host, self.inner.rule, code)
        if is_passed_on:
            target.pieces = self._with_default(action, tags, self.own_tag, self.place > 0)
        elif not (value and self._is_substituted(value, tags[0], target)):
            self._through_variable(action, tags, target)

    def _is_passed_on(self, tags: list[str]) -> bool:
        """Whether the outer action does nothing but `$$ = $n`."""
        final = self.outer.final
        if not final or self._readers() != [final] or not (value := assigned_value(final.code)):
            return False
        return len(value) == 1 and tags == [self._tag_at(final.code[0])]

    def _is_spread(self, value: Code, tag: str) -> bool:
        """Puts a value that is an inner symbol's, or a constant, wherever it is used."""
        first = value[0]
        is_inner = any(first.refers("$", slot.identity) for slot in self.inner.slots)
        if len(value) == 1 and is_inner and self._tag_at(first) == tag:
            self._alias(first)
            return True
        if self.host.definitions.effect(value) or has_assignment(value):
            return False
        readers, wanted = self._readers(), self.host.type_of(tag)
        if readers and not is_atom(value):
            return False
        for code in (action.code for action in readers):
            for index in (at for at, token in enumerate(code) if token.refers("$", self.gone)):
                if not may_stand_at(self.host, value, wanted, code, index, self._type_at):
                    return False
        for action in readers:
            substitute(action, lambda token: value if token.refers("$", self.gone) else token)
        return True

    def _landing(self, code: Code, effect: SideEffect) -> int:
        """The place of the first later slot that the inner action may not pass."""
        working, slots = self.working, self.outer.slots
        for place in range(self.place + 1, len(slots)):
            content = slots[place].content
            if isinstance(content, SemanticAction):
                shared = {t.target for t in code if t.sigil} - {None} | {self.gone}
                other = self.host.definitions.effect(content.code)
                if any(t.target in shared for t in content.code) or not effect.commutes_with(other):
                    return place
                continue
            rule = working.rule_named_by(content)
            if rule and flow.clashes_with(working, self.host, rule, effect):
                if working.by_hand:
                    raise DeclinedError(
                        f"An action of {working.shown(self.inner.rule)} would run after those of"
                        f" {working.shown(rule)}, and their order may matter."
                    )
                return place
        return len(slots)

    def _target(self, landing: int) -> SemanticAction | None:
        """The outer action that the inner one can join."""
        if landing == len(self.outer.slots):
            return self._final()
        content = self.outer.slots[landing].content
        is_only = isinstance(content, SemanticAction) and all(a is content for a in self._readers())
        return content if is_only and isinstance(content, SemanticAction) else None

    def _starts_as_first(self, code: Code) -> bool:
        """Whether it matters that the parser sets `$$` to `$1` before the inner action."""
        return bool(self.inner.slots) and not self.is_variant and not first_assignment(code)

    def _with_default(
        self, action: SemanticAction, tags: list[str], natural: str, lacks_default: bool
    ) -> list[CodePiece]:
        """The inner action for a place where `$$` is declared with the tag `natural`."""

        def retagged(token: CToken) -> CToken:
            if not token.refers("$", None):
                return token
            return self._typed(None, token.tag or self.tag, natural)._replace(name=token.name)

        needs_default = lacks_default and self._starts_as_first(action.code)
        substitute(action, retagged)
        for tag in tags * needs_default:
            first = self._typed(self.inner.slots[0].identity, tag)
            self._prepend(action, "? = ?;", self._typed(None, tag, natural), first)
        return [piece for piece in action.pieces if not is_blank(piece.code)]

    def _keep_apart(self, action: SemanticAction, landing: int, tags: list[str]) -> None:
        """Makes the inner action a mid-rule action before the slot at `landing`."""
        flow.refuse_to_shift(self.working, self.outer, landing - 1)
        # Only where a tag is a type does a mid-rule action need one, and so Bison 3.1.
        tag = self.tag if self.host.values in (Values.TYPES, Values.VARIANT) else action.tag
        is_read = bool(self._readers())
        pieces = self._with_default(action, tags, tag, is_read or bool(tags))
        slot = Slot(max(self.slots) + 1, SemanticAction(pieces, action.model, tag), self.slot.label)
        self.slots[slot.identity] = slot
        self._alias(reference("$", slot.identity)._replace(name=slot.name))
        self.outer.slots.insert(landing, slot)

    def _is_substituted(self, value: Code, tag: str, target: SemanticAction) -> bool:
        host, code = self.host, target.code
        places = [index for index, token in enumerate(code) if token.refers("$", self.gone)]
        if not places and text_at(value, 1) == "(" and partner(value, 1) == len(value) - 1:
            self._prepend(target, "?;", value)
            return True
        # A mid-rule action shares its symbols with the outer action, which may change them.
        is_stable = all(not t.sigil or (t.sigil == "$" and self.inner.slots) for t in value)
        if len(places) != 1 or not is_stable or not runs_first(host, value, code, places[0]):
            return False
        if not may_stand_at(host, value, host.type_of(tag), code, places[0], self._type_at):
            return False
        operand = as_operand(value, code, places[0])
        substitute(target, lambda token: operand if token.refers("$", self.gone) else token)
        return True

    def _through_variable(
        self, action: SemanticAction, tags: list[str], target: SemanticAction
    ) -> None:
        host, code = self.host, action.code
        is_block = bool(declared_in(code))
        if not tags:
            target.pieces.insert(0, CodePiece(code, is_block and bool(target.pieces)))
            return
        name = self._fresh("value")
        kind = host.type_of(tags[0]) if len(tags) == 1 else None
        if kind is None and host.values is not Values.MEMBERS:
            shown = self.working.shown(self.inner.rule)
            raise DeclinedError(f"The value of {shown} is not used with just one type.")

        def variable(tag: str, is_moved: bool = False) -> Code:
            text = name if kind else f"{name}.{tag}"
            return statements(f"std::move({text})" if is_moved else text)[:-1]

        declared = kind or host.stack_type
        declaration = f"{declared}{' ' * (not declared.endswith(' *'))}{name}"
        assignment = first_assignment(code)
        substitute(action, lambda t: variable(t.tag or self.tag) if t.refers("$", None) else t)
        substitute(
            target,
            lambda t: (
                variable(self._tag_at(t), host.moves_values) if t.refers("$", self.gone) else t
            ),
        )
        pieces = [CodePiece(action.code, is_block)] * (not is_blank(code))
        is_opening = assignment and not assignment.start and not has_comma(code[: assignment.stop])
        if kind and is_opening and not (is_block or self.is_variant):
            first, *rest = action.code
            target.pieces.insert(0, CodePiece((first._replace(text=declaration), *rest)))
            return
        if self._starts_as_first(code):
            firsts = [self._typed(self.inner.slots[0].identity, tag) for tag in tags]
            start = [statements(f"{declaration} = ?;", firsts[0])]
            if not kind:
                copies = zip(map(variable, tags), firsts, strict=True)
                start = [statements(f"{declaration};"), *(statements("? = ?;", *c) for c in copies)]
        elif assignment:
            start = [statements(f"{declaration};")]
        else:
            start = [statements(declaration + ("{};" if host.is_cpp else " = {0};"))]
        target.pieces[:0] = [*map(CodePiece, start), *pieces]
