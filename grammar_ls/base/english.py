"""Lists in English sentences."""

from collections.abc import Sequence


def listed(parts: Sequence[str], conjunction: str = "and", most: int | None = 6) -> str:
    """`a, b and c`. A list of more than `most` parts ends as in `a, b and 7 more`."""
    if most and len(parts) > most:
        parts = [*parts[: most - 1], f"{len(parts) - most + 1:,} more"]
    if len(parts) < 2:
        return "".join(parts)
    return f"{', '.join(parts[:-1])} {conjunction} {parts[-1]}"
