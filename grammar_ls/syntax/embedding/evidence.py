"""Whether lines are plainly rules. Code, settings and prose have arrows and equals signs too."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from itertools import pairwise

ARROW = r"[:\uff1a] ?[:\uff1a] ?[=\uff1d]|∷=|[-—\u2013]{1,4}>|[→⟶⇒➔➝➞➜]"
"""The arrows that are seldom anything else after a name at the start of a line."""
_OPENS, _CLOSES = "(?:<<|[<⟨〈\uff1c])", "(?:>>|[>⟩〉\uff1e])"
HEAD = re.compile(
    # A rule may follow its number, and a label such as `P:`.
    r"\s*+(?:(?:\[\w{1,5}\]|\(?\d{1,3}(?:\.\d++)*+[.):、]?)\s++|\(?\d{1,3}[.)、]|[①-⒛]\s*+)?"
    rf"(?:[GPR][\d']?(?:\[\w'?\])?\s*+[:=\uff1a]\s*+\{{?\s*+(?=[A-Z]'?\s*+(?:{ARROW})))?"
    r"(?:[\u2f00-\u9fff]{1,8}+ ++(?=[A-Za-z]))?"  # A name's Chinese translation.
    rf"(?:(?:{_OPENS}|\[(?=[\w -]++\]\s*+(?:{ARROW})))(?P<angle>[^<>⟨⟩|=]{{1,80}}?)"
    rf"(?:{_CLOSES}'*+|\](?=\s*+(?:{ARROW})))"
    r"|(?P<bare>[?!]?[^\W\d][\w.'\u2019\u2032-]*?(?: \w++){0,3}?))"
    rf"\s*+(?P<arrow>{ARROW}|:=|={{1,2}}>|<-|←|::(?=\s)|=/?(?!=)|:(?!:|//))"
)
COMMENT = re.compile(r"\s*+(?://|#|/\*|\(\*|--|;|%|\*[ /)])")
STRING = re.compile(r""""[^"]*"|(?<![\w'])'[^']*'|“[^”]*”""")
_NAME = re.compile(rf"{_OPENS}([^\W\d][^<>⟨⟩|=]{{0,80}}?){_CLOSES}|([^\W\d][\w-]*+'*+)")
REMARK = re.compile(rf"{STRING.pattern}|(?P<remark>\s*+(?://|(?<=\s)(?:#|--) |/\*|\(\* ).*)")
_SYMBOL = re.compile(
    rf"<[^\W\d][^<>]*+>|{STRING.pattern}|\b[A-Z][A-Z_\d]++\b|[ελ]|\[\S*?\w-\w\S*?\]"
)
_CODE = re.compile(r"\w\.\w+\(|\w\(\)|://|[=!]==?|\$[({]|&&|\s--\w|\w/\w+/|[\d.]{3}\d|\s=>?\s")
_BESIDE_STRING = re.compile(r"""[\w>]\s+(?:, )?[({\[]?\s*"|"\s+(?:, )?[({\[]?\s*[<\w]""")
_SENTENCE = re.compile(r"(?:(?<![\w<-])[^\W\d_]{2,},? ){5}[^\W\d_]+|[\u3040-\ud7a3]{8}|。")
_TYPE = re.compile(r"^\{[\w|]++\}")
"""The `{String|Number}` before the description of a parameter."""
_CHAIN = re.compile(rf"[^|]*?[^|\s]\s*+(?:{ARROW})")
_ITEM = re.compile(r"[^.•·|]*+[.•·][^.•·|]*+$")
_SET = re.compile(r"\{.*\}$")
_REPEATED_ARROW = re.compile(rf"^\s++(?:{ARROW}|:(?=\s))")
_SAMPLE = 40
_ACTION = re.compile(r"(?<=\s)\{(?=[^{}]*\$[$\d])[^{}]*+\}")
"""The code in a rule of yacc."""


def name_of(head: re.Match[str]) -> str:
    return " ".join((head["angle"] or head["bare"]).split())


