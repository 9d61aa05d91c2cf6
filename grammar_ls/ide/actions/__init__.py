"""One quick fix or refactoring a file. `offers` lists them."""
