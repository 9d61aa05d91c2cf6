"""Starts the language server that is packed in the extension. Run it with `python -I`."""

import sys
from pathlib import Path

if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).resolve().parent / "dist" / "python"))

    from grammar_ls.server.main import serve

    sys.exit(serve())
