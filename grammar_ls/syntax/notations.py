"""The table of notations: one row of traits for each.

Code outside `syntax/` and `conversion/` never asks which notation a file is in. It asks
`tree.traits` for the trait that it depends on, so a new notation needs no change there.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum, StrEnum, auto

from grammar_ls.syntax.style import Style


class Notation(StrEnum):
    TEXTBOOK = "textbook"
    BNF = "bnf"
    ISO = "iso"
    WIRTH = "wirth"
    W3C = "w3c"
    YACC = "yacc"
    ABNF = "abnf"
    GBNF = "gbnf"
    LARK = "lark"
    ANTLR = "antlr"
    PGEN = "pgen"
    FA = "fa"


class TokenRules(Enum):
    """Where a notation keeps the rules for tokens."""

    MARKED = auto()
    """Among the others, listed in the `grammar-ls:` comment."""
    NATIVE = auto()
    """The notation tells them by their capitals, and can skip tokens."""
    ELSEWHERE = auto()
    """In a scanner that is written apart from the grammar."""


@dataclass(frozen=True)
class Tool:
    """A parser generator whose demands on a grammar no parser class describes."""

    name: str
    refuses_left_recursion: bool = False
    allows_direct_left_recursion: bool = False
    """The exception to `refuses_left_recursion`. It holds for parser rules alone."""
    refuses_nullable_repetition: bool = False
    merges_common_prefixes: bool = False
    """Each rule becomes an automaton, so alternatives may begin alike."""


@dataclass(frozen=True, kw_only=True)
class Traits:
    """What holds for every file in one notation. The defaults are those of plain BNF."""

    title: str
    language_id: str
    """The editor's name for the language, which related notations share."""
    suffixes: tuple[str, ...]
    """File suffixes in lower case, the usual one first."""
    usual_style: Style
    """The spelling of a new file."""
    is_dialect: bool = False
    """It has a reader of its own in `dialects/`, and so one strict syntax for names and strings."""
    is_automaton: bool = False
    """A file holds states and moves. No grammar is written in this notation."""

    # What a grammar is checked for.
    default_targets: tuple[str, ...] = ("ll1", "lalr1")
    tool: Tool | None = None
    """What judges a file that names no target."""
    first_rule_starts: bool = False
    """The first rule is the start symbol, however little it reaches."""
    start_name: str = ""
    """The name that the start symbol must have."""
    can_start_elsewhere: bool = False
    """An option of the tool overrules `start_name`."""
    merges_equal_alternatives: bool = False
    """The tool spells out groups and options, and keeps one of the alternatives that are equal."""
    needs_productive_start: bool = False
    """The tool refuses a start symbol that derives no sentence."""
    spare_rules_are_usual: bool = False
    """Parsing can start at any rule, or unused rules are passed over."""
    order_sets_precedence: bool = False
    """In a left-recursive rule, earlier alternatives bind tighter."""

    # Terminals and sentences.
    strings_are_characters: bool = False
    describes_text: bool = False
    """With no lexical rules there is no scanner: `'if'` does not keep `iffy` from being a name."""
    may_spell_out_space: bool = False
    """Rules that match white space, with no lexical rules, make every character count."""
    has_scanner: bool = False
    """The input is cut into tokens first, so `"ab"` and `"a" "b"` match different texts."""
    has_sets: bool = False
    """Character classes can stand in any rule."""
    has_wildcard: bool = False
    """`Prose` in a parser rule stands for any token."""
    strings_ignore_case: bool = False
    """`"t"` is either case, and an exact character is written by its number, as `%x74`."""
    error_token: str = ""
    """The token for error recovery, which no sentence contains."""
    end_marks: tuple[str, ...] = ()
    """Signs that may close a sentence, and only mark its end."""
    usual_end_tokens: tuple[str, ...] = ()
    """Ordinary tokens that the scanner adds at the end, so that they need not be typed."""
    end_token_is_end_marker: bool = False
    """The parser sees `SyntaxTree.end_tokens` and the end marker as one symbol."""

    # Tokens and the scanner.
    token_rules: TokenRules = TokenRules.MARKED
    is_implicit_token: Callable[[str], bool] | None = str.isupper
    """Whether a name with no rule is a token. None where every name needs a definition."""
    has_lexer_grammars: bool = False
    """Each lexical rule but a fragment is a token, used or not, and `-> type(X)` makes another."""
    has_contextual_scanner: bool = False
    """The scanner tries only the tokens that may come next."""
    tokens_are_patterns: bool = False
    """Each token is one Python pattern, which takes its first match and not its longest."""
    named_strings_rank_as_literals: bool = False
    """A token whose rule is one string wins ties as that string would."""
    has_rex_tokens: bool = False
    """Rules after `<?TOKENS?>` are scanned as REx does: by context, with a token for the end."""

    # Names, declarations and code.
    names_ignore_case: bool = False
    tolerates_hyphens: bool = False
    """A name may hold `-`, although the writer makes no such name."""
    may_quote_token_names: bool = False
    """`'NUM'` may be a use of the token `NUM`."""
    has_declarations_section: bool = False
    """`%token`, `%left` and the like stand before a `%%` line."""
    code_reference: str = ""
    """A pattern for what precedes a symbol's name in an action. Empty where files hold no code."""
    has_exception_handlers: bool = False
    """`catch` and `finally` actions may follow a rule."""
    has_split_grammars: bool = False
    """The files of one folder share all their rule names."""
    imports_by_name: bool = False
    """`%import module.X -> Y` brings in one name, and what that needs comes as `module__Z`."""

    # Spelling.
    may_be_compact: bool = False
    """`aSb` may be three symbols."""
    always_has_epsilon: bool = False
    """`ε` is in place even in a file that leaves its empty alternatives blank."""

    @property
    def has_code(self) -> bool:
        return bool(self.code_reference)

    @property
    def capitals_make_tokens(self) -> bool:
        return self.token_rules is TokenRules.NATIVE

    @property
    def can_declare_tokens(self) -> bool:
        """Whether declaring it a token is a usual cure for a name with no rule."""
        return not (self.strings_are_characters or self.capitals_make_tokens)


