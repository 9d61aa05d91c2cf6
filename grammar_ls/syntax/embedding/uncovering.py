"""A document's grammars as plain text with the same offsets."""

import re
from bisect import bisect_left
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import PurePath

from grammar_ls.base.limits import MAX_FILE_SIZE
from grammar_ls.syntax import dialects
from grammar_ls.syntax.census import early_refusal
from grammar_ls.syntax.embedding import markdown
from grammar_ls.syntax.embedding.blocks import Atom, Block, Markup, Row, padded
from grammar_ls.syntax.embedding.evidence import COMMENT, HEAD
from grammar_ls.syntax.embedding.faces import with_faces_read
from grammar_ls.syntax.embedding.grouping import grammars
from grammar_ls.syntax.embedding.rows import has_latex
from grammar_ls.syntax.embedding.selection import TAGS, grammar_blocks
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.notations import GRAMMAR_SUFFIXES, TRAITS
from grammar_ls.syntax.tree import ReadOptions

_MARKDOWN_SUFFIXES = (".md", ".markdown", ".mdx", ".rmd", ".qmd")
_MOST_BLOCKS_APART = 1_000
"""Each grammar has a text as long as the document, so more blocks are read as one grammar."""
_COMMENT = re.compile(r"<!--(?P<text>[ \t]*grammar-ls:[^\r\n]*?)-->")
_MARK = re.compile(r"(?<=\s)(?:blocks=(?:separate|joined)|block=(?:new|skip))(?=\s|$)")
_FENCE = re.compile(r"^```\w*[ \t]*\r?$", re.MULTILINE)
_QUOTED_LINE = re.compile(r"^\ufeff?> (.*)", re.MULTILINE)


@dataclass(frozen=True, eq=False)
class Embedded:
    """One grammar of a document."""

    document: str
    document_options: ReadOptions
    blocks: tuple[Block, ...]
    comments: tuple[re.Match[str], ...] = ()
    """The HTML comments with settings for this grammar."""

    @cached_property
    def options(self) -> ReadOptions:
        """How to read `text`, and any edited version of it."""
        dialect = next(filter(None, (TAGS.get(block.tag) for block in self.blocks)), None)
        given = self.document_options
        return replace(given, is_plain=True, language_id=dialect or given.language_id)

    @cached_property
    def rows(self) -> list[Row]:
        rows = [row for block in self.blocks for row in block.rows]
        return sorted([*rows, *map(self._comment_row, self.comments)], key=lambda row: row.span)

    @cached_property
    def text(self) -> str:
        """The rows in their places. All else is blank, but for line ends."""
        parts, done = [], 0
        for row in self.rows:
            gap = _blank(self.document[done : row.span[0]])
            if done and not gap.strip(" "):
                gap = gap[:-1] + "\n"
            parts += [gap, row.plain]
            done = row.span[1]
        return "".join([*parts, _blank(self.document[done:])])

    def meets(self, span: Span) -> bool:
        """Whether a span reaches into one of the blocks, or a comment with settings."""
        spans = [(block.start, block.end) for block in self.blocks]
        spans += [comment.span() for comment in self.comments]
        return any(start <= span[1] and span[0] <= end for start, end in spans)

    def is_verbatim(self, span: Span) -> bool:
        """Whether a span of `text` reads the same in the document, and is not in a formula."""
        row = self.rows[bisect_left(self.rows, span[1], key=lambda row: row.span[0]) - 1]
        part = slice(*span)
        return row.markup is not Markup.LATEX and self.text[part] == self.document[part]

    def _comment_row(self, comment: re.Match[str]) -> Row:
        """An HTML comment as a comment of the grammar's own notation."""
        dialect = TAGS.get(self.options.language_id)
        opener, closer = TRAITS[dialect].usual_style.comment if dialect else ("#", "")
        start, end = comment.span()
        marks = _MARK.finditer(self.document, *comment.span("text"))
        atoms = (
            Atom((start, start + 4), opener),
            *(Atom(mark.span(), "") for mark in marks),
            Atom((end - 3, end), closer),
        )
        plain = padded(self.document, comment.span(), atoms)
        return Row(comment.span(), plain, comment.span(), "", Markup.NONE, atoms)


