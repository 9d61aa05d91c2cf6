"""The messages between the server and its worker: pickles, each after its length."""

import pickle
import struct
from collections.abc import Callable
from enum import Enum, auto
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:  # The worker is started before the analyses are loaded.
    from grammar_ls.ide.snapshot import Options

HEADER = struct.Struct("!I")
SILENCE_SECONDS = 10.0
"""A worker that sends nothing for this long, not even a heartbeat, has hung."""


class Revision(NamedTuple):
    """All that the worker needs to make its own snapshot of a document."""

    uri: str
    serial: int
    """Rises with every edit and every change of settings."""
    text: str
    options: Options


class RunJob(NamedTuple):
    """Call `function(snapshot, *arguments)`. A generator's values are sent as they come."""

    job: int
    revision: Revision
    function: Callable[..., Any]
    arguments: tuple[Any, ...]


class Cancel(NamedTuple):
    job: int


class Forget(NamedTuple):
    uri: str


class ReplyKind(Enum):
    VALUE = auto()
    PROGRESS = auto()
    DONE = auto()
    FAILED = auto()
    HEARTBEAT = auto()
    """Belongs to no job."""


class Reply(NamedTuple):
    job: int
    kind: ReplyKind
    value: Any = None


def framed(message: RunJob | Cancel | Forget | Reply) -> bytes:
    body = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    return HEADER.pack(len(body)) + body
