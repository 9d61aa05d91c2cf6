"""A grammar that was handed to the command line or to the Python interface, and read."""

from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from grammar_ls.base.errors import GrammarError
from grammar_ls.base.limits import MAX_FILE_SIZE
from grammar_ls.ide.files import SiblingLoader
from grammar_ls.ide.project import project_of
from grammar_ls.ide.snapshot import Options, Settings, Snapshot
from grammar_ls.syntax.encoding import Decoded, DecodingError, EncodingError, decode
from grammar_ls.syntax.notations import Notation
from grammar_ls.syntax.tree import ReadOptions

STANDARD_INPUT = "-"


class FileTooLargeError(GrammarError):
    reason = f"The file is over the size limit of {MAX_FILE_SIZE:,} bytes, so it was not read."


@dataclass(frozen=True)
class GrammarFile:
    name: str
    """As it was given."""
    decoded: Decoded
    snapshot: Snapshot

    def place(self, offset: int) -> str:
        line, column = self.snapshot.lines.position(offset)
        return f"{self.name}:{line + 1}:{column + 1}"

    def require_whole(self) -> None:
        """Raises unless all was read: an answer for a part would be wrong."""
        if unread := self.snapshot.tree.unread:
            raise GrammarError(f"{self.place(unread[0].span[0])}: {unread[0].message}")
        if not self.snapshot.tree.rules:
            parts = "states" if self.snapshot.tree.traits.is_automaton else "rules"
            raise GrammarError(f"{self.name}: the file has no {parts}")

    def require_grammar(self) -> None:
        if self.snapshot.tree.traits.is_automaton:
            raise GrammarError(
                f"{self.name}: this needs a grammar, and the file is a finite automaton. "
                "`automaton` runs it (--run STRING) and prints its grammar (--to right-linear)"
            )

    def encoded(self, text: str) -> bytes:
        try:
            return self.decoded.encode(text)
        except EncodingError as error:
            raise GrammarError(f"{self.name}: {error}") from None


def decoded_file(name: str, stream: BinaryIO | None = None) -> Decoded:
    """The text of the file with this name, or of a stream that stands for it."""
    try:
        if stream:
            data = stream.read(MAX_FILE_SIZE + 1)
        else:
            with open(name, "rb") as file:
                data = file.read(MAX_FILE_SIZE + 1)
        if len(data) > MAX_FILE_SIZE:
            raise FileTooLargeError(f"{name}: {FileTooLargeError.reason}")
        return decode(data)
    except OSError as error:
        raise GrammarError(f"{name}: {error.strerror}") from None
    except DecodingError as error:
        raise GrammarError(f"{name}: {error}") from None


def options_of_file(
    name: str, notation: str | None, start: str | None, targets: tuple[str, ...] = ()
) -> Options:
    """With the settings of the file's project, and its folder for imports."""
    reading = ReadOptions(
        Notation(notation) if notation else None,
        file_name="" if name == STANDARD_INPUT else Path(name).name,
        load_sibling=SiblingLoader(Path(name).parent),
    )
    project = project_of(Path(name).parent)
    if project.mistakes:
        raise GrammarError(f"{project.file}: {project.mistakes[0]}")
    return Options(reading, bare_name(start), targets, project.settings_for(Path(name), Settings()))


def opened(name: str, decoded: Decoded, options: Options) -> GrammarFile:
    snapshot, start = Snapshot(decoded.text, options), options.start
    if start is not None and snapshot.analysis.start != start:
        if snapshot.tree.traits.is_automaton:
            raise GrammarError(f"{name}: the automaton has no state `{start}` to start from")
        raise GrammarError(f"{name}: the start symbol is `{start}`, which has no rule")
    return GrammarFile(name, decoded, snapshot)


def bare_name(name: str | None) -> str | None:
    return name[1:-1] if name and len(name) > 2 and name[0] + name[-1] == "<>" else name
