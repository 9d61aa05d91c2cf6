"""Where the lines of a rule begin: as in most rules that break their lines in the same way."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from grammar_ls.syntax.layout.outline import Anchor, LineBreaks, LineRole, RuleOutline
from grammar_ls.syntax.layout.pieces import Piece

_INDENT = "    "

Placement = Anchor | str
"""A string is white space: an indent from the rule's margin, or a gap."""


class Indents:
    """The winning placement for each role. A rule votes once for a role, with its first piece."""

    def __init__(self, rules: list[RuleOutline]) -> None:
        ballots: dict[tuple[LineBreaks | None, LineRole], list[list[Placement]]] = defaultdict(list)
        for rule in rules:
            voters = {role: piece for piece in rule.pieces[:0:-1] if (role := rule.role(piece))}
            for role, piece in voters.items():
                ballots[_key(rule, role)].append(list(_placements(rule, piece, role)))
        self._winners = {
            (breaks, role): _winner(cast, role) for (breaks, role), cast in ballots.items()
        }

    def placement(self, rule: RuleOutline, role: LineRole) -> Placement:
        if (winner := self._winners.get(_key(rule, role))) is not None:
            return winner
        if role is LineRole.ARROW:
            return _INDENT
        if role is LineRole.FIRST:
            hangs_bars = rule.breaks.has_bar_lines and not rule.breaks.opens_with_bar
            return _INDENT + "  " * hangs_bars
        if role is LineRole.AFTER_BAR:
            return " " if isinstance(self.placement(rule, LineRole.BAR), str) else Anchor.BODY
        if not rule.breaks.body_below:
            return Anchor.ARROW_END
        # In ABNF, a line at the margin starts a new rule.
        has_room = rule.column(Anchor.BEFORE_BODY) > rule.head.column or rule.breaks.opens_with_bar
        return Anchor.BEFORE_BODY if has_room else Anchor.BODY


def _key(rule: RuleOutline, role: LineRole) -> tuple[LineBreaks | None, LineRole]:
    if role is LineRole.ARROW:
        return None, role
    # In a rule that starts on its head's line, an empty first alternative changes nothing.
    breaks = rule.breaks
    return breaks if breaks.body_below else LineBreaks(
        breaks.arrow_below, False, False, False
    ), role


def _placements(rule: RuleOutline, piece: Piece, role: LineRole) -> Iterator[Placement]:
    """All the ways to describe where the piece stands."""
    anchors: tuple[Anchor, ...] = ()
    if role is LineRole.AFTER_BAR:
        anchors = () if "\t" in piece.old_space else (Anchor.BODY,)
    elif role in (LineRole.BAR, LineRole.TERMINATOR) and "\t" not in piece.old_space:
        anchors = (Anchor.BEFORE_BODY,) if rule.breaks.body_below else tuple(Anchor)
    yield from (
        anchor for anchor in anchors if rule.column(anchor, as_read=True) == piece.old_column
    )
    margin = "" if role is LineRole.AFTER_BAR else rule.head.old_space
    if piece.old_space.startswith(margin) and (
        piece.old_space != margin or role is LineRole.TERMINATOR
    ):
        yield piece.old_space[len(margin) :]


def _winner(ballots: list[list[Placement]], role: LineRole) -> Placement | None:
    votes = Counter(placement for ballot in ballots for placement in ballot)
    candidates = [*Anchor, *(placement for placement in votes if isinstance(placement, str))]
    winner = max(candidates, key=lambda placement: votes[placement])
    if role in (LineRole.ARROW, LineRole.FIRST):
        return winner if votes[winner] else None
    # One rule's odd indent sets no pattern.
    is_usual = 2 * votes[winner] > len(ballots) and (
        votes[winner] > 1 or role is LineRole.TERMINATOR
    )
    return winner if is_usual or (votes[winner] and isinstance(winner, Anchor)) else None
