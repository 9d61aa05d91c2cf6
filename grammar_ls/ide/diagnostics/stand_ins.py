"""An earlier version's findings stand in for those that are still to come, so that none blinks."""

from collections.abc import Collection
from dataclasses import replace

from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Related
from grammar_ls.syntax.edits import TextEdit, differences
from grammar_ls.syntax.expressions import Span


def moved(findings: list[Diagnostic], old: str, new: str) -> list[Diagnostic]:
    """The findings of an old text at their places in the new one, unless those are gone."""
    for edit in reversed(differences(old, new) if findings else []):
        findings = [
            replace(found, span=span, related=_related_after(found.related, edit))
            for found in findings
            if (span := _after(found.span, edit))
        ]
    return findings


def completed(
    fresh: list[Diagnostic], earlier: list[Diagnostic], pending: Collection[Code]
) -> list[Diagnostic]:
    """The findings to show while those with the pending codes, examples and advice may be missing.

    `earlier` are the findings that were shown last, at their places in the same text.
    """
    kept = [found for found in earlier if found.code in pending]
    told = {(found.code, found.span) for found in kept}
    told |= {(found.code, span) for found in kept for span, _ in found.related}
    same = {_identity(found): found for found in earlier}
    shown = [
        max(found, same.get(_identity(found), found), key=lambda one: len(one.message))
        for found in fresh
        if (found.code, found.span) not in told
    ]
    return sorted(shown + kept, key=lambda found: found.span[0])


def _identity(found: Diagnostic) -> object:
    return found.code, found.span, found.severity, found.headline


def _related_after(related: tuple[Related, ...], edit: TextEdit) -> tuple[Related, ...]:
    places = ((_after(one.span, edit), one.message) for one in related)
    return tuple([Related(span, message) for span, message in places if span])


def _after(span: Span, edit: TextEdit) -> Span | None:
    """A span grows with an edit inside it, and is gone if the edit takes one of its ends."""
    start, end = edit.span
    growth = len(edit.text) - (end - start)
    if span[1] <= start:
        return span
    if end <= span[0]:
        return span[0] + growth, span[1] + growth
    return (span[0], span[1] + growth) if span[0] < start and end < span[1] else None
