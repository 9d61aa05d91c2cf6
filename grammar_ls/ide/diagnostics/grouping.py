"""From symptoms to findings: one for each thing to mend.

A check reports every symptom. A `Grouper` then picks out those that share a cause, and makes one
finding of them with `merged`. What no grouper takes is a finding as it stands.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from grammar_ls.ide.diagnostics.diagnostic import Diagnostic, Related, Severity
from grammar_ls.ide.snapshot import Snapshot

Grouper = Callable[[Snapshot, list[Diagnostic]], Iterable[Diagnostic]]
"""Is given the symptoms that no earlier grouper took, in file order, and yields merged findings."""

_MOST_RELATED = 50


def grouped(
    snapshot: Snapshot, symptoms: list[Diagnostic], groupers: Iterable[Grouper]
) -> list[Diagnostic]:
    """The findings, among which each symptom stands exactly once."""
    findings: list[Diagnostic] = []
    for grouper in groupers:
        found = list(grouper(snapshot, symptoms))
        taken = {id(symptom) for finding in found for symptom in finding.symptoms}
        symptoms = [symptom for symptom in symptoms if id(symptom) not in taken]
        findings += found
    return findings + symptoms


def merged(symptoms: Sequence[Diagnostic], message: str = "") -> Diagnostic:
    """One finding, with the first symptom's code, place and subject, and by default its message."""
    lead, *others = symptoms
    elsewhere = (Related(other.span, other.headline) for other in others)
    return replace(
        lead,
        severity=min((symptom.severity for symptom in symptoms), key=list(Severity).index),
        message=message or lead.message,
        rules=tuple(dict.fromkeys(rule for symptom in symptoms for rule in symptom.rules)),
        related=tuple(dict.fromkeys((*lead.related, *elsewhere)))[:_MOST_RELATED],
        merges=tuple(symptoms),
    )
