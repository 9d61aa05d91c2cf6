"""Lexer commands, and the names of modes, channels and tokens."""

from collections.abc import Iterator

from grammar_ls.syntax.dialects.antlr import CONSTANTS
from grammar_ls.syntax.dialects.antlr.outline import AntlrTree, GrammarKind, LexerCommand
from grammar_ls.syntax.dialects.shared.corrections import respellings
from grammar_ls.syntax.tree import Correction, ToolRefusal

_PLAIN_COMMANDS = ("skip", "more", "popMode")
_UNKNOWN_MODE = "ANTLR has no mode `{0}` in this grammar. Correct the name, or add `mode {0};`."
_UNKNOWN_ARGUMENT = {
    "mode": _UNKNOWN_MODE,
    "pushMode": _UNKNOWN_MODE,
    "type": "ANTLR has no token `{0}` in this lexer. Correct the name, or add a rule for it.",
    "channel": "ANTLR has no channel `{0}` in this grammar. Write `HIDDEN`, or declare it with"
    " `channels {{ {0} }}` in a lexer grammar.",
}


def lexer_refusals(tree: AntlrTree) -> Iterator[ToolRefusal]:
    outlines = (tree.outline, *tree.outline.imports)
    tokens = _token_types(tree)
    modes = {"DEFAULT_MODE", *(mode.name for outline in outlines for mode in outline.modes)}
    channels = {"HIDDEN", "DEFAULT_TOKEN_CHANNEL"}
    channels.update(channel.name for outline in outlines for channel in outline.channels)
    arguments = {"mode": modes, "pushMode": modes, "type": tokens, "channel": channels}
    for command in tree.outline.commands:
        if refusal := _command_refusal(command, arguments):
            yield refusal
    yield from _taken_names(tree, tokens, modes)
    filled = {rule.mode for rule in (*tree.rules, *tree.imported) if not rule.fragment}
    for mode in tree.outline.modes:
        if mode.name not in filled and mode.name != "DEFAULT_MODE":
            yield ToolRefusal(
                f"ANTLR refuses the mode `{mode.name}`, because it has no token."
                " Add a rule that is not a fragment.",
                mode.span,
            )


def _token_types(tree: AntlrTree) -> set[str]:
    """The lexer of a combined grammar does not see `tokens { }`."""
    retyped = {c.rule for c in tree.outline.commands if c.name.name in ("type", "more")}
    rules = (rule for rule in (*tree.rules, *tree.imported) if rule.lexical and not rule.fragment)
    found = {rule.name for rule in rules} - retyped | {"EOF", *tree.aliases.values()}
    if tree.outline.kind is not GrammarKind.COMBINED or tree.outline.has_vocabulary:
        found.update(token.name for token in (*tree.tokens, *tree.outline.tokens))
    return found


def _command_refusal(command: LexerCommand, arguments: dict[str, set[str]]) -> ToolRefusal | None:
    name, argument = command.name, command.argument
    # ANTLR also finds a command by the name of its template, which begins with a capital.
    word = name.name[0].lower() + name.name[1:]
    if word not in (commands := (*_PLAIN_COMMANDS, *arguments)):
        return ToolRefusal(
            f"ANTLR has no lexer command `{name.name}`. Its commands are `skip`, `more`, `popMode`,"
            " `mode`, `pushMode`, `type` and `channel`.",
            name.span,
            corrections=respellings(name.name, name.span, commands),
        )
    if not argument:
        message = f"ANTLR needs a name after `{word}`. Write `{word}(NAME)`."
        return ToolRefusal(message, name.span) if word in arguments else None
    if word not in arguments:
        removal = Correction(f"Write `{word}` alone", command.span, word)
        message = f"ANTLR refuses an argument after `{word}`. Remove it."
        return ToolRefusal(message, argument.span, corrections=(removal,))
    if word != name.name or argument.name.isdigit() or argument.name in arguments[word]:
        return None
    return ToolRefusal(
        _UNKNOWN_ARGUMENT[word].format(argument.name),
        argument.span,
        corrections=respellings(argument.name, argument.span, arguments[word]),
    )


def _taken_names(tree: AntlrTree, tokens: set[str], modes: set[str]) -> Iterator[ToolRefusal]:
    named = [
        *((rule.name, rule.name_span, set[str]()) for rule in tree.rules),
        *((m.name, m.span, tokens) for m in tree.outline.modes if m.name != "DEFAULT_MODE"),
        *((channel.name, channel.span, tokens | modes) for channel in tree.outline.channels),
    ]
    for name, span, taken in named:
        if name in CONSTANTS:
            yield ToolRefusal(f"ANTLR keeps the name `{name}` for itself. Choose another.", span)
        elif name in taken:
            yield ToolRefusal(
                f"ANTLR refuses `{name}` here, because a token or a mode has that name."
                " Choose another name.",
                span,
            )
