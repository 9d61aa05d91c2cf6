"""A bare language client with one open document, which adds almost nothing to what it times."""

import json
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence
from typing import Any

import psutil

Json = dict[str, Any]

_URI = "file:///benchmark.y"
_SERVE = (sys.executable, "-m", "grammar_ls", "serve")
_PATIENCE_SECONDS = 120


class Session:
    def __init__(self, text: str, command: Sequence[str] = _SERVE) -> None:
        pipe = subprocess.PIPE
        self._server = subprocess.Popen(command, stdin=pipe, stdout=pipe)
        self._replies: queue.Queue[Json] = queue.Queue()
        self._notifications: queue.Queue[Json] = queue.Queue()
        self.text, self._version = text, 1
        threading.Thread(target=self._listen, daemon=True).start()
        self._request("initialize", {"capabilities": {}})
        self._send("initialized", {})
        item = {"uri": _URI, "languageId": "yacc", "version": 1, "text": text}
        self._send("textDocument/didOpen", {"textDocument": item})

    def close(self) -> None:
        self._request("shutdown", None)
        self._send("exit", None)
        self._server.wait()

    def splice(self, start: int, end: int, new: str) -> None:
        change = {
            "range": {"start": self._position(start), "end": self._position(end)},
            "text": new,
        }
        self.text, self._version = self.text[:start] + new + self.text[end:], self._version + 1
        document = {"uri": _URI, "version": self._version}
        self._send("textDocument/didChange", {"textDocument": document, "contentChanges": [change]})

    def hover(self, offset: int) -> Json:
        where = {"textDocument": {"uri": _URI}, "position": self._position(offset)}
        return self._request("textDocument/hover", where)

    def wait_for(self, accept: Callable[[Json], object]) -> None:
        """Until a notification about the current version is accepted."""
        while True:
            params = self._notifications.get(timeout=_PATIENCE_SECONDS)
            if params.get("version") == self._version and accept(params):
                return

    def wait_until_idle(self) -> None:
        self.wait_for(lambda params: params.get("pending") is False)

    def megabytes(self) -> float:
        server = psutil.Process(self._server.pid)
        return sum(p.memory_info().rss for p in [server, *server.children(recursive=True)]) / 1e6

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
