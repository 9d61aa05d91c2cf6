"""The editor's settings, from JSON that may hold anything."""

from collections.abc import Mapping

from grammar_ls.ide.snapshot import Settings
from grammar_ls.ide.targets import TARGET_NAMES

SECTION = "grammar-ls"


def read_settings(given: object, fallback: Settings) -> tuple[Settings, list[str]]:
    """The settings, with the fallback's for whatever is not given, and any complaints."""
    section = _table(_table(given).get(SECTION, given))
    hints = _table(section.get("inlayHints"))
    complaints = []
    targets = section.get("targets", fallback.targets)
    targets = [targets] if isinstance(targets, str) else targets or []
    if not isinstance(targets, list | tuple) or any(t not in TARGET_NAMES for t in targets):
        complaints.append(f"{SECTION}.targets takes a list of: {', '.join(TARGET_NAMES)}.")
        targets = fallback.targets
    end_marker = section.get("endMarker", fallback.end_marker)
    if end_marker not in ("$", "#"):
        complaints.append(f'{SECTION}.endMarker takes "$" or "#".')
        end_marker = fallback.end_marker
    settings = Settings(
        tuple(targets),
        str(end_marker),
        first_hints=bool(hints.get("first", fallback.first_hints)),
        follow_hints=bool(hints.get("follow", fallback.follow_hints)),
    )
    return settings, complaints


def _table(value: object) -> Mapping[str, object]:
    return value if isinstance(value, Mapping) else {}
