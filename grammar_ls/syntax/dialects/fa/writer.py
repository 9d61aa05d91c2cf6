"""What a state may be called. No rules are written as an automaton."""

import re

from grammar_ls.syntax.notations import TRAITS, Notation
from grammar_ls.syntax.writing.writer import Writer


class StateWriter(Writer):
    default_style = TRAITS[Notation.FA].usual_style
    name_pattern = re.compile(r"\w+['′’]*")


WRITER = StateWriter
