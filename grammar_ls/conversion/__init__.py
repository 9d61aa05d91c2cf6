"""A grammar in another notation. Must not know positions in an editor, or diagnostics."""
