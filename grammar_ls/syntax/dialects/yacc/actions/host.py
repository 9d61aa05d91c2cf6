"""What a yacc file says about the code in its actions: the language, and the types of values."""

import re
from collections.abc import Iterable
from enum import Enum, auto
from functools import cached_property

from grammar_ls.syntax.dialects.shared.code import HostLanguage, code_end, prologue_end
from grammar_ls.syntax.dialects.yacc.actions.c_code import Code, outermost, tokens_of
from grammar_ls.syntax.dialects.yacc.actions.side_effects import Definitions, SideEffect
from grammar_ls.syntax.dialects.yacc.flavors import Flavor
from grammar_ls.syntax.dialects.yacc.reader import YaccTree
from grammar_ls.syntax.expressions import Annotation, Expression, Literal, Name
from grammar_ls.syntax.tree import SyntaxTree

_FLAVORS = {
    Flavor.JISON: "JavaScript",
    Flavor.GRMTOOLS: "Rust",
    Flavor.MENHIR: "OCaml",
    Flavor.GOYACC: "Go",
}
_OTHER_LANGUAGES = {
    "Java": r'%language\s*"java"|%skeleton\s*"\w+\.java"|import\s+java|package\s+[\w.]+;',
    "D": r'%language\s*"d"|%skeleton\s*"\w+\.d"',
    "C#": r"%namespace\b|%?using\s+System\b",
    "PHP": r"<\?php|%semval",
    "Perl": r"use\s+(?:strict|warnings)\b|my\s+[$@%]|sub\s+\w+\s*\{",
    "Ruby": r"----\s*(?:header|inner|footer)",
}
_CPP_SKELETON = re.compile(r'^[ \t]*%(?:language\s*"c\+\+"|skeleton\s*"\w+\.cc")', re.M | re.I)
_CPP_CODE = re.compile(r"\w::\w|\bnullptr\b|= *new \w|\busing namespace\b|#include *<[a-z_]+>")
_VALUE_TYPE = re.compile(r'^[ \t]*%define\s+api\.value\.type\s+(?:\{([^{}]*)\}|"?([\w-]+))', re.M)
_BLOCK = re.compile(r"^[ \t]*(?:(%\{)|%(code|union)\b[\w\s]*(?=\{))", re.MULTILINE)
_MEMBER = re.compile(r"(?P<type>(?:[\w:<>,* ]*[\w>])?)(?P<stars>[* ]+)(?P<name>\w+)")
_HEAD_NAME = re.compile(r"\[\s*([\w.-]+)\s*\]")


class Values(Enum):
    """How the parser's stack holds semantic values."""

    PLAIN = auto()
    """All have one type, and no tag."""
    MEMBERS = auto()
    """A tag names a member of `YYSTYPE`, as with `%union`."""
    TYPES = auto()
    """A tag is a type: `api.value.type union`."""
    VARIANT = auto()
    """A tag is a C++ type, and `$$` starts out default-constructed."""


def host_of(tree: SyntaxTree) -> Host | None:
    """None for a file in a notation other than yacc's."""
    return Host(tree) if isinstance(tree, YaccTree) else None


