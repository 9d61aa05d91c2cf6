"""The server's entry point. It starts the worker first, so that both load their code at once."""

import asyncio
import gc
import signal
import sys
from contextlib import suppress

from grammar_ls.server.core.lifetime import end_with_process
from grammar_ls.server.worker.client import WorkerClient, WorkerError


def serve(editor_process: int | None = None) -> int:
    """Talk on standard input and output until the editor leaves. Gives the exit status."""
    # An orderly end would wait for the thread that reads standard input.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    end_with_process(editor_process)
    gc.disable()
    worker = WorkerClient()
    with asyncio.Runner() as runner:
        with suppress(WorkerError):
            runner.run(worker.start())
        _import_lazily()
        from grammar_ls.server.app import set_up_server

        server = set_up_server()
        server.worker = worker
        with suppress(BrokenPipeError, SystemExit):
            runner.get_loop().run_until_complete(server.talk())
        runner.run(worker.stop())
    server.thread_pool.shutdown()
    return 0 if server.protocol._shutdown else 1


def _import_lazily() -> None:
    """Each feature's code loads when it is first used. The first diagnostics need none of it."""
    if sys.version_info >= (3, 15):
        sys.set_lazy_imports_filter(lambda importer, *_: str(importer).startswith("grammar_ls."))
        sys.set_lazy_imports("all")
