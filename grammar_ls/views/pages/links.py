"""A place in the workbench is a few named strings, and a link is a place as a URL fragment.

The script keeps some names to itself, so they are no part of the page that it asks for:

    at          the anchor to scroll to, or `last-step` for the end of the stepper's run
    sentence    the text to put in the stepper
    source      a span of the grammar's text, in place of a page
    setting     a key to give a `value` in the `grammar-ls:` comment, in place of a page
"""

from urllib.parse import parse_qsl, quote, urlencode

Place = dict[str, str]

SCRIPT_NAMES = ("at", "sentence", "source")


def link(view: str, **parameters: object) -> str:
    """The link to a place. Parameters that are None or empty are left out."""
    given = {name: value for name, value in parameters.items() if value not in (None, "")}
    return "#" + urlencode({"view": view, **given}, quote_via=quote, errors="replace")


def setting_link(key: str, value: str = "") -> str:
    return "#" + urlencode({"setting": key, "value": value}, quote_via=quote, errors="replace")


def place_of(fragment: str) -> Place:
    return dict(parse_qsl(fragment.removeprefix("#")))
