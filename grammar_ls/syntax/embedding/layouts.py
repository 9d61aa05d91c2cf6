"""Rules whose layout stands for their arrow or their bars: tables, lists and headings.

    | sum | `sum "+" term \\| term` |        ### sum
                                            - sum "+" term
                                            - term

Such a rule is one row. The layout between its parts is an atom that reads as `→` or `|`.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, pairwise

from grammar_ls.syntax.embedding.blocks import Atom, Block, Face, Markup, Row
from grammar_ls.syntax.embedding.evidence import (
    ARROW,
    COMMENT,
    HEAD,
    is_sentence,
    name_of,
    names_in,
    sketch,
    without_remark,
)
from grammar_ls.syntax.embedding.rows import PREFIX, Line, row
from grammar_ls.syntax.embedding.selection import NEUTRAL_TAGS
from grammar_ls.syntax.expressions import Span

_RULER = re.compile(
    r"(?=.*(?:-[\s:]*+\|[\s:]*+-|\|[\s:]*+---))[ \t>]*+\|?(?:\s*+:?-++:?\s*+\|?)++$"
)
_CELL = re.compile(r"(?:\\.|`[^`]*+`|[^|])*+")
_BREAK = re.compile(r"<br ?/?>")
_HEADING = re.compile(r"#{1,6}\s++(?:[\d.]++\s++)?|(?=\*\*|__)|(?:[-*+]|\d++\.) (?=\S++\s*$)")
_NAME = re.compile(r"\s*+(?:<[^\W\d][^<>|]*+>|[^\W\d][\w'-]*+(?: [\w-]++){0,3})\s*+:?\s*+")
_WRAPPED = re.compile(
    r"(?:(`++) ?(?P<code>[^`]*?\w[^`]*?) ?\1|\$(?P<formula>[^$]++)\$)"
    r"(?:\s*+(?:[(—\u2013#:]|-+ |//)[^`]*+|(?:\s++\w++){2,})?"
)
_LINK = re.compile(r"\[.*\]\(.*\)\s*+|\[[ xX]\] .*")
"""An item of a table of contents, or of a list of tasks."""
_SYMBOLS = re.compile(
    r"""(?![-*+] |\d++\. |[|>!])(?:&\w+sp;.*|.*(?:\s\\?\|\s|["'][\s)]|\w[*+?]$).*)"""
)
"""A line of text with an indent, a bar, a quoted terminal or a postfix."""
_ESCAPED_BAR = re.compile(r"\\\||&#124;|&vert;")
_STARTS_WITH_ARROW = re.compile(rf"\s*+(?:{ARROW}|:=|[:=])\s")
_FEWEST_RULES = 3
_MOST_COLUMNS = 5


def part(text: str, line: Line, span: Span) -> Row:
    """A cell or an item, without the code span or formula that wraps it and the remark after it."""
    content = text[span[0] : span[1]]
    span = (span[1] - len(content.lstrip()), span[0] + len(content.rstrip()))
    wrapped = _WRAPPED.fullmatch(text, *span) if content.strip() else None
    if wrapped and wrapped["formula"]:
        return row(text, line, wrapped.span("formula"), Markup.LATEX)
    if wrapped:
        bars = _ESCAPED_BAR.finditer(text, *wrapped.span("code"))
        code = row(text, line, wrapped.span("code"), Markup.NONE)
        return code.with_atoms(text, (Atom(bar.span(), "|") for bar in bars))
    return row(text, line, (min(span), span[1]), Markup.MARKDOWN)


def joined(
    text: str,
    head: Row,
    parts: Sequence[Row],
    are_alternatives: bool = True,
    may_have_arrow: bool = True,
) -> Row:
    """One row for a name, with or without its arrow, and the parts of its body."""
    parts = [_without_remark(text, one) for one in parts]
    atoms = [atom for one in (head, *parts) for atom in one.atoms]
    for above, below in pairwise((head, *parts)):
        gap = (above.span[1], below.span[0])
        before, after = above.plain.rstrip(), below.plain.lstrip()
        if above is head and not HEAD.match(before):
            sign = "" if may_have_arrow and _STARTS_WITH_ARROW.match(after) else "→"
        else:
            is_open = before.endswith("|") or after.startswith("|") or _is_bare_head(before)
            sign = "|" if are_alternatives and not is_open else ""
        has_prose = re.search(r"[^\W\d_]", re.sub(r"<br ?/?>|&\w+;|```\w+", "", text[slice(*gap)]))
        atoms.append(Atom(gap, sign, Face.ASIDE if has_prose else Face.LAYOUT))
    last = parts[-1] if parts else head
    line_end, newline = _line_end(text, last.span[1])
    rest = text[last.span[1] : line_end]
    closer = re.match(r"[`$]*+(?:\s*+\|)?", rest)
    assert closer
    whole = Row(
        (head.span[0], last.span[1]),
        "",
        (head.outer[0], last.outer[1]),
        closer[0] + newline + text[head.outer[0] : head.span[0]],
        Markup.LATEX if last.markup is Markup.LATEX else Markup.MARKDOWN,
        remark=(last.span[1], line_end) if rest[closer.end() :].strip() else None,
    )
    return whole.with_atoms(text, atoms)


def _line_end(text: str, at: int) -> tuple[int, str]:
    found = re.compile(r"\r\n?|\n|\Z").search(text, at)
    assert found
    return found.start(), found[0] or "\n"


def _is_bare_head(plain: str) -> bool:
    head = HEAD.match(plain)
    return bool(head and not plain[head.end() :].strip())


def _without_remark(text: str, one: Row) -> Row:
    """A comment would else run over the parts that follow it in the row."""
    if (kept := without_remark(one.plain)) == one.plain:
        return one
    atoms = [atom for atom in one.atoms if atom.span[0] < one.span[0] + len(kept)]
    end = max([one.span[0] + len(kept), *(atom.span[1] for atom in atoms)])
    return replace(one, span=(one.span[0], end)).with_atoms(text, atoms)


def items(text: str, lines: Sequence[Line], first: int, depth: int = -1) -> list[Row]:
    """The items of the list that starts at a line, if they may be alternatives."""
    found: list[Row] = []
    for line in (lines[at] for at in range(first, len(lines))):
        prefix = PREFIX.match(text, line.start, line.end)
        assert prefix
        if not text[prefix.end() : line.end].strip():
            continue
        bullet = prefix["bullet"] or ""
        if not bullet or bullet[0] == "#" or len(bullet) - len(bullet.lstrip()) <= depth:
            break
        item = part(text, line, (prefix.end(), line.end))
        head = HEAD.match(item.plain)
        if head and re.fullmatch(ARROW, head["arrow"]):
            break
        if is_sentence(item.plain) or _LINK.fullmatch(text, prefix.end(), line.end):
            return []
        found.append(item)
    return found


def tables(text: str, lines: Sequence[Line]) -> Iterator[Sequence[Line]]:
    """The lines of each table, from its header on."""
    at = 1
    while at < len(lines):
        end = at + 1
        if _RULER.match(text, lines[at].start, lines[at].end):
            while end < len(lines) and "|" in text[lines[end].start : lines[end].end]:
                end += 1
            yield lines[at - 1 : end]
        at = end


def implied_blocks(text: str, lines: Sequence[Line], enclosed: Sequence[Block]) -> list[Block]:
    """The tables or sections that are rules. Having no arrow, they must hang together."""
    inside = {at for block in enclosed for one in block.rows for at in one.outer[:1]}
    by_header: dict[str, list[Sequence[Line]]] = {}
    for table in tables(text, [line for line in lines if line.start not in inside]):
        header = "".join(text[table[0].start : table[0].end].split())
        by_header.setdefault(header, []).append(table)
    rivals = [_table_blocks(text, alike) for alike in by_header.values()]
    rivals.append(list(_sections(text, lines, enclosed)))
    rivals.append([block for fence in enclosed if (block := _outlined(text, fence))])
    return [block for blocks in rivals if _links(blocks) for block in blocks]


def _links(blocks: list[Block]) -> int:
    """How many of the rules other rules use, if that is enough for a grammar. Otherwise 0."""
    found = sketch(line for block in blocks for line in block.lines)
    bodies = found.bodies
    phrases = [name for name in bodies if " " in name]
    uses = [
        {*names_in(body), *(name for name in phrases if name in body)} & (bodies.keys() - {head})
        for head, body in bodies.items()
    ]
    used = set().union(*uses)
    has_choice = any(re.search(r"""\||["'] +\w|\w +["']""", body) for body in bodies.values())
    users = sum(not bodies.keys().isdisjoint(names_in(body)) for body in bodies.values())
    users = max(users, sum(map(bool, uses)))
    is_linked = 2 * len(used) >= len(bodies) and 3 * users > len(bodies)
    is_linked = is_linked and found.symbol_share > 0.4 and not found.is_working
    is_grammar = is_linked and len(bodies) >= max(_FEWEST_RULES, 3 * found.foreign_bodies + 1)
    is_grammar = is_grammar and (has_choice or found.repeated_heads > 0)
    return len(used) if is_grammar and _is_like_a_grammar(blocks) else 0


def _is_like_a_grammar(blocks: list[Block]) -> bool:
    """Whether each name's rules stand together, and most names can derive some text."""
    heads = [head for block in blocks for line in block.lines if (head := HEAD.match(line))]
    names = [name_of(head) for head in heads]
    if 2 * sum(one != other for one, other in pairwise(names)) > 3 * len(set(names)):
        return False
    needs = [
        (name, set() if re.search(r"[*?[{]", choice) else set(names_in(choice)))
        for name, head in zip(names, heads, strict=True)
        for choice in head.string[head.end() :].split("|")
    ]
    stuck = set(names)
    while done := {name for name, used in needs if name in stuck and stuck.isdisjoint(used)}:
        stuck -= done
    return 3 * len(stuck) <= 2 * len(set(names))


def _table_blocks(text: str, alike: list[Sequence[Line]]) -> list[Block]:
    """Tables with one header, by the columns that make the best grammar of them."""
    width = len(_cells(text, alike[0][1]))
    if width > _MOST_COLUMNS:
        return []
    columns = [*combinations(range(width), 2), *((column, column) for column in range(width))]
    readings = (
        [
            Block(table[0].start, table[-1].end, rows)
            for table in alike
            if (rows := _table_rows(text, table[2:], width, *pair))
        ]
        for pair in columns
    )
    return max(readings, key=_links, default=[])


def _cells(text: str, line: Line) -> list[Span]:
    content = text[line.start : line.end]
    at = line.end - len(content.lstrip(" \t>").removeprefix("|"))
    end = line.start + len(re.sub(r"(?<!\\)\|$", "", content.rstrip()))
    cells = []
    while at <= end and (cell := _CELL.match(text, at, end)):
        cells.append(cell.span())
        at = cell.end() + 1
    return cells


def _table_rows(
    text: str, lines: Sequence[Line], width: int, name_column: int, body_column: int
) -> tuple[Row, ...]:
    """The rules of a table. The two columns are the same where a cell holds a whole rule."""
    rules: list[list[Row]] = []
    for line in lines:
        cells = _cells(text, line)
        if len(cells) <= body_column:
            continue
        # A bar that was not escaped makes too many cells.
        start, end = cells[body_column][0], cells[body_column + max(0, len(cells) - width)][1]
        edges = [start, *(at for br in _BREAK.finditer(text, start, end) for at in br.span()), end]
        parts = [part(text, line, span) for span in zip(edges[::2], edges[1::2], strict=True)]
        if not (parts := [one for one in parts if one.plain.strip()]):
            continue
        name, head = part(text, line, cells[name_column]), HEAD.match(parts[0].plain)
        is_whole = head and re.fullmatch(rf"{ARROW}|:=|=", head["arrow"])
        if name_column == body_column:
            if not is_whole:
                return ()
            rules.append(parts)
        elif rules and not name.plain.strip():
            rules[-1] += parts
        elif _NAME.fullmatch(name.plain) and not (head and is_whole and head["arrow"] != "="):
            rules.append([name, *parts])
    # In a few cells, an arrow is a terminal.
    arrows = sum(bool(_STARTS_WITH_ARROW.match(one.plain)) for rule in rules for one in rule[1:2])
    has_arrows = 2 * arrows > len(rules)
    return tuple(joined(text, head, parts, may_have_arrow=has_arrows) for head, *parts in rules)


def _sections(text: str, lines: Sequence[Line], enclosed: Sequence[Block]) -> Iterator[Block]:
    """Each heading that is a name, with the list or the code below it as its body."""
    fences = {block.start: block for block in enclosed}
    name: Row | None = None
    skipped_to = 0
    for at, line in enumerate(lines):
        content = text[line.start : line.end]
        if line.start < skipped_to or not content.strip():
            continue
        if heading := _HEADING.match(text, line.start, line.end):
            end = line.start + len(content.rstrip(" #:"))
            title = part(text, line, (heading.end(), end))
            is_item = heading[0][:1] not in ("#", "")
            if (
                is_item
                and _NAME.fullmatch(title.plain)
                and (parts := items(text, lines, at + 1, 0))
            ):
                whole = joined(text, title, parts)
                yield Block(line.start, whole.span[1], (whole,))
                name, skipped_to = None, whole.span[1]
            if not is_item:
                name = title if _NAME.fullmatch(title.plain) else None if heading[0] else name
                continue
        fence = fences.get(line.start)
        skipped_to = fence.end if fence else 0
        if name is None:
            continue
        if fence:
            parts = [_trimmed(one) for one in fence.rows if not COMMENT.match(one.plain)]
        elif content.startswith(("    ", "\t", "`")) or (
            _SYMBOLS.fullmatch(content) and not is_sentence(content)
        ):
            parts = [part(text, one, one[:2]) for one in _paragraph(text, lines, at)]
        else:
            parts = items(text, lines, at)
        if parts and not _are_whole_rules(parts, name.plain.strip()):
            has_bars = any(re.search(r"^\s*+\||\|\s*$", one.plain) for one in parts)
            whole = joined(text, name, parts, are_alternatives=not has_bars)
            if fence:  # A new rule would need a fence of its own.
                whole = replace(whole, joint="", remark=(whole.span[1], fence.end))
            yield Block(name.outer[0], fence.end if fence else whole.span[1], (whole,))
        name = None if parts else name


def _are_whole_rules(parts: Sequence[Row], title: str) -> bool:
    """Whether the lines below a title have their own heads. `name = value` may be a body."""
    heads = [HEAD.match(one.plain) for one in parts]
    if not (first := heads[0]):
        return False
    alike = sum(head["arrow"] == first["arrow"] for head in heads if head)
    has_many = alike > 1 and 2 * alike > len(parts)
    return first["arrow"] not in ":=" or has_many or name_of(first).lower() == title.lower()


def _outlined(text: str, fence: Block) -> Block | None:
    """A fence in which each name stands alone, with no arrow, above its indented alternatives."""
    if fence.tag not in (*NEUTRAL_TAGS, "bnf", "ebnf") or not fence.is_fenced:
        return None
    rules: list[list[Row]] = []
    for one in fence.rows:
        if one.plain[0] in " \t" and rules and not _STARTS_WITH_ARROW.match(one.plain):
            rules[-1].append(one)
        elif _NAME.fullmatch(one.plain) and ":" not in one.plain:
            rules.append([one])
        else:
            return None
    if not rules or any(len(rule) < 2 for rule in rules):
        return None
    trimmed = [[_trimmed(one) for one in rule] for rule in rules]
    return replace(fence, rows=tuple(joined(text, head, parts) for head, *parts in trimmed))


def _trimmed(one: Row) -> Row:
    plain = one.plain.strip()
    start = one.span[0] + one.plain.index(plain)
    return replace(one, span=(start, start + len(plain)), plain=plain) if not one.atoms else one


def _paragraph(text: str, lines: Sequence[Line], first: int) -> Iterator[Line]:
    for at in range(first, len(lines)):
        if not (content := text[lines[at].start : lines[at].end]).strip() or content[0] == "#":
            return
        yield lines[at]
