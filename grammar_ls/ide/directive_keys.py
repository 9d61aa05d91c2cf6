"""The keys of the `grammar-ls:` comment, for completing and for checking it."""

from typing import NamedTuple

from grammar_ls.ide.diagnostics.diagnostic import Code
from grammar_ls.ide.targets import TARGET_NAMES
from grammar_ls.syntax.notations import Notation
from grammar_ls.syntax.tree import Associativity


class DirectiveKey(NamedTuple):
    meaning: str
    values: tuple[str, ...] = ()
    """The values that the key takes, where those are a fixed list."""


DIRECTIVE_KEYS: dict[str, DirectiveKey] = {
    "target": DirectiveKey("the parser classes to check for", TARGET_NAMES),
    "start": DirectiveKey("the start symbol"),
    "augmented": DirectiveKey("whether the start rule is production 0", ("yes", "no")),
    "notation": DirectiveKey("how the file is written", tuple(map(str, Notation))),
    "tokens": DirectiveKey("names that are single tokens"),
    "scanner": DirectiveKey(
        "whether rules that look like tokens count as tokens", ("auto", "none")
    ),
    "ignore": DirectiveKey("the codes of findings to hide in this file", tuple(map(str, Code))),
    "allow": DirectiveKey("the codes of findings to accept in this rule", tuple(map(str, Code))),
    "empty": DirectiveKey("what stands for the empty string"),
    "brackets": DirectiveKey(
        "what brackets without quotes mean", ("terminals", "option", "loop", "group")
    ),
    "spacing": DirectiveKey("whether words are split into symbols", ("compact", "spaced")),
    "bar": DirectiveKey("what separates alternatives", ("|", "/", "!", "||")),
    "as-written": DirectiveKey("terminals that look like marks of the notation"),
    "leading-bar": DirectiveKey(
        "what a bar before the first alternative means", ("layout", "empty")
    ),
    "postfix": DirectiveKey(
        "what ?, * or + without quotes means after a symbol", ("operators", "terminals")
    ),
    "last-mark": DirectiveKey(
        "what a ; or . at the end of a rule means", ("terminator", "terminal")
    ),
    "comments": DirectiveKey("the marks that may open a comment"),
    "arrows": DirectiveKey("what stands between the name of a rule and its symbols"),
    "loose-lines": DirectiveKey(
        "whether an unclear line under a rule is a part of it", ("prose", "body")
    ),
    **dict.fromkeys(
        map(str, Associativity),
        DirectiveKey("a precedence level, higher than the levels before it"),
    ),
}
