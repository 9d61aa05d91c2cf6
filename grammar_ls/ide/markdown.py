"""Users' text inside Markdown, where it must stay text."""

import re

_MARKUP = re.compile(
    r"^(?P<fence>`{3,})\w*\n(?P<block>.*?)\n(?P=fence)$"
    r"|(?P<ticks>`++)(?P<code>[^\n]+?)(?<!`)(?P=ticks)(?!`)"
    r"|\\(?P<escaped>\S)|\*+",
    re.DOTALL | re.MULTILINE,
)


def code(text: str) -> str:
    """The text as inline code."""
    text = re.sub(r"[\r\n]+", " ", text)
    fence = "`" * (_longest_backticks(text) + 1)
    padding = " " * (len(fence) > 1 or text != text.strip())
    return f"{fence}{padding}{text}{padding}{fence}"


def code_block(text: str, language: str) -> str:
    fence = "`" * max(3, _longest_backticks(text) + 1)
    return f"{fence}{language}\n{text}\n{fence}"


def plain(text: str) -> str:
    """The text on one line, with all punctuation escaped."""
    return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", " ".join(text.split()))


def without_markup(markdown: str) -> str:
    """Markdown that was made with these functions, for an editor that shows only plain text."""

    def text_of(found: re.Match[str]) -> str:
        if found["ticks"]:
            return found["code"].strip(" ") or found["code"][1:-1]
        return found["block"] or found["escaped"] or ""

    return _MARKUP.sub(text_of, markdown)


def _longest_backticks(text: str) -> int:
    return max(map(len, re.findall(r"`+", text)), default=0)
