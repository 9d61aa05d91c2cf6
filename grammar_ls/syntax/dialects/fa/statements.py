"""Reads moves, the five-tuple, and the lines that list states or symbols."""

import re
from enum import Enum, auto
from functools import cached_property, partial
from itertools import product

from grammar_ls.syntax.dialects.fa.parts import ARROW, BRACES, STATE, WORD, PartReader
from grammar_ls.syntax.expressions import Literal, Name, Span
from grammar_ls.syntax.tree import Fault
from grammar_ls.syntax.written_automaton import WrittenAutomaton, WrittenMove


class _Part(Enum):
    """A part of the five-tuple."""

    STATES = auto()
    ALPHABET = auto()
    START = auto()
    FINAL = auto()
    MOVES = auto()


def _key(english: str, chinese: str) -> str:
    return (
        rf"(?i:(?:the |an? )?(?:set of )?(?:{english})(?:[ _]?(?:states?|state\(s\)))?(?![a-z\d_])"
        rf"|(?:唯一的?)?(?:{chinese})(?:集合?)?)"
    )


FINAL_KEY = _key("finals?|accept(?:ing|s)?|end", "终态|(?:终止|终结|接受|接收|结束|最终)状?态")
_KEYS = {
    _Part.START: _key("start(?:ing|s)?|init(?:ial)?", "初态|始态|(?:初始|开始|起始)状?态"),
    _Part.FINAL: FINAL_KEY,
    _Part.STATES: _key("states", "(?:有[穷限])?状态"),
    _Part.ALPHABET: _key(
        "(?:input )?(?:alphabet|symbols)|inputs?|sigma", "(?:输入)?(?:字母表|符号|字符)"
    ),
}
_LETTERS = {
    **dict.fromkeys(("Q", "K"), _Part.STATES),
    **dict.fromkeys(("Σ", "VT"), _Part.ALPHABET),
    **dict.fromkeys(("q0", "q₀", "q_0", "Q0", "s", "s0", "s₀", "S0", "S₀", "I"), _Part.START),
    **dict.fromkeys(("F", "Z"), _Part.FINAL),
}
_USUAL_FUNCTIONS = ("δ", "Δ", "delta")

# These patterns only look ahead, to tell which kind of statement begins or where a list ends.
_IS = r"(?:[:=](?!>)|[为是]:?|(?:is|are)\b:?)"
_ANY_KEY = "|".join(_KEYS.values())
_SOURCE = rf"(?:{STATE}|\{{[\w', ]++\}})"
_CALL = rf"(?:\\?({WORD}) *+)?\( *+(?={_SOURCE} *+,)"
_ARROW_MOVE = rf"\*?{_SOURCE}\*? *+(?!{ARROW})-++[^\r\n]{{1,80}}?{ARROW}"
_PAIR_MOVE = rf"{STATE}(?: *+, *+| ++)[^\s|]++ *+{ARROW}"
_NEXT = rf"{_CALL}|{_ARROW_MOVE}|{_PAIR_MOVE}|(?:{_ANY_KEY})(?: *+{WORD})?? *+{_IS}|{WORD} *+="
_AFTER_COMMA = rf", *+(?!{_NEXT})(?=[\w\[{{])"
_IN_LIST = rf"(?:,|and\b|和)?+ *+(?!{_NEXT}|其中)(?=[^\s;,.])"
_COMPONENT = rf"\s*+({BRACES}|\\?{STATE}|∅)\s*+"
_TUPLE = rf"(?:{WORD} *+[=:]? *+)?[(<]{','.join([_COMPONENT] * 5)}[)>]"
_KIND = r"(?i:(DFA|确定的?有[穷限]自动机)|(?:ε-)?NFA|[非不]确定的?有[穷限]自动机)(?![a-zA-Z\d])"
# Words that join or introduce statements, and say nothing of the automaton.
_JOINER = (
    r"[,;.]|(?:\(\d++\)|\d++[.)])(?= *+\D)|(?i:where|with|and|let)\b(?! *+-)"
    r"|其中:?|已知|[给设][定有]?"
)
_LEAD_IN = (
    r"(?i:(?:the|transitions?|functions?|table|moves|delta|is|are|given|defined|described|by|as"
    r"|follow(?:s|ing)|below)\b"
    r"|[δΔf](?![a-z\d])|状态|转[移换]|函数|映射|矩阵|定义|如下|所示|[表为的:= ])++(?=[\r\n]|\Z)"
    r"|\w++ *+: *+\w *+[×x] *+(?:[QKSP]|[^\w\r\n,;=]|[ΣεU2])++(?=[\r\n,;]|\Z)"
)