def is_markdown(options: ReadOptions) -> bool:
    suffix = PurePath(options.file_name).suffix.lower()
    return options.language_id == "markdown" or suffix in _MARKDOWN_SUFFIXES


def uncover(text: str, options: ReadOptions) -> tuple[Embedded, ...]:
    """The grammars in a document, or none if the text is plain already.

    Markdown without rules has one grammar with no blocks.
    """
    if options.is_plain or len(text) > MAX_FILE_SIZE:
        return ()
    is_unnamed = PurePath(options.file_name).suffix.lower() not in GRAMMAR_SUFFIXES
    is_document = is_markdown(options) or (
        is_unnamed and ("\\begin{document}" in text or ("```" in text and _FENCE.search(text)))
    )
    has_markup = is_document or (
        (_has_latex_rules(text) or _is_quoted(text)) and not dialects.detect(text, options)
    )
    if not has_markup or early_refusal(text, options):
        return ()
    if not is_document:
        return (Embedded(text, options, tuple(markdown.blocks(text, keeps_prose=True))),)
    found = _in_document(text, options)
    return found or ((Embedded(text, options, ()),) if is_markdown(options) else ())


def main_grammar(grammars: tuple[Embedded, ...]) -> Embedded:
    """The longest grammar, for whatever works on only one."""
    return max(grammars, key=lambda grammar: len(grammar.rows))


def _has_latex_rules(text: str) -> bool:
    lines = text.splitlines() if has_latex(text) else ()
    return any(has_latex(line) and not COMMENT.match(line) for line in lines)


def _is_quoted(text: str) -> bool:
    """Whether the rules stand in a block quote."""
    return (
        ("\n> " in text or text.startswith(("> ", "\ufeff> ")))
        and any(HEAD.match(line.lstrip("> ")) for line in _QUOTED_LINE.findall(text))
        and not any(
            (head := HEAD.match(line)) and head["arrow"] != ":" for line in text.split("\n")
        )
    )


def _in_document(text: str, options: ReadOptions) -> tuple[Embedded, ...]:
    candidates = markdown.blocks(text, keeps_prose=False)
    shown = [row.span for block in candidates for row in block.rows]
    comments = [
        comment
        for comment in _COMMENT.finditer(text)
        if not any(start <= comment.start() < end for start, end in shown)
        and not text[text.rfind("\n", 0, comment.start()) + 1 : comment.start()].strip(" \t>\ufeff")
    ]
    marked: dict[str, set[int]] = {}
    for comment in comments:
        below = (b.start for b in candidates if b.rows and b.start > comment.start())
        for mark in _MARK.findall(comment["text"]):
            marked.setdefault(mark, set()).add(next(below, -1))
    skipped = marked.get("block=skip", ())
    blocks = grammar_blocks(text, [block for block in candidates if block.start not in skipped])
    if len(blocks) > _MOST_BLOCKS_APART:
        groups = [blocks]
    elif "blocks=separate" in marked:
        groups = [[block] for block in blocks]
    elif "blocks=joined" in marked:
        groups = [blocks] if blocks else []
    else:
        groups = grammars(blocks, marked.get("block=new", ()))
    # A setting belongs to the grammar of the next block, or else to that of the last.
    settings: dict[int, list[re.Match[str]]] = {}
    for comment in comments if blocks else ():
        if _MARK.sub("", comment["text"]).strip() != "grammar-ls:":
            owner = next((block for block in blocks if block.start > comment.start()), blocks[-1])
            settings.setdefault(owner.start, []).append(comment)
    return tuple(
        Embedded(
            text,
            options,
            with_faces_read(text, group),
            tuple(comment for block in group for comment in settings.get(block.start, ())),
        )
        for group in groups
    )


def _blank(text: str) -> str:
    return re.sub(r"[^\r\n]+", lambda found: " " * len(found[0]), text)
