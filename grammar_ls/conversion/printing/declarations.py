"""What stands before and after the rules: tokens, precedence and what is skipped."""

import re
from dataclasses import dataclass, field

from grammar_ls.conversion.converted_grammar import ConvertedGrammar
from grammar_ls.conversion.lowering.names import name_for_text
from grammar_ls.conversion.printing.comments import as_comment
from grammar_ls.conversion.printing.rules import LINE_WIDTH, packed
from grammar_ls.syntax.expressions import CharacterSet, Literal, Name, Repeat, walk
from grammar_ls.syntax.notations import Notation, TokenRules


@dataclass
class DeclarationLines:
    """The lines of a converted file that are not rules or the source's comments."""

    settings: list[str] = field(default_factory=list)
    """For the `grammar-ls:` comment."""
    before: list[str] = field(default_factory=list)
    after: list[str] = field(default_factory=list)


def declarations_of(grammar: ConvertedGrammar, title: str) -> DeclarationLines:
    found = DeclarationLines()
    notation, tokens = grammar.notation, grammar.tokens()
    for name, description in grammar.stand_ins.items():
        found.before += as_comment(
            [f"{name} stands for {' '.join(description.split())}"], grammar.writer.style
        )
    skipped = [n for n in grammar.skipped if n in grammar.rules and grammar.rules[n].lexical]
    grammar.skipped = skipped if grammar.output.token_rules is TokenRules.NATIVE else []
    if len(grammar.skipped) < len(grammar.tree.skipped):
        grammar.warn("White space and comments between tokens are no longer skipped.")
    _warn_of_spaces(grammar)
    _warn_of_escapes(grammar)
    if notation is Notation.YACC:
        found.before += _yacc(grammar, tokens)
        return found
    found.settings += _precedence_settings(grammar)
    if notation is Notation.ANTLR:
        found.before += _antlr(grammar, tokens, title)
    elif notation is Notation.LARK:
        found.after += _wrapped("%declare ", tokens) + [f"%ignore {n}" for n in grammar.skipped]
    elif grammar.output.token_rules is TokenRules.MARKED:
        found.settings += _token_settings(grammar, tokens)
    if grammar.output.strings_are_characters:
        for name in tokens:
            if name not in grammar.stand_ins:
                grammar.warn(f"{grammar.output.title} has no scanner. Write rules for {{}}.", name)
    return found


def _warn_of_spaces(grammar: ConvertedGrammar) -> None:
    """Elsewhere, a file with tokens that does not say what to skip has white space skipped."""
    tree = grammar.tree
    implied = tree.traits.token_rules is not TokenRules.NATIVE and not tree.skipped
    if (
        implied
        and grammar.output.token_rules is TokenRules.NATIVE
        and any(r.lexical for r in tree.rules)
    ):
        grammar.warn(
            f"{grammar.output.title} skips nothing unless told. If white space may stand between"
            " tokens, add a token for it and skip that."
        )


def _warn_of_escapes(grammar: ConvertedGrammar) -> None:
    writer = grammar.writer
    if not writer.style.has_escapes or grammar.output.usual_style.has_escapes:
        return
    for _, node in grammar.nodes():
        if isinstance(node, Literal | CharacterSet) and "\\" in (text := writer.expression(node)):
            grammar.warn(
                f"Backslash escapes, as in {{}}, are not standard in {grammar.output.title}. "
                "Other tools may take them letter by letter.",
                text,
            )


def _yacc(grammar: ConvertedGrammar, tokens: list[str]) -> list[str]:
    writer = grammar.writer
    lines = _wrapped("%token ", tokens)
    taken = {*tokens, *grammar.rules}
    for literal in dict.fromkeys(node for _, node in grammar.nodes() if isinstance(node, Literal)):
        # A scanner can only return a string's token by a name.
        if (spelling := writer.literal(literal))[0] == '"':
            base = re.sub(r"^(?=\d)", "N_", name_for_text(literal.text))
            name = base
            while name in taken or not writer.is_legal_name(name):
                name = grammar.fresh_name(f"{base}_TOKEN")
            taken.add(name)
            lines.append(f"%token {name} {spelling}")
    for level in grammar.precedence:
        lines.append(" ".join([f"%{level.associativity}", *map(writer.expression, level.symbols)]))
    return [*lines, f"%start {grammar.start}", "", "%%"]


def _antlr(grammar: ConvertedGrammar, tokens: list[str], title: str) -> list[str]:
    name = re.sub(r"[^A-Za-z0-9]", "_", title)
    name = name if grammar.writer.is_legal_name(name) else f"Grammar{name}"
    is_lexer = all(rule.lexical for rule in grammar.rules.values())
    lines = [f"{'lexer ' * is_lexer}grammar {name};"]
    if tokens:
        lines += [
            "",
            "tokens {",
            *_wrapped("    ", [f"{t}," for t in tokens[:-1]] + tokens[-1:]),
            "}",
        ]
    _order_tokens(grammar)
    return lines


def _order_tokens(grammar: ConvertedGrammar) -> None:
    """ANTLR takes the first of two tokens of one length, so keywords go before names."""
    lexical = [rule for rule in grammar.rules.values() if rule.lexical]
    last = max(rule.place for rule in grammar.rules.values())
    for rule in lexical:
        is_keyword = not any(isinstance(node, Repeat | Name) for node in walk(rule.body))
        rule.place += (last + 1) * (1 if is_keyword or rule.priority > 0 else 2)
    if any(rule.spans and not rule.fragment for rule in lexical):
        grammar.warn(
            "ANTLR's lexer takes the longest token, and the first of equals, whatever the parser "
            "expects. Check the tokens that overlap."
        )


def _token_settings(grammar: ConvertedGrammar, tokens: list[str]) -> list[str]:
    names = [name for name, rule in grammar.rules.items() if rule.lexical]
    # Where nothing is quoted, only a declaration tells a token from its own letters.
    has_quotes = any(isinstance(node, Literal) for _, node in grammar.nodes())
    may_be_bare = grammar.notation is Notation.TEXTBOOK or not (
        has_quotes or grammar.output.strings_are_characters
    )
    was_declared = bool(grammar.tree.tokens) and not grammar.output.strings_are_characters
    names += [name for name in tokens if may_be_bare or (was_declared and not name.isupper())]
    values = [f'"{name}"' if " " in name else name for name in names]
    return [f"tokens={row}" for row in packed(values, ",", LINE_WIDTH - 30)]


def _precedence_settings(grammar: ConvertedGrammar) -> list[str]:
    settings = []
    for level in grammar.precedence:
        values = [value for symbol in level.symbols if (value := _setting_value(grammar, symbol))]
        settings += [f"{level.associativity}={','.join(values)}"] if values else []
    if settings and grammar.output.token_rules is not TokenRules.MARKED:
        grammar.warn(
            "Precedence is kept in the `grammar-ls:` comment, "
            f"which {grammar.output.title} ignores."
        )
    return settings


def _setting_value(grammar: ConvertedGrammar, symbol: Name | Literal) -> str | None:
    if isinstance(symbol, Name):
        return f"<{symbol.name}>" if " " in symbol.name else symbol.name
    value = next((q + symbol.text + q for q in "\"'" if q not in symbol.text), "")
    if not value or value not in as_comment([value], grammar.writer.style)[0]:
        grammar.warn("The precedence of {} is left out.", ascii(symbol.text))
        return None
    return value


def _wrapped(lead: str, words: list[str]) -> list[str]:
    return [lead + row for row in packed(words, " ", LINE_WIDTH - len(lead))]