def arrow_of(head: re.Match[str]) -> str:
    """A head's arrow, with one spelling for those that differ only in their looks."""
    arrow = head["arrow"]
    return arrow if not re.fullmatch(ARROW, arrow) else "::=" if arrow[-1] in "=\uff1d" else "→"


def names_in(body: str) -> list[str]:
    found = _NAME.findall(STRING.sub(" ", body))
    return [" ".join((angle or bare).split()) for angle, bare in found]


def count_symbols(plain: str, names: Collection[str]) -> tuple[int, int]:
    """How many words are strings, tokens or known names, and how many are none of these."""
    words = names_in(_SYMBOL.sub(" ", plain))
    known = sum(word in names for word in words)
    return len(_SYMBOL.findall(plain)) + known, len(words) - known


def without_remark(line: str) -> str:
    return REMARK.sub(lambda found: "" if found["remark"] else found[0], line)


@dataclass(frozen=True)
class Sketch:
    """The rules that some lines seem to hold, found without reading them."""

    bodies: dict[str, str]
    arrow: str
    """The most frequent one."""
    uses: frozenset[str]
    share: float
    """How much of the text, comments aside, is in rules."""
    has_angle_heads: bool
    repeated_heads: int
    """How many names head two lines in a row, which is a choice written with no bar."""
    stacked_bodies: int
    """How many names stand alone above several lines, which is one too."""
    is_working: bool
    """The lines look like the steps of a derivation, LR items, or FIRST and FOLLOW sets."""

    @property
    def is_code(self) -> bool:
        return self.arrow in ":=" and all(map(is_foreign, self.bodies.values()))

    @property
    def symbol_share(self) -> float:
        """How many words of the bodies are plainly symbols, unlike those of prose or code."""
        known = {word for name in self.bodies for word in name.split()}
        symbols, others = count_symbols(" ".join(self.bodies.values()), known)
        return symbols / max(1, symbols + others)

    @property
    def foreign_bodies(self) -> int:
        """How many bodies are code or prose. After a real arrow, `id = expr` is neither."""
        return sum(
            is_foreign(body)
            and (
                self.arrow != "→"
                or is_sentence(body)
                or self.bodies.keys().isdisjoint(names_in(body))
            )
            for body in self.bodies.values()
        )


def sketch(lines: Iterable[str]) -> Sketch:
    bare = (_ACTION.sub("{}", without_remark(line)) for line in lines if not COMMENT.match(line))
    kept = _joined_heads(list(bare))
    heads = [HEAD.match(line) for line in kept]
    arrows = Counter(arrow_of(head) for head in heads if head)
    arrow = "::=" if "::=" in arrows else max(arrows, key=arrows.__getitem__, default="")
    heads = [head if head and arrow_of(head) == arrow else None for head in heads]
    parts: dict[str, list[str]] = {}
    name, margin, in_rules = "", 0, 0
    for line, head in zip(kept, heads, strict=True):
        indent = len(line) - len(line.lstrip())
        if head:
            name, margin = name_of(head), indent
            parts.setdefault(name, []).append(line[head.end() :])
        elif name and (indent > margin or line.lstrip()[:1] in "|;"):
            parts[name].append(_REPEATED_ARROW.sub("|", line))
        else:
            continue
        in_rules += 1
    bodies = {name: " ".join(" ".join(body).split()) for name, body in parts.items()}
    text = " ".join(STRING.sub(" ", body) for body in bodies.values())
    uses = set(names_in(text))
    # `aSb` uses `S`, and `if stmt` may be one name.
    uses |= {n for n in bodies if (is_letter(n) or " " in n) and n in text}
    if bodies and all(map(is_letter, bodies)):
        uses |= set(re.findall(r"[A-Z]'*", text))
    has_angle_heads = any(head and head["angle"] for head in heads)
    names = [name_of(head) for head in heads if head]
    # With one symbol a line, they are the edges of a graph.
    has_sequences = any(len(part.split()) > 1 for body in parts.values() for part in body)
    repeated = {one for one, following in pairwise(names) if one == following and has_sequences}
    share = in_rules / max(1, len(kept))
    stacked = sum(len(body) > 2 and not body[0].strip() for body in parts.values())
    firsts = [head.string[head.end() :] for head in heads if head and arrow != "::="][:_SAMPLE]
    steps = len(names) == 1 and sum(map(bool, map(_REPEATED_ARROW.match, kept))) > 1
    counts = len(repeated), stacked, steps or _is_working(firsts)
    return Sketch(bodies, arrow, frozenset(uses), share, has_angle_heads, *counts)


