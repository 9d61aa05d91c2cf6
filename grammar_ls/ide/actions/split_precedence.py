"""Split an ambiguous operator rule into levels of precedence."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from grammar_ls.ide.actions.action import Action
from grammar_ls.ide.actions.site import Site, in_a_rule
from grammar_ls.ide.diagnostics.diagnostic import Code
from grammar_ls.ide.wording import quoted, shortened
from grammar_ls.rewrite.precedence import OperatorRule, operator_rule, split_into_levels
from grammar_ls.syntax.excerpts import excerpt


@in_a_rule
def split_precedence(site: Site) -> Iterator[Action]:
    found = operator_rule(site.draft, site.name) if site.is_parser_rule else None
    if found is None:
        return
    step = partial(split_into_levels, rule=site.name)
    title = f"Split {site.shown} into precedence levels"
    fixes = site.found(Code.LR_CONFLICT)
    yield from site.offer(title, step, fixes, order_of(site, found), counts_lr=True)


def order_of(site: Site, found: OperatorRule) -> str:
    """Such as "usual order, loosest first: `+` `-` then `*` then `^` (groups right)"."""
    tree = site.snapshot.tree
    levels = [
        " ".join(
            quoted(excerpt(one[0], tree)) if one else "side by side" for one in level.operators
        )
        + " (groups right)" * level.groups_right
        for level in found.levels
    ]
    if len(levels) == 1:
        return f"{levels[0]}{'' if found.levels[0].groups_right else ' groups left'}"
    order = "usual order" if found.has_usual_order else "order as written"
    return shortened(f"{order}, loosest first: {' then '.join(levels)}", 120)