class StatementReader(PartReader):
    def __init__(self, source: str) -> None:
        super().__init__(source)
        self.automaton = WrittenAutomaton()
        self.has_finals = False
        """The file says which states accept, even if that is none."""
        self._function = ""
        self._open_sets = 0
        self._tuple = re.search(rf"(?<!\w){_TUPLE}", self.text)
        self._components = self._parts_of(self._tuple) if self._tuple else {}
        self._named = {self.text[slice(*span)]: part for part, span in self._components.items()}
        self._defined: set[_Part] = set()
        self._doubtful: list[Name] = []
        """The value of `S`, which is the start in some books and the set of states in others."""

    def _parts_of(self, found: re.Match[str]) -> dict[_Part, Span]:
        """Books agree on the order of the parts, but for the moves and the alphabet."""

        def is_moves(number: int) -> bool:
            text = found[number].lstrip("\\")
            is_called = re.search(rf"(?<!\w){re.escape(text)} *\(\w+ *,", self.text[found.end() :])
            return text in _USUAL_FUNCTIONS or bool(is_called or re.match(r"\{\s*\S?\(\w", text))

        moves = next(filter(is_moves, (3, 4, 5)), 3)
        order = [_Part.STATES, _Part.ALPHABET, _Part.START, _Part.FINAL]
        if _LETTERS.get(found[1]) is _Part.ALPHABET:
            order[:2] = order[1::-1]
        order.insert(moves - 1, _Part.MOVES)
        return {part: found.span(number) for number, part in enumerate(order, 1)}

    def statements(self, line: Span) -> list[Span]:
        """Read to the end of a line. Gives back what is no statement: all of it, or some prose."""
        prose = []
        if self._tuple and line[0] < self._tuple.start() < line[1] and not self._begins_plainly():
            kind = re.compile(rf"{_KIND} *+\Z").search(self.text, line[0], self._tuple.start())
            self.at = (kind or self._tuple).start()
            prose.append((line[0], line[0] + len(self.text[line[0] : self.at].rstrip())))
        unread: int | None = self.at
        while not self.sees(r"[\r\n]|\Z"):
            if self._opening():
                self.take(r"[ ,.:]*+")
                unread = self.at
            elif self._statement():
                unread = None
            elif self.take(_JOINER) or self.take(_LEAD_IN):
                continue
            elif unread is None:
                raise self.fault("This is not expected here. Put `#` before a comment.")
            else:
                return [*prose, (unread, self.expect(r"[^\r\n]*\S", "").end())]
        return prose

    def _begins_plainly(self) -> bool:
        return bool(self.sees(rf"{_NEXT}|(?:(?:{_JOINER}|{_KIND}) *+:? *+)++{_TUPLE}"))

    def _opening(self) -> bool:
        """The five-tuple or the word `DFA`, after which a sentence may go on."""
        if found := self.take(_TUPLE):
            self._five_tuple(found)
        elif not self.sees(_NEXT) and (
            found := self.take(rf"{_KIND}(?: *+\w'?(?= *+(?::|[\r\n]|\Z)))?")
        ):
            self.automaton.is_called_dfa |= bool(found[1])
        return bool(found)

    def _statement(self) -> bool:
        if self.sees(_CALL) or self.sees(rf"\((?={_CALL})"):
            self._call()
        elif self.sees(rf"{ARROW}? *+{_ARROW_MOVE}"):
            self._arrows()
        elif self.sees(_PAIR_MOVE) and not self.sees(rf"(?:{_ANY_KEY}) *+{_IS}"):
            self._pair()
        elif self.take(rf"{WORD} *+[=:] *+\{{(?=\s*+(?:{WORD})?\(++{STATE} *+,)"):
            self._open_sets += 1
        elif self._open_sets and self.take(r"\}"):
            self._open_sets -= 1
        else:
            return not self.sees(_LEAD_IN) and (self._declaration() or self._other_arrow())
        return True

    # Moves

    def add(self, source: Name, symbols: list[Literal | None], targets: list[Name]) -> None:
        self.automaton.sources.append(source)
        self.automaton.moves += [WrittenMove(source, *pair) for pair in product(symbols, targets)]

    def _call(self) -> None:
        """`δ(p,a) = {p,q}`, `δ(p,a) = δ(q,a) = r`, `(p,a,q)` or `((p,a),q)`."""
        is_nested = self.take(r"\((?= *+\()")
        lefts: list[tuple[Name, list[Literal | None]]] = []
        while (call := self.sees(_CALL)) and (call[1] or not lefts):
            self.at = call.end()
            self._note_function(call)
            source = self.state()
            self.take(",")
            lefts.append((source, self.symbols(r"\|" if not call[1] else "[,|]")))
            if is_nested:
                self.expect(r"\)(?= *+,)", "A `)` and a `,` are expected here.")
            if not call[1] and self.take(","):
                self.add(*lefts[0], self.states())
                self.expect(r"\)", "A `)` is expected here.")
                return
            self.expect(r"\)", "A `)` is expected here.")
            self.expect(f"{ARROW}|:?=", "An `=` is expected here, as in `δ(p,a) = q`.")
        targets = [] if self.take(r"-(?![-\w])") else self.states(_AFTER_COMMA)
        for source, symbols in lefts:
            self.add(source, symbols, targets)

    def _note_function(self, call: re.Match[str]) -> None:
        self._function = self._function or call[1]
        if call[1] and len({name.replace("delta", "δ") for name in (call[1], self._function)}) > 1:
            message = f"The other moves use `{self._function}`. A file holds only one automaton."
            raise Fault(message, call.span(1))

    def _arrows(self) -> None:
        """`p -a-> q`, or a chain with marks: `-> p -a,b-> q -b-> *r`."""
        is_start = self.take(ARROW)
        sources = [self._starred()]
        self.automaton.starts += sources if is_start else []
        while self.take(rf"(?!{ARROW})-++"):
            bracketed = self.take(rf"(?:\(([^()\r\n]++)\)|\[([^\[\]\r\n]++)\])(?= *+{ARROW})")
            label = bracketed and bracketed.span(bracketed.lastindex or 0)
            symbols = self.within(label, self.symbols) if label else self.symbols()
            self.expect(ARROW, "An arrow is expected here, as in `p -a-> q`.")
            is_starred = self.sees(rf"\*|{STATE}\*")
            targets = [self._starred()] if is_starred else self.states(_AFTER_COMMA)
            for source in sources:
                self.add(source, symbols, targets)
            sources = targets

    def _starred(self) -> Name:
        is_final, state = self.take(r"\*"), self.state()
        if is_final or self.take(r"(?<!\s)\*"):
            self.automaton.finals.append(state)
        return state

    def lone_state(self, line: Span) -> bool:
        """Read `-> p` or `* q`. Outside a table, such a line only marks its state."""
        self.at = line[0]
        if not self.sees(rf"(?={ARROW}|\*){ARROW}? *+\*? *+{STATE}\*? *+(?:[\r\n]|\Z)"):
            return False
        is_start, state = self.take(ARROW), self._starred()
        self.automaton.starts += [state] if is_start else []
        return True

    def _pair(self) -> None:
        """`p, a -> q`."""
        source = self.state()
        self.take(",")
        symbols = self.symbols()
        self.expect(ARROW, "An arrow is expected here, as in `p, a -> q`.")
        self.add(source, symbols, self.states(_AFTER_COMMA))

    def _other_arrow(self) -> bool:
        """`p -> q : a`."""
        if not self.sees(rf"{STATE} *+{ARROW}"):
            return False
        source, arrow = self.state(), self.expect(ARROW, "")
        targets = self.states() if self.sees(rf"{STATE} *+(?::|on\b)") else []
        if not self.take(r":|on\b"):
            message = "This move has no symbol. Write `p -a-> q`, or `p -ε-> q` for an ε-move."
            raise Fault(message, arrow.span())
        self.add(source, self.symbols(), targets)
        return True

    # Sets

    def _five_tuple(self, found: re.Match[str]) -> None:
        if self._tuple and found.end() != self._tuple.end():
            raise Fault(
                "This is a second five-tuple. A file holds only one automaton.", found.span()
            )
        for part, span in self._components.items():
            if self.text[span[0]] not in "{∅Φφ":
                continue
            if part is _Part.MOVES:
                self.within((span[0] + 1, span[1] - 1), self._moves)
            else:
                self.within(span, partial(self._value, part))

    def _moves(self) -> None:
        while self.take(r"[\s,;]*+") and self._statement():
            pass

    def _declaration(self) -> bool:
        """`start: p`, `F = {q}`, `初态为 0` or `p is the start state`."""
        for part, key in _KEYS.items():
            if self.take(rf"{key}(?: *+\w\d?(?= *+=))? *+{_IS}") or self._takes_bare(part):
                self._value(part)
                return True
            if found := self.take(rf"({STATE}(?: *+(?:,|and|和) *+{STATE})*+) *+{_IS} *+{key}"):
                self.within(found.span(1), partial(self._value, part))
                return True
        if not (found := self.take(rf"\\?({WORD}) *+(?:=(?!>)|:(?= *+\{{))")):
            return False
        if named := self._named.get(found[1]) or _LETTERS.get(found[1]):
            self._value(named)
        elif found[1] == "S":
            self._doubtful += self.states(_IN_LIST)
        elif self.sees(r"[(<]"):
            raise self.fault("A five-tuple has five parts, as in `M = (Q, Σ, δ, q0, F)`.")
        else:
            message = (
                f"It is not clear what `{found[1]}` is. "
                "Write `states:`, `alphabet:`, `start:` or `final:`."
            )
            raise Fault(message, found.span(1))
        return True

    def _takes_bare(self, part: _Part) -> bool:
        """`start p` needs no colon, unless it may be a table's heading or the row of a state."""
        found = self.sees(rf"({_KEYS[part]}) ++(?=[\w{{])")
        if not found or part is _Part.STATES or (part is _Part.ALPHABET and "alph" not in found[1]):
            return False
        if found[1] in self._inner_words:
            return False
        self.at = found.end()
        return True

    @cached_property
    def _inner_words(self) -> set[str]:
        """The words that stand somewhere else than at the start of a line or a sentence."""
        return set(re.findall(r"(?<=[\w>*|,{]) *+(?<!\w)(\w++)", self.text))

    def _value(self, part: _Part) -> None:
        automaton = self.automaton
        self._defined.add(part)
        self.has_finals |= part is _Part.FINAL
        if part is _Part.ALPHABET:
            automaton.alphabet += filter(None, self.symbols(_IN_LIST))
        elif part is _Part.MOVES:
            raise self.fault("Moves are expected here, such as `δ(p,a) = q`.")
        else:
            lists = {_Part.STATES: automaton.declared, _Part.START: automaton.starts}
            lists.get(part, automaton.finals).extend(self.states(_IN_LIST))

    def finish(self) -> None:
        """Settle the names that stand either for a set or for a state."""
        automaton = self.automaton
        for part, states in ((_Part.START, automaton.starts), (_Part.FINAL, automaton.finals)):
            span = self._components.get(part)
            if span and part not in self._defined and self.text[span[0]] != "{":
                name = self.text[slice(*span)]
                is_set = name in ("F", "Z", "S", "I") or states
                states += self.within(span, self.states) if self.knows(name) or not is_set else []
        (automaton.declared if automaton.starts else automaton.starts).extend(self._doubtful)
