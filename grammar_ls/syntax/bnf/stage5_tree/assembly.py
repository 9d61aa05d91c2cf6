"""The steps of stage 5: parses each rule, and puts the tree together."""

import re

from grammar_ls.syntax.bnf.quirks import rex, standards
from grammar_ls.syntax.bnf.raw_rules import RawRule
from grammar_ls.syntax.bnf.source import GrammarText
from grammar_ls.syntax.bnf.stage1_outline.heads import key_of
from grammar_ls.syntax.bnf.stage1_outline.outline import Outline
from grammar_ls.syntax.bnf.stage1_outline.sections import Sections
from grammar_ls.syntax.bnf.stage2_scanning.lexer import Lexer
from grammar_ls.syntax.bnf.stage4_operators.ebnf import mark_ebnf_operators
from grammar_ls.syntax.bnf.stage5_tree.parser import BodyParser
from grammar_ls.syntax.bnf.stage5_tree.restoring import put_back_actions, take_comments_for_bodies
from grammar_ls.syntax.bnf.stage5_tree.style import Spellings
from grammar_ls.syntax.expressions import Expression, Name, Span, names_in
from grammar_ls.syntax.notations import TRAITS, Notation
from grammar_ls.syntax.tree import Guess, ReadError, Rule, SyntaxTree


def build_tree(outline: Outline, source: GrammarText, audited: list[Guess]) -> SyntaxTree:
    raw_rules, sections = outline.rules, outline.sections
    if source.conventions.arrow in (":", "::"):
        standards.mark_exceptions(raw_rules, source)
    stray_actions = put_back_actions(raw_rules, outline.comments.actions, source)
    comments = take_comments_for_bodies(raw_rules, outline.comments.spans + stray_actions, source)

    errors = list(outline.errors)
    parser = BodyParser(source)
    rules = [_rule(raw_rule, parser, sections, errors) for raw_rule in raw_rules]
    declared = source._replace(code=outline.uncommented)
    skipped = _skipped(outline, declared, errors)
    skipped += rex.whitespace_rules(rules, comments, source.text)

    start = _name(sections.start, declared) if sections.start else None
    start = start if start and start.name in source.names.values() else None
    tokens = [_name(span, declared) for span in sections.tokens]
    mentions = [*tokens, *(_name(span, declared) for span in sections.mentions)]
    mentions += [name for node in skipped for name in names_in(node) if name.span[0] >= 0]
    if end_tokens := rex.end_tokens(raw_rules, source):
        tokens.append(Name(rex.END_OF_INPUT, rex.END_OF_INPUT))

    spellings = Spellings(raw_rules, source)
    notation = spellings.notation()
    tree = SyntaxTree(
        source.text,
        notation,
        tuple(rules),
        tuple(sorted(errors, key=lambda error: error.span)),
        _comment_spans(comments, outline),
        spellings.style(notation, outline.comments.marks),
        tuple(audited),
        start,
        bare_terminals=spellings.has_bare_terminals(notation),
        tokens=tuple(tokens),
        end_tokens=end_tokens,
        skipped=tuple(skipped),
        mentions=tuple(sorted([*mentions, *filter(None, [start])], key=lambda name: name.span)),
        left_out=tuple(sorted(outline.prose)),
    )
    return rex.separate_token_homonyms(tree)


def tree_with_no_rules(outline: Outline) -> SyntaxTree:
    text, errors = outline.source.text, tuple(outline.errors)
    notation = outline.source.conventions.notation or Notation.TEXTBOOK
    if outline.prose and not errors:
        start, _ = outline.prose[0]
        first_word = re.compile(r"\S{1,80}").match(text, start)
        message = "Expected a rule: a name, an arrow such as `->`, `::=` or `=`, then symbols."
        errors = (ReadError(message, first_word.span() if first_word else (start, start)),)
    comments = _comment_spans(outline.comments.spans, outline)
    style = TRAITS[notation].usual_style
    return SyntaxTree(text, notation, (), errors, comments, style, left_out=tuple(outline.prose))


def _rule(raw: RawRule, parser: BodyParser, sections: Sections, errors: list[ReadError]) -> Rule:
    body, error = parser.body(raw)
    errors += filter(None, [raw.error, error])
    return Rule(
        parser.source.names[raw.key],
        body,
        (raw.start, raw.terminator[1] if raw.terminator else raw.body_end),
        raw.name_span,
        raw.arrow_span,
        lexical=sections.lexical_from is not None and raw.start >= sections.lexical_from,
        parameters=raw.parameters,
        broken=bool(raw.error or error),
    )


def _skipped(outline: Outline, source: GrammarText, errors: list[ReadError]) -> list[Expression]:
    """What the `@pass` lines say to skip between tokens."""
    passes = outline.sections.skipped
    lexer, parser = Lexer(source, outline.rules), BodyParser(source)
    for rule in passes:
        rule.tokens = lexer.scan(rule)
    mark_ebnf_operators(passes, source)
    skipped: list[Expression] = []
    for rule in passes:
        body, error = parser.body(rule)
        errors += filter(None, [error])
        only = body.alternatives[0].items if len(body.alternatives) == 1 else ()
        skipped += only if len(only) == 1 else [body] if rule.tokens else []
    return skipped


def _name(span: Span, source: GrammarText) -> Name:
    key = key_of(source.code[slice(*span)])
    return Name(source.names.get(key, key), source.spelling(span), span)


def _comment_spans(comments: list[Span], outline: Outline) -> tuple[Span, ...]:
    """All the text that is in no rule, as spans that do not overlap."""
    spans: list[Span] = []
    between = [*comments, *outline.sections.spans, *outline.row_numbers, *outline.prose]
    for start, end in sorted(between):
        if spans and start < spans[-1][1]:
            spans[-1] = (spans[-1][0], max(end, spans[-1][1]))
        else:
            spans.append((start, end))
    return tuple(spans)
