"""Ends the server when the editor's process has gone, even if its pipes stay open."""

import os
import sys
import threading
import time

_SECONDS_BETWEEN_LOOKS = 1


def end_with_process(pid: int | None) -> None:
    # An editor outside our container has a number that means nothing here. Pyodide sees none.
    if sys.platform != "emscripten" and pid and 0 < pid < 2**31 and _is_alive(pid):
        threading.Thread(target=_watch, args=(pid,), daemon=True).start()


def _watch(pid: int) -> None:
    while _is_alive(pid):
        time.sleep(_SECONDS_BETWEEN_LOOKS)
    # An orderly end would wait for the thread that reads standard input.
    os._exit(1)


def _is_alive(pid: int) -> bool:
    try:
        if sys.platform == "win32":
            import _winapi  # There, `os.kill` has no signal that only asks.

            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, pid)
            state = _winapi.WaitForSingleObject(handle, 0)
            _winapi.CloseHandle(handle)
            return state == _winapi.WAIT_TIMEOUT
        os.kill(pid, 0)
    except OSError as error:
        return isinstance(error, PermissionError)
    return True