def _is_working(bodies: list[str]) -> bool:
    bare = [STRING.sub('""', body).strip() for body in bodies]
    chains, items, sets = (sum(map(bool, map(one.match, bare))) for one in (_CHAIN, _ITEM, _SET))
    return 4 * chains > len(bare) or 2 * sets > len(bare) or items == len(bare) > 0


def _joined_heads(lines: list[str]) -> list[str]:
    """The lines, with a name that stands alone joined to the arrow below it."""
    joined: list[str] = []
    for line in lines:
        is_arrow = re.match(r"\s*+(?:::=|[:=→]|->)", line)
        if is_arrow and joined and re.fullmatch(r"\s*+(?:[\w-]++|<[^<>]++>)\s*+", joined[-1]):
            joined[-1] += line
        else:
            joined.append(line)
    return joined


def is_letter(name: str) -> bool:
    """Whether a name is a textbook's capital, as `S`, `E'` and `A_1` are."""
    return bool(re.fullmatch(r"[A-Z](?:_?\d+)?'*", name))


def is_sentence(line: str) -> bool:
    return "|" not in line and bool(_SENTENCE.search(_NAME.sub(r"\2", STRING.sub("''", line))))


def is_foreign(body: str) -> bool:
    """Whether what follows an arrow is a program's code or a sentence."""
    body = STRING.sub('""', body)
    return bool(_CODE.search(body)) or is_sentence(_TYPE.sub("", body))


def is_plainly_rules(found: Sketch, is_doubted: bool) -> bool:
    """Whether a sketch is a grammar. One tagged as another language `is_doubted`."""
    if found.share < (0.75 if is_doubted else 0.3 if found.arrow == "::=" else 0.5):
        return False
    if found.arrow == "::=":
        return True
    bodies = [STRING.sub('""', body) for body in found.bodies.values()]
    if 3 * found.foreign_bodies > len(bodies):
        return False
    links = len(found.uses & found.bodies.keys())
    has_bar = any(re.search(r"(?<!\|)\|(?![|>])\s*\S", body) for body in bodies)
    # A program may well assign to one name twice.
    has_bar |= links > 0 and found.repeated_heads > (0 if found.arrow == "→" else 2)
    has_bar |= found.stacked_bodies > 1 and found.symbol_share > 0.5 and found.share > 0.8
    if found.has_angle_heads:
        if found.arrow in (":", "="):
            return has_bar or (links > 0 and len(bodies) > 1)
        return has_bar or links > 0 or any("<" in body for body in bodies)
    if found.arrow == "→":
        if any(re.search(ARROW, body) for body in bodies) and not has_bar:
            return False
        if all(map(is_letter, found.bodies)):
            # `A -> B` and `B -> C` alone are more likely a graph.
            has_words = any(re.search(r"[a-z]{2} [a-z]{2,} [a-z]{2}", body) for body in bodies)
            return has_bar or (links > 0 and not all(map(is_letter, bodies)) and not has_words)
        return links > 0 and (has_bar or any(map(_BESIDE_STRING.search, bodies)))
    signs = has_bar + any(map(_BESIDE_STRING.search, bodies))
    is_recursive = links > 0 and has_bar and found.symbol_share > 0.1 and found.share == 1
    if len(bodies) == 1:
        return is_recursive and found.arrow != "=" and not is_doubted
    is_linked = 2 * links >= len(bodies) - 1
    return is_linked and signs > is_doubted and found.symbol_share > 0.25
