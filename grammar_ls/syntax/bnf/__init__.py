"""The BNF family: textbook arrows, angle-bracket BNF, and ISO, Wirth and W3C EBNF.

Real files mix these freely, so one reader takes them all. `reader.py` has its steps in order.
"""

from grammar_ls.syntax.bnf.reader import read
from grammar_ls.syntax.bnf.style import USUAL_STYLES

__all__ = ["NOTATIONS", "read"]

NOTATIONS = frozenset(USUAL_STYLES)
