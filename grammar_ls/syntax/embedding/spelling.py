"""Plain text written in a document's own markup."""

import html
import re
from collections.abc import Iterable
from difflib import SequenceMatcher

from grammar_ls.syntax.edits import TextEdit, applied
from grammar_ls.syntax.embedding.blocks import Atom, Face, Markup, Row
from grammar_ls.syntax.embedding.evidence import HEAD, is_letter
from grammar_ls.syntax.embedding.latex import COMMANDS

_WORD = re.compile(
    r"""<[^\W\d][^<>|]*>|"[^"]*"|(?<![\w'])'[^']+'|\w++(?:-\w++)*+'*+|\\[A-Za-z]+|[-:=<>!.]+|\S"""
)
_NAME = re.compile(r"(?P<open><?)(?P<stem>[^\W\d][\w -]*)(?P<primes>'*)>?")
_COMMAND_END = re.compile(r"\\[A-Za-z]+$")


class Speller:
    """Spells a word as the document already does, and a new name like its other names."""

    def __init__(self, document: str, rows: Iterable[Row], markup: Markup) -> None:
        self._document = document
        self._markup = markup
        self._known: dict[str, str] = {}
        self._head: Atom | None = None
        self._arrow: tuple[str, str] | None = None
        self._layouts: set[str] = set()
        """The spellings of an implied arrow or bar, which bring their own white space."""
        self._use: Atom | None = None
        """A rule's name in a body, where it may look other than as a head."""
        rows = [row for row in rows if row.markup is markup]
        heads = {row: self._words(row)[0].plain for row in rows if HEAD.match(row.plain)}
        for row in rows:
            words = self._words(row)
            for word in words[row in heads :]:
                self._known.setdefault(word.plain, self._source(word))
                self._use = self._use or (word if word.plain in heads.values() else None)
            self._layouts.update(self._source(word) for word in words if word.is_implied)
            if len(words) > 2 and self._arrow is None and HEAD.match(row.plain):
                self._head = words[0]
                between = document[words[0].span[1] : words[2].span[0]]
                self._arrow = (words[1].plain, re.sub(r"\s+", " ", between).strip())
                if words[1].is_implied:
                    self._arrow = (words[1].plain, self._source(words[1]))

    def new_row(self, plain: str) -> str:
        if self._markup is Markup.NONE:
            return plain
        is_indented = self._markup is not Markup.LATEX and not HEAD.match(plain)
        text = plain[: len(plain) - len(plain.lstrip())] * is_indented
        for number, word in enumerate(_WORD.finditer(plain)):
            spelling = self._spelled(word[0], None)
            if number == 0 and self._head and (name := _NAME.fullmatch(word[0])):
                spelling = self._name(name, [self._head]) if HEAD.match(plain) else spelling
            if self._arrow and number == 1 and word[0] == self._arrow[0]:
                spelling = self._arrow[1]
            elif self._arrow and number == 0 and word[0] == "|" and "&" in self._arrow[1]:
                is_centred = self._arrow[1].count("&") > 1
                column = f"& {spelling} &" if is_centred else f"&{spelling}"
                spelling = column if self._markup is Markup.LATEX else spelling
            text = self._joined(text, _gap(word) * (number > 0), spelling)
        return text

    def changed_row(self, row: Row, plain: str) -> str:
        """The row's source with other words. Those that stay keep their spelling and spacing."""
        if self._markup is Markup.NONE and not row.atoms:
            return plain
        old, new = self._words(row), list(_WORD.finditer(plain))
        if (renamed := self._renamed(row, old, [word[0] for word in new])) is not None:
            return renamed
        matcher = SequenceMatcher(None, [w.plain for w in old], [w[0] for w in new], autojunk=False)
        text = self._document[row.span[0] : old[0].span[0]]
        body = 2 if HEAD.match(row.plain) else 1  # The columns of a formula stay.
        for kind, first, last, new_first, new_last in matcher.get_opcodes():
            if kind == "delete":
                continue
            gap = _gap(new[new_first]) * (new_first > 0)
            if first and new_first and kind != "insert":
                written = self._document[old[first - 1].span[1] : old[first].span[0]]
                gap = written if written and (gap or "&" in written) else gap
            if new_first == body < len(old) and self._markup is Markup.LATEX:
                written = self._document[old[body - 1].span[1] : old[body].span[0]]
                gap = written if "&" in written else gap
            if kind == "equal":
                text = self._joined(
                    text, gap, self._document[old[first].span[0] : old[last - 1].span[1]]
                )
                continue
            model = old[first] if last - first == new_last - new_first == 1 else None
            for at, word in enumerate(new[new_first:new_last]):
                text = self._joined(text, _gap(word) if at else gap, self._spelled(word[0], model))
        return text + self._document[old[-1].span[1] : row.span[1]]

    def _renamed(self, row: Row, old: list[Atom], new: list[str]) -> str | None:
        """The row's source if only names have changed, with all else as it is."""
        parts = [(atom, word) for atom in old for word in _WORD.findall(atom.plain)]
        if len(parts) != len(new):
            return None
        sources = {atom: self._source(atom) for atom in old}
        for (atom, word), other in zip(parts, new, strict=True):
            if word == other:
                continue
            before, after = _NAME.fullmatch(word), _NAME.fullmatch(other)
            if not before or not after or "ε" in (word, other):
                return None
            if word == atom.plain and (other not in self._known or atom is old[0]):
                sources[atom] = self._name(after, [atom])
            elif word == atom.plain:
                sources[atom] = self._known[other]
            else:
                stem = rf"(?<![\w\\]){re.escape(before['stem'])}(?!\w)"
                sources[atom] = re.sub(stem, after["stem"], sources[atom])
        edits = [TextEdit(atom.span, source) for atom, source in sources.items()]
        return applied(self._document[: row.span[1]], edits)[row.span[0] :]

    def _joined(self, text: str, gap: str, word: str) -> str:
        """A command's name must not run into the next word."""
        if word[0] in "`$ \r\n" and word.startswith(tuple(self._layouts)):
            gap = ""
        if text.endswith(tuple(one for one in self._layouts if one[-1] in "`$ \t")):
            gap = ""
        if gap == " " and self._markup is Markup.LATEX and _run_together(text, word):
            gap = "\\ "
        return text + (gap or " " * bool(word[0].isalnum() and _COMMAND_END.search(text))) + word

    def _words(self, row: Row) -> list[Atom]:
        """The words of a row. Layout that stands for no sign goes with the word before it."""
        at = row.span[0]
        words: list[Atom] = []
        for atom in (*row.atoms, Atom((row.span[1], row.span[1]), "")):
            found = _WORD.finditer(self._document, at, atom.span[0])
            words += (Atom(word.span(), word[0]) for word in found)
            if atom.plain:
                words.append(atom)
            elif atom.face is Face.LAYOUT and words:
                words[-1] = Atom((words[-1].span[0], atom.span[1]), words[-1].plain, atom.face)
            at = atom.span[1]
        return words

    def _source(self, word: Atom) -> str:
        return self._document[word.span[0] : word.span[1]]

    def _spelled(self, word: str, replaced: Atom | None) -> str:
        if word in self._known or self._markup is Markup.NONE:
            return self._known.get(word, word)
        if self._markup is Markup.LATEX and word in COMMANDS and word not in "<>*[]":
            is_in_text = any(re.match(r"\$.+\$", source) for source in self._known.values())
            return f"${COMMANDS[word]}$" if is_in_text else COMMANDS[word]
        if word != "ε" and (name := _NAME.fullmatch(word)):
            return self._name(name, [atom for atom in (replaced, self._use, self._head) if atom])
        if self._markup is Markup.HTML:
            return html.escape(word, quote=False)
        if self._markup is Markup.MARKDOWN or word[0] == "\\":
            return word
        return _escaped(word)

    def _name(self, name: re.Match[str], models: list[Atom]) -> str:
        """A new name in the wrapping of the first model that is a name of its kind."""
        stem, is_latex = name["stem"], self._markup is Markup.LATEX
        if is_latex and is_letter(stem):
            stem = re.sub(r"_(\d\d+)", r"_{\1}", stem)
        elif is_latex:
            stem = _escaped(stem).replace(" ", "\\ ")
        for model in models:
            old, source = _NAME.fullmatch(model.plain), self._source(model)
            if old and old["open"] == name["open"]:
                inner = re.escape(old["stem"]).replace("_", r"\\?_")
                if found := re.search(rf"(?<![\\&A-Za-z]){inner}(?![A-Za-z])'*", source):
                    closing = re.sub(r"\^?\{?\\prime\}?|'", "", source[found.end() :])
                    if name["open"] or not is_latex:
                        return source[: found.start()] + stem + name["primes"] + closing
                    if "_" not in stem.replace("\\_", ""):
                        return source[: found.start()] + stem + closing + name["primes"]
        return name["open"] + stem + name["primes"] + ">" * len(name["open"])


def _run_together(text: str, word: str) -> bool:
    """A formula shows no spaces, so two words need one of LaTeX's between them."""
    ends = re.search(r"(?<![\\\w])[^\W\d]\w*+'*+\}?'*+$", text[-80:])
    starts = re.match(r"(?:\\(?:text|math)\w*+\{)?(?P<name>[^\W\d]\w*+)", word)
    names = [ends[0].strip("'}"), starts["name"]] if ends and starts else []
    return any(len(name) > 1 and not is_letter(name) for name in names)


def _escaped(word: str) -> str:
    return re.sub(r"[{}#$%&_]", r"\\\g<0>", word)


def _gap(word: re.Match[str]) -> str:
    return " " if word.string[word.start() - 1 : word.start()].isspace() else ""