class Host:
    def __init__(self, tree: YaccTree) -> None:
        self.tree = tree
        self.text = tree.text
        self._effects: dict[str, SideEffect] = {}

    def _has(self, pattern: str) -> bool:
        return bool(re.search(rf"^[ \t]*(?:%\{{\s*)?(?:{pattern})", self.text, re.M | re.I))

    @cached_property
    def other_language(self) -> str | None:
        """The language of the actions, unless it is C or C++."""
        found = (name for name, sign in _OTHER_LANGUAGES.items() if self._has(sign))
        return _FLAVORS.get(self.tree.flavor) or next(found, None)

    @cached_property
    def has_cpp_skeleton(self) -> bool:
        return bool(_CPP_SKELETON.search(self.text))

    @cached_property
    def is_cpp(self) -> bool:
        """Many files for the C skeleton are compiled as C++."""
        return self.has_cpp_skeleton or bool(_CPP_CODE.search(self.text))

    @cached_property
    def is_glr(self) -> bool:
        return self._has(r'%glr[-_]parser|%skeleton\s*"glr')

    @cached_property
    def moves_values(self) -> bool:
        return self._has(r"%define\s+api\.value\.automove(?!\s+false)")

    @cached_property
    def has_own_locations(self) -> bool:
        """Whether the file may have a `YYLLOC_DEFAULT` of its own."""
        own_type = r"#\s*define\s+YYLTYPE\b|%define\s+api\.location\.type"
        return self._has(r"#\s*define\s+YYLLOC_DEFAULT") or (
            not self.has_cpp_skeleton and self._has(own_type)
        )

    @cached_property
    def actions(self) -> list[Annotation]:
        items = (i for rule in self.tree.rules for one in rule.body.alternatives for i in one.items)
        return [item for item in items if isinstance(item, Annotation) and "{" in item.spelling]

    @cached_property
    def has_values(self) -> bool:
        """Whether it has semantic values in C or C++, which matter even to a plain rule."""
        declared = self.tree.declared
        return (
            bool(self.actions or declared.tags or declared.destructors) and not self.other_language
        )

    @cached_property
    def sigils(self) -> set[str]:
        """Which of `$` and `@` the actions have."""
        return {sigil for sigil in "$@" if any(sigil in one.spelling for one in self.actions)}

    @cached_property
    def recovers(self) -> bool:
        """Whether a rule has the token `error`."""
        error = Name("error")
        return any(
            error in one.items for rule in self.tree.rules for one in rule.shape.alternatives
        )

    def effect_of(self, action: str) -> SideEffect:
        if action not in self._effects:
            self._effects[action] = self.definitions.effect(
                tokens_of(action.partition("{")[2][:-1])
            )
        return self._effects[action]

    @staticmethod
    def canonical(action: str) -> str:
        """The same text for actions that differ only in white space."""
        return " ".join(filter(None, (t.gap.strip() + t.text for t in tokens_of(action))))

    @staticmethod
    def names_symbols(items: Iterable[Expression]) -> bool:
        """Whether an action among the items may call a symbol by its name."""
        codes = (item.spelling for item in items if isinstance(item, Annotation))
        return any(re.search(r"[$@#](?:<[^>]*>)?[A-Za-z_\[]", code) for code in codes)

    @cached_property
    def _blocks(self) -> list[tuple[str, str]]:
        """The directive and the code of each `%{`, `%code` and `%union`, and then the epilogue."""
        text, blocks = self.text, []
        for match in _BLOCK.finditer(text):
            if match[1] and (end := prologue_end(text, match.end(), HostLanguage.C)):
                blocks.append(("code", text[match.end() : end - 2]))
            elif match[2] and (end := code_end(text, match.end(), HostLanguage.C)):
                blocks.append((match[2], text[match.end() + 1 : end - 1]))
        return [*blocks, ("code", text[self.tree.rules[-1].span[1] :].partition("%%")[2])]

    @cached_property
    def definitions(self) -> Definitions:
        blocks = [code for directive, code in self._blocks if directive == "code"]
        return Definitions(blocks, [action.spelling for action in self.actions])

    @cached_property
    def outer_words(self) -> frozenset[str]:
        """The words outside the rules, among them the names of tokens, macros and globals."""
        rules = self.tree.rules
        outside = f"{self.text[: rules[0].span[0]]} {self.text[rules[-1].span[1] :]}"
        return frozenset(re.findall(r"\w+", outside))

    @cached_property
    def values(self) -> Values:
        found = _VALUE_TYPE.search(self.text)
        if found and found[2] in ("union", "variant"):
            return Values.TYPES if found[2] == "union" else Values.VARIANT
        has_union = any(directive == "union" for directive, _ in self._blocks)
        return Values.MEMBERS if has_union or self.tree.declared.tags else Values.PLAIN

    @property
    def stack_type(self) -> str:
        return "semantic_type" if self.has_cpp_skeleton and not self.is_glr else "YYSTYPE"

    @property
    def location_type(self) -> str:
        return "location_type" if self.has_cpp_skeleton and not self.is_glr else "YYLTYPE"

    def tag_of(self, symbol: Name | Literal) -> str:
        tags, key = self.tree.declared.tags, getattr(symbol, "name", symbol.spelling)
        return tags.get(key) or tags.get(self.tree.aliases.get(key, ""), "")

    def type_of(self, tag: str) -> str | None:
        """The type for a variable that holds a value with this tag, if it can be told."""
        if self.values in (Values.TYPES, Values.VARIANT):
            return tag or None
        return self._members.get(tag) if tag else self._plain_type

    @cached_property
    def _plain_type(self) -> str:
        if (found := _VALUE_TYPE.search(self.text)) and found[1]:
            return " ".join(found[1].split())
        macros = self.definitions.macros.get("YYSTYPE", [])
        if len(macros) == 1 and re.fullmatch(r"[\w ]+\**", named := _spelled(macros[0].body)):
            return named
        may_be_defined = "STYPE" in self.text or self._has(r'#\s*include\s*"')
        return self.stack_type if may_be_defined or self.values is Values.MEMBERS else "int"

    @cached_property
    def _members(self) -> dict[str, str]:
        """The types of the union's members, but for arrays, bit fields and the like."""
        members = {}
        for code in (tokens_of(text) for kind, text in self._blocks if kind == "union"):
            if any(token.text == "#" for token in code):
                continue
            start, base = 0, ""
            for index in outermost(code):
                part = _spelled(code[start:index]) if code[index].text in (",", ";") else None
                if part is None or part.count("<") > part.count(">"):
                    continue
                if found := _MEMBER.fullmatch(f" {part}"):
                    base = found["type"].strip() or base
                    if base:
                        members[found["name"]] = f"{base} {found['stars'].replace(' ', '')}".strip()
                start, base = index + 1, base if code[index].text == "," else ""
        return members

    def has_destructor(self, spelling: str, tag: str) -> bool:
        names = {spelling, self.tree.aliases.get(spelling), f"<{tag}>", "<*>" if tag else "<>"}
        return bool(self.tree.declared.destructors & names)

    def head_names(self, rule: str) -> list[str]:
        """For each definition, what its actions may call the result: `sum` in `expr[sum]:`."""
        heads = (
            self.text[one.name_span[1] : one.arrow_span[0]]
            for one in self.tree.definitions.get(rule, ())
        )
        return [found[1] if (found := _HEAD_NAME.search(head)) else rule for head in heads]


def _spelled(code: Code) -> str:
    """On one line, and without comments."""
    return "".join(" " * bool(token.gap) + token.text for token in code).strip()
