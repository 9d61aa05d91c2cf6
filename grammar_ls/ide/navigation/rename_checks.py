"""The reasons to refuse a rename."""

import re

from grammar_ls.ide.navigation.definition import imported_name
from grammar_ls.ide.navigation.occurrences import Identity, Occurrence, OccurrenceRole, occurrences
from grammar_ls.syntax.expressions import NOWHERE, Prose, walk
from grammar_ls.syntax.lines import Lines
from grammar_ls.syntax.tree import SyntaxTree
from grammar_ls.syntax.writing import WRITERS


class RenameError(ValueError):
    """A rename that is refused. Its text tells the user why."""


def renamable_at(tree: SyntaxTree, offset: int) -> Occurrence:
    index = occurrences(tree)
    here = index.at(offset)
    if not here or not spells_name(tree, here):
        if tree.traits.is_automaton:
            raise RenameError("Only a state can be renamed.")
        raise RenameError("Only the name of a rule or a token can be renamed.")
    if tree.traits.is_automaton and tree.unread:
        raise RenameError("A part of the file is not read. Correct the syntax errors first.")
    name = here.symbol.name
    if here.symbol.template:
        return here
    definitions = index.definitions(here.symbol)
    is_imported = any(rule.name == name for rule in tree.imported)
    is_built_in = not definitions and any(token.name == name for token in tree.tokens)
    has_own_name = any(
        imported_name(tree, d) for d in definitions if d.role is OccurrenceRole.DECLARATION
    )
    if is_built_in or (is_imported and not has_own_name):
        raise RenameError(f"`{name}` is defined outside this file, so it cannot be renamed here.")
    if tree.start and tree.start.name == name and tree.start.span == NOWHERE:
        raise RenameError(
            f"Parsing starts at the rule named `{name}`, so this rule cannot be renamed."
        )
    check_all_was_read(tree, name)
    return here


def spells_name(tree: SyntaxTree, found: Occurrence) -> bool:
    """Whether a rename changes this place. Jison and grmtools may quote a token's name."""
    if not found.is_literal:
        return True
    spelling = tree.source(found.span)
    is_quoted_name = not found.symbol.is_literal and spelling[1:-1] == found.symbol.name
    return is_quoted_name and tree.traits.may_quote_token_names


def check_all_was_read(tree: SyntaxTree, name: str) -> None:
    """Refuses a name that stands in the unread part of a broken rule."""
    flags = re.IGNORECASE if tree.traits.names_ignore_case else re.NOFLAG
    is_compact = not tree.style.separator
    word = re.compile(
        re.escape(name).join(("", "") if is_compact else (r"(?<!\w)", r"(?!\w)")), flags
    )
    for rule in tree.rules:
        for node in walk(rule.body) if rule.broken else ():
            if isinstance(node, Prose) and (found := word.search(tree.text, *node.span)):
                line = Lines(tree.text).line_of(found.start()) + 1
                raise RenameError(
                    f"`{name}` comes after a syntax error on line {line}. Correct that error first."
                )


def check_new_name(tree: SyntaxTree, symbol: Identity, name: str) -> None:
    writer = WRITERS[tree.notation]()
    if not name:
        raise RenameError("The new name is empty.")
    if name in writer.reserved_names:
        raise RenameError(f"`{name}` has a special meaning in this notation. Choose another name.")
    plain = name.replace("-", "_") if tree.traits.tolerates_hyphens else name
    # A dialect's own tool refuses names that our reader lets pass.
    if tree.traits.is_dialect and not writer.is_legal_name(plain):
        raise illegal_name(tree, name)
    was_token = symbol.name.lstrip("_")[:1].isupper()
    if tree.traits.capitals_make_tokens and name.lstrip("_")[:1].isupper() != was_token:
        raise RenameError(
            f"`{symbol.name}` is a token, so it must start with an upper-case letter."
            if was_token
            else f"`{symbol.name}` is a rule, so it must start with a lower-case letter."
        )
    key = writer.name_key(name)
    for other, found in occurrences(tree).by_symbol.items():
        if (
            other != symbol
            and writer.name_key(other.name) == key
            and _could_clash(tree, symbol, found)
        ):
            place = (occurrences(tree).definitions(other) or found)[0]
            line = Lines(tree.text).line_of(place.span[0]) + 1
            raise RenameError(
                f"`{other.name}` is already used on line {line}. Choose another name."
            )
    outside = {*(rule.name for rule in tree.imported), *(token.name for token in tree.tokens)}
    if key in map(writer.name_key, outside - {symbol.name}):
        raise RenameError(f"`{name}` is already defined outside this file. Choose another name.")


def _could_clash(tree: SyntaxTree, symbol: Identity, others: list[Occurrence]) -> bool:
    """Whether the symbol and another could be taken for each other, had they one name."""
    other = others[0].symbol
    if other.is_literal:
        is_bare = any(tree.source(found.span) == other.name for found in others)
        return is_bare and not tree.style.name_brackets[0]
    return not (symbol.template and other.template) or symbol.template is other.template


def illegal_name(tree: SyntaxTree, name: str) -> RenameError:
    return RenameError(f"`{name}` is not a legal name in the {tree.notation} notation.")
