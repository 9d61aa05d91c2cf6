r"""The REx parser generator's additions to W3C EBNF.

Start  ::= NCName^Token EOF     `^Token` asks for the token of that name
Space  ::= S+                   /* ws: definition */ says that the rule is skipped
<?TOKENS?>                      the rules below are lexical
NCName ::= [a-z]+               a token may share its name with a parser rule
EOF    ::= $                    the end of the input
NCName \\ Delimiter             a directive for the lexer
"""

import re
from bisect import bisect_left
from dataclasses import replace

from grammar_ls.syntax.bnf.normalization import trimmed
from grammar_ls.syntax.bnf.raw_rules import Lexeme, LexemeKind, RawRule
from grammar_ls.syntax.bnf.source import GrammarText
from grammar_ls.syntax.expressions import Expression, Name, Span, mapped_inside
from grammar_ls.syntax.tree import Rule, SyntaxTree

END_OF_INPUT = "$"
TOKENS_SECTION = r"<\?TOKENS\?>"
PROCESSING_INSTRUCTION = r"<\?[A-Za-z][^?]{0,5000}+\?>"
HEAD_SUFFIX = r"(?:\^\w++|\?)(?=\s*+::=)"
"""A lexer context, or the `?` of a lazy match, after the name of a rule."""

_OPERAND = r"""(?:[\w.^-]++|'[^'\n]*+'|"[^"\n]*+"|\[[^\]\n]*+\])"""
_DIRECTIVE = re.compile(
    rf"^{_OPERAND}(?:[ \t]++{_OPERAND})*+\s++(?:\\\\|<<|>>|==)\s.*(?:\n[ \t]++\S.*)*",
    re.MULTILINE,
)
_CONTEXT = re.compile(r"\^\w+")
_WHITESPACE_OPTION = re.compile(r"/\* *ws: *definition *\*/")


def lexer_directives(code: str, lexical_from: int) -> list[Span]:
    return [trimmed(code, *match.span()) for match in _DIRECTIVE.finditer(code, lexical_from)]


def lexer_context(
    caret: Lexeme, previous: Lexeme | None, following: Lexeme | None
) -> Lexeme | None:
    """The `^Token` of `NCName^Token`, as one lexeme. Like ISO's comma, it adds no symbol."""
    if previous and following and previous.end == caret.start and previous.kind is LexemeKind.WORD:
        return Lexeme(LexemeKind.COMMA, "^", caret.start, following.end)
    return None


def whitespace_rules(rules: list[Rule], comments: list[Span], text: str) -> list[Name]:
    """The rules that are followed by `/* ws: definition */`."""
    starts = [rule.span[0] for rule in rules]
    names = [
        rules[bisect_left(starts, start) - 1].name
        for start, end in comments
        if _WHITESPACE_OPTION.fullmatch(text, start, end) and start > starts[0]
    ]
    return [Name(name, name) for name in names]


def end_tokens(rules: list[RawRule], source: GrammarText) -> frozenset[str]:
    """`$` if the file uses it, and the names that rules such as `EOF ::= $` give to it."""
    if not source.conventions.is_quoted:
        return frozenset()
    users = [
        rule
        for rule in rules
        if any(
            token.text == END_OF_INPUT and token.kind is LexemeKind.MARK for token in rule.tokens
        )
    ]
    named = [source.names[rule.key] for rule in users if len(rule.tokens) == 1]
    return frozenset([END_OF_INPUT, *named] if users else ())


def separate_token_homonyms(tree: SyntaxTree) -> SyntaxTree:
    """Gives each token that shares a parser rule's name a name of its own: `NCName^Token`.

    No head in the text has that name, so the renamed rule is listed with the imported ones. Its
    uses are listed as mentions, so that a rename of `NCName` still finds them.
    """
    homonyms = {r.name for r in tree.rules if r.lexical} & {
        r.name for r in tree.rules if not r.lexical
    }
    if not homonyms:
        return tree
    mentions = list(tree.mentions)

    def resolved(rule: Rule) -> Rule:
        def resolve(node: Expression) -> Expression:
            if not isinstance(node, Name) or node.name not in homonyms:
                return node
            context = _CONTEXT.match(tree.text, node.span[1])
            if not context and not rule.lexical:
                return node
            mentions.append(node)
            return replace(node, name=_token_name(node.name))

        return rule.with_body(mapped_inside(rule.shape, resolve))

    rules = tuple(map(resolved, tree.rules))
    imported = (
        replace(r, name=_token_name(r.name)) for r in rules if r.lexical and r.name in homonyms
    )
    mentions.sort(key=lambda name: name.span)
    return replace(tree, rules=rules, imported=tuple(imported), mentions=tuple(mentions))


def _token_name(name: str) -> str:
    return f"{name}^Token"
