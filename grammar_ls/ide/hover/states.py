"""What hover says of a state of a finite automaton."""

from collections import defaultdict
from collections.abc import Iterable

from grammar_ls.base.english import listed
from grammar_ls.ide import markdown
from grammar_ls.regular.given_automaton import GivenAutomaton

_MOST_SHOWN = 12


def about_state(language: GivenAutomaton, name: str) -> str:
    nfa = language.nfa
    state = nfa.names.index(name)

    def shown(states: Iterable[int]) -> str:
        return listed([markdown.code(nfa.names[s]) for s in sorted(states)], most=_MOST_SHOWN)

    kind = {
        (True, True): "Start state and accepting state",
        (True, False): "Start state",
        (False, True): "Accepting state",
        (False, False): "State",
    }[state in nfa.starts, state in nfa.accepting]
    targets: dict[str, list[int]] = defaultdict(list)
    for letters, target in nfa.edges[state]:
        targets[markdown.code(language.spelling.label(letters)) if letters else "ε"].append(target)
    lines = [f"On {label} to {shown(states)}" for label, states in targets.items()]
    if len(lines) > _MOST_SHOWN:
        lines[_MOST_SHOWN - 1 :] = [f"… {len(lines) - _MOST_SHOWN + 1:,} more symbols"]
    if "ε" in targets:
        lines.append(f"**ε-closure** {shown(nfa.closure([state]))}")
    return "  \n".join([f"**{kind}** {markdown.code(name)}", *(lines or ["It has no moves."])])
