"""Keeps `@n` and `@$` what they were, when a symbol gives way to the symbols of its rule."""

from grammar_ls.rewrite.carrying.production import (
    Production,
    SemanticAction,
    reference,
    statements,
    substitute,
)
from grammar_ls.rewrite.engine.working_grammar import DeclinedError
from grammar_ls.syntax.dialects.yacc.actions.c_code import Code, CToken, may_change, text_at
from grammar_ls.syntax.dialects.yacc.actions.host import Host
from grammar_ls.syntax.dialects.yacc.actions.layout import CodePiece


def _fields(host: Host) -> tuple[list[str], list[str]]:
    """Those that say where a location begins, and where it ends."""
    if host.has_cpp_skeleton:
        return ["begin"], ["end"]
    return ["first_line", "first_column"], ["last_line", "last_column"]


def sets_location(code: Code, target: int | None) -> bool:
    return any(
        token.refers("@", target)
        and (may_change(code, index) or text_at(code, index - 2) == "YYLLOC_DEFAULT")
        for index, token in enumerate(code)
    )


def _by_macro(host: Host, result: CToken, array: str, parts: list[int]) -> list[CodePiece]:
    """A call of the file's own `YYLLOC_DEFAULT`. The first part is the one before the symbols."""
    if host.has_cpp_skeleton or host.is_glr:
        raise DeclinedError("A location would have to be computed by the file's `YYLLOC_DEFAULT`.")
    listed = ", ".join("?" * len(parts))
    references = (reference("@", part) for part in parts)
    return [
        CodePiece(statements(f"YYLTYPE {array}[] = {{ {listed} }};", *references)),
        CodePiece(statements(f"YYLLOC_DEFAULT(?, {array}, {len(parts) - 1});", result)),
    ]


def default_location(
    host: Host, user: Production, ends: tuple[bool, bool], array: str
) -> list[CodePiece]:
    """Statements that give `@$` the beginning, the end or both that it has by default."""
    own, identities = reference("@", None), [slot.identity for slot in user.slots]
    if host.has_own_locations:
        pieces = _by_macro(host, own, array, [0, *identities])
        marks: list[str | CToken] = ["YYLLOC_DEFAULT", "(", own]
    else:
        edges = zip(ends, _fields(host), (identities[0], identities[-1]), strict=True)
        pieces = [
            CodePiece(statements(f"?.{field} = ?.{field};", own, reference("@", edge)))
            for is_wanted, fields, edge in edges
            for field in fields * is_wanted
        ]
        marks = [own, ".", _fields(host)[0][0], "=", reference("@", 0)]
    # An earlier step may have seen to it.
    code = user.final.code if user.final and not ends[1] else ()
    is_done = any(
        all(
            token.text == mark if isinstance(mark, str) else token.refers("@", mark.target)
            for token, mark in zip(code[start:], marks, strict=False)
        )
        for start in range(len(code) - len(marks))
    )
    return [] if is_done else pieces


def relocate(
    host: Host, action: SemanticAction, gone: int, parts: list[int], names: tuple[str, str]
) -> None:
    """Replaces the references to the location of the slot that is `gone`.

    `parts` are the slot before it, and then those in its place. `names` are free for a variable
    and an array.
    """
    code, (before, *symbols) = action.code, parts
    places = [index for index, token in enumerate(code) if token.refers("@", gone)]
    if not places:
        return
    is_set = sets_location(code, gone)
    if len(symbols) == 1 and not is_set:
        substitute(action, lambda t: t._replace(target=symbols[0]) if t.refers("@", gone) else t)
        return
    firsts, lasts = _fields(host)
    sources = {field: (parts[-1], field) for field in lasts}
    for first, last in zip(firsts, lasts, strict=True):
        sources[first] = (symbols[0], first) if symbols else (before, last)
    are_fields = all(
        text_at(code, at + 1) == "." and text_at(code, at + 2) in sources for at in places
    )
    if are_fields and not is_set and not host.has_own_locations:
        action.pieces = [p._replace(code=_by_field(p.code, gone, sources)) for p in action.pieces]
        return
    name, array = names
    variable = CToken("", name)
    if host.has_own_locations:
        start = [
            CodePiece(statements(f"YYLTYPE {name};")),
            *_by_macro(host, variable, array, parts),
        ]
    else:
        kind = host.location_type
        start = [CodePiece(statements(f"{kind} {name} = ?;", reference("@", parts[-1])))]
        start += [
            CodePiece(
                statements(
                    f"{name}.{field} = ?.{sources[field][1]};", reference("@", sources[field][0])
                )
            )
            for field in firsts * (len(symbols) != 1)
        ]
    substitute(action, lambda token: variable if token.refers("@", gone) else token)
    action.pieces[:0] = start


def _by_field(code: Code, gone: int, sources: dict[str, tuple[int, str]]) -> Code:
    changed = list(code)
    for index, token in enumerate(code):
        if token.refers("@", gone):
            target, field = sources[code[index + 2].text]
            changed[index] = token._replace(target=target)
            changed[index + 2] = code[index + 2]._replace(text=field)
    return tuple(changed)
