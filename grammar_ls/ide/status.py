"""What the editor's status item says of a grammar: how it stands with its own targets."""

from collections import Counter

from grammar_ls.analysis.methods import Method
from grammar_ls.base.english import listed
from grammar_ls.ide.automaton_file import given_automaton
from grammar_ls.ide.diagnostics.diagnostic import Code
from grammar_ls.ide.diagnostics.stages import all_diagnostics
from grammar_ls.ide.snapshot import Snapshot
from grammar_ls.ide.wording import counted


def target_verdicts(snapshot: Snapshot) -> list[str]:
    """Such as `LALR(1): 1 conflict`. The counts are those of the findings that the user sees."""
    analysis, targets = snapshot.analysis, snapshot.targets
    if not snapshot.tree.rules:
        return ["no states" if snapshot.tree.traits.is_automaton else "no rules"]
    if not analysis.is_whole:
        return ["not read in full"]
    if given := given_automaton(snapshot):
        kind = "DFA" if given.nfa.is_deterministic else "NFA"
        return [f"{kind} with {counted(len(given.nfa.states), 'state')}"]
    faults = Counter(found.code for found in all_diagnostics(snapshot) if found.severity.is_fault)
    recursion = ["left recursion"] * bool(faults[Code.LEFT_RECURSION])
    if not targets.methods:
        return recursion
    labels_by_verdict: dict[tuple[bool, str], list[str]] = {}
    for method in targets.methods:
        is_ll1 = method is Method.LL1
        count = faults[Code.LL1_CONFLICT if is_ll1 else Code.LR_CONFLICT]
        found = recursion * is_ll1 + [counted(count, "conflict")] * bool(count)
        holds = analysis.is_in_class(method)
        # A tool with its own idea of LL(1) may accept what the class does not.
        if holds or (targets.tool and not found):
            verdict = "no conflicts"
        else:
            verdict = listed(found) or ("unknown" if holds is None else "accepted conflicts")
        labels_by_verdict.setdefault((is_ll1, verdict), []).append(method.label)
    return [f"{', '.join(labels)}: {verdict}" for (_, verdict), labels in labels_by_verdict.items()]