_BRACKETS = Style(
    arrow="=",
    empty="",
    quote='"',
    group=("( ", " )"),
    option=("[ ", " ]"),
    star=("{ ", " }"),
    comment=("(*", "*)"),
)
_POSTFIX = Style(
    arrow=":",
    empty="",
    quote="'",
    has_escapes=True,
    group=("(", ")"),
    option=("", "?"),
    star=("", "*"),
    plus=("", "+"),
)

TRAITS = {
    Notation.TEXTBOOK: Traits(
        title="textbook notation",
        language_id="bnf",
        suffixes=(".bnf",),
        usual_style=Style(),
        first_rule_starts=True,
        end_marks=("$", "#"),
        may_be_compact=True,
        always_has_epsilon=True,
    ),
    Notation.BNF: Traits(
        title="BNF",
        language_id="bnf",
        suffixes=(".bnf", ".rbnf"),
        usual_style=Style(arrow="::=", empty='""', quote='"', name_brackets=("<", ">")),
        describes_text=True,
    ),
    Notation.ISO: Traits(
        title="ISO EBNF",
        language_id="ebnf",
        suffixes=(".ebnf", ".iso-ebnf", ".isoebnf"),
        usual_style=replace(_BRACKETS, separator=", ", terminator=";"),
        describes_text=True,
    ),
    Notation.WIRTH: Traits(
        title="Wirth's EBNF",
        language_id="ebnf",
        suffixes=(".ebnf", ".wsn"),
        usual_style=replace(_BRACKETS, terminator=" ."),
        describes_text=True,
        has_sets=True,
    ),
    Notation.W3C: Traits(
        title="W3C EBNF",
        language_id="ebnf",
        suffixes=(".ebnf",),
        usual_style=replace(_POSTFIX, arrow="::=", has_escapes=False, comment=("/*", "*/")),
        describes_text=True,
        may_spell_out_space=True,
        has_sets=True,
        has_rex_tokens=True,
    ),
    # Where the content of a file fits several dialects, the earlier row wins.
    Notation.GBNF: Traits(
        title="GBNF",
        language_id="gbnf",
        suffixes=(".gbnf",),
        usual_style=replace(_POSTFIX, arrow="::=", empty='""', quote='"'),
        is_dialect=True,
        default_targets=(),
        tool=Tool("llama.cpp", refuses_left_recursion=True, refuses_nullable_repetition=True),
        start_name="root",
        spare_rules_are_usual=True,
        strings_are_characters=True,
        has_sets=True,
        is_implicit_token=None,
    ),
    Notation.ABNF: Traits(
        title="ABNF",
        language_id="abnf",
        suffixes=(".abnf",),
        usual_style=Style(
            arrow="=",
            bar="/",
            empty='""',
            quote='"',
            group=("(", ")"),
            option=("[", "]"),
            star=("*", ""),
            plus=("1*", ""),
            comment=(";", ""),
        ),
        is_dialect=True,
        default_targets=(),
        spare_rules_are_usual=True,
        strings_are_characters=True,
        has_sets=True,
        strings_ignore_case=True,
        is_implicit_token=None,
        names_ignore_case=True,
    ),
    Notation.LARK: Traits(
        title="Lark",
        language_id="lark",
        suffixes=(".lark",),
        usual_style=replace(_POSTFIX, quote='"', comment=("//", "")),
        is_dialect=True,
        default_targets=(),
        start_name="start",
        can_start_elsewhere=True,
        merges_equal_alternatives=True,
        spare_rules_are_usual=True,
        has_sets=True,
        token_rules=TokenRules.NATIVE,
        is_implicit_token=None,
        has_contextual_scanner=True,
        tokens_are_patterns=True,
        named_strings_rank_as_literals=True,
        imports_by_name=True,
    ),
    Notation.YACC: Traits(
        title="yacc",
        language_id="yacc",
        suffixes=(".y", ".yy", ".ypp", ".yxx", ".y++", ".yacc", ".bison", ".jison", ".mly"),
        usual_style=Style(
            arrow=":",
            terminator=";",
            empty="%empty",
            quote="'",
            has_escapes=True,
            comment=("/*", "*/"),
        ),
        is_dialect=True,
        default_targets=("lalr1",),
        first_rule_starts=True,
        has_scanner=True,
        needs_productive_start=True,
        error_token="error",
        end_token_is_end_marker=True,
        token_rules=TokenRules.ELSEWHERE,
        tolerates_hyphens=True,
        may_quote_token_names=True,
        has_declarations_section=True,
        code_reference=r"[$@](?:<[^<>]*>)?",
    ),
    Notation.ANTLR: Traits(
        title="ANTLR",
        language_id="antlr",
        suffixes=(".g4",),
        usual_style=replace(_POSTFIX, terminator=";", comment=("//", "")),
        is_dialect=True,
        default_targets=(),
        tool=Tool(
            "ANTLR",
            refuses_left_recursion=True,
            allows_direct_left_recursion=True,
            refuses_nullable_repetition=True,
        ),
        spare_rules_are_usual=True,
        order_sets_precedence=True,
        has_scanner=True,
        has_wildcard=True,
        token_rules=TokenRules.NATIVE,
        is_implicit_token=lambda name: name[0].isupper(),
        has_lexer_grammars=True,
        code_reference=r"\$",
        has_exception_handlers=True,
        has_split_grammars=True,
    ),
    Notation.PGEN: Traits(
        title="pgen",
        language_id="pgen",
        suffixes=(".pgen",),
        usual_style=replace(_POSTFIX, option=("[", "]")),
        is_dialect=True,
        default_targets=("ll1",),
        tool=Tool("pgen", merges_common_prefixes=True),
        spare_rules_are_usual=True,
        has_scanner=True,
        usual_end_tokens=("ENDMARKER",),
        token_rules=TokenRules.ELSEWHERE,
    ),
    Notation.FA: Traits(
        title="finite automaton",
        language_id="fa",
        suffixes=(".fa",),
        usual_style=Style(),
        is_dialect=True,
        is_automaton=True,
        default_targets=(),
        first_rule_starts=True,
        is_implicit_token=None,
    ),
}

GRAMMAR_NOTATIONS = tuple(n for n, traits in TRAITS.items() if not traits.is_automaton)
"""What a grammar can be converted to."""
GRAMMAR_SUFFIXES = frozenset(suffix for traits in TRAITS.values() for suffix in traits.suffixes)
"""What makes a file in a folder a grammar."""
