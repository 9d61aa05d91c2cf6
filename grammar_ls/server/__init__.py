"""The language server: a thin shell, and the only package that imports pygls."""
