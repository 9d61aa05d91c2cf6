"""A bare language client with one open document, which adds almost nothing to what it times."""

import json
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from typing import Any

import psutil

from grammar_ls.syntax.edits import differences

Json = dict[str, Any]

_SERVE = (sys.executable, "-m", "grammar_ls", "serve")
_PATIENCE_SECONDS = 120
_LONGEST_PAUSE_SECONDS = 1.2


class Session:
    def __init__(
        self, text: str, command: Sequence[str] = _SERVE, suffix: str = ".y", is_lazy: bool = True
    ) -> None:
        """A lazy client asks for the edit of an action only when the action is chosen."""
        pipe, self._document = subprocess.PIPE, {"uri": f"file:///benchmark{suffix}"}
        self.diagnostics: list[Json] = []
        self._server = subprocess.Popen(command, stdin=pipe, stdout=pipe)
        self._replies: queue.Queue[Json] = queue.Queue()
        self._notifications: queue.Queue[Json] = queue.Queue()
        self.text, self._version = text, 1
        threading.Thread(target=self._listen, daemon=True).start()
        abilities = {
            "publishDiagnostics": {"relatedInformation": True},
            "codeAction": {"resolveSupport": {"properties": ["edit"] * is_lazy}},
        }
        self._request("initialize", {"capabilities": {"textDocument": abilities}})
        self._send("initialized", {})
        item = {**self._document, "languageId": "", "version": 1, "text": text}
        self._send("textDocument/didOpen", {"textDocument": item})

    def close(self) -> None:
        self._request("shutdown", None)
        self._send("exit", None)
        self._server.wait()

    def changes_to(self, text: str) -> list[Json]:
        """What `change` must send for the document to have this text."""
        edits = reversed(differences(self.text, text))
        changes = [{"range": self._range(*edit.span), "text": edit.text} for edit in edits]
        self.text = text
        return changes

    def change(self, changes: list[Json]) -> None:
        self._version += 1
        document = {**self._document, "version": self._version}
        self._send("textDocument/didChange", {"textDocument": document, "contentChanges": changes})

    def hover(self, offset: int) -> Json:
        where = {"textDocument": self._document, "position": self._position(offset)}
        return self._request("textDocument/hover", where)

    def menu(self, diagnostic: Json) -> object:
        where = {"textDocument": self._document, "range": diagnostic["range"]}
        return self._request("textDocument/codeAction", {**where, "context": {"diagnostics": []}})

    def scroll_to(self, diagnostic: Json) -> None:
        """Editors ask for the inlay hints of what comes into view."""
        where = {"textDocument": self._document, "range": diagnostic["range"]}
        self._request("textDocument/inlayHint", where)

    def wait_for(self, accept: Callable[[Json], object]) -> None:
        """Until a notification about the current version is accepted."""
        while True:
            params = self._notifications.get(timeout=_PATIENCE_SECONDS)
            if params.get("version") == self._version:
                self.diagnostics = params.get("diagnostics", self.diagnostics)
                if accept(params):
                    return

    def wait_until_analysed(self) -> None:
        self.wait_for(lambda params: params.get("pending") is False)

    def wait_until_idle(self) -> None:
        """Until the full read after a pause, and the work ahead on menus, have ended too."""
        used = None
        while used != (used := round(sum(p.cpu_times().user for p in self._processes()), 1)):
            time.sleep(_LONGEST_PAUSE_SECONDS)

    def megabytes(self) -> float:
        return sum(process.memory_info().rss for process in self._processes()) / 1e6

    def _processes(self) -> list[psutil.Process]:
        server = psutil.Process(self._server.pid)
        return [server, *server.children(recursive=True)]

    def _range(self, start: int, end: int) -> Json:
        return {"start": self._position(start), "end": self._position(end)}

    def _position(self, offset: int) -> Json:
        line = self.text[self.text.rfind("\n", 0, offset) + 1 : offset]
        units = len(line.encode("utf-16-le")) // 2
        return {"line": self.text.count("\n", 0, offset), "character": units}

    def _request(self, method: str, params: Json | None) -> Json:
        self._send(method, params, id=method)
        result: Json = self._replies.get(timeout=_PATIENCE_SECONDS)["result"]
        return result

    def _send(self, method: str, params: Json | None, **more: str) -> None:
        assert self._server.stdin is not None
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self._server.stdin.write(f"Content-Length: {len(body)}\r\n\r\n".encode() + body)
        self._server.stdin.flush()

    def _listen(self) -> None:
        assert self._server.stdout is not None
        headers: dict[bytes, bytes] = {}
        for line in self._server.stdout:
            name, _, value = line.strip().partition(b": ")
            headers[name] = value
            if not name:
                message = json.loads(self._server.stdout.read(int(headers[b"Content-Length"])))
                if "method" in message:
                    self._notifications.put(message["params"])
                else:
                    self._replies.put(message)
