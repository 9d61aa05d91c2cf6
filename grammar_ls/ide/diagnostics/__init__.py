"""One kind of finding a file. `stages` says when each one runs."""
