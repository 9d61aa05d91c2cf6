"""Snapshots from text, in which `▸` marks the cursor."""

from grammar_ls.ide.diagnostics.stages import all_diagnostics
from grammar_ls.ide.snapshot import Options, Snapshot
from grammar_ls.syntax.tree import ReadOptions

CURSOR = "▸"


def snapshot_of(text, file_name="", **options):
    return Snapshot(text, Options(ReadOptions(file_name=file_name), **options))


def at_cursor(text, file_name="", **options):
    """The snapshot without the mark, and the mark's offset."""
    return snapshot_of(text.replace(CURSOR, ""), file_name, **options), text.index(CURSOR)


def findings(text, code=None, file_name="", **options):
    found = all_diagnostics(snapshot_of(text, file_name, **options))
    return [diagnostic for diagnostic in found if code in (None, diagnostic.code)]
