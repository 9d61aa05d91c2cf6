"""What a name suggests, in the languages in which courses are often taught."""

import re
from functools import lru_cache

_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\d_A-Z]+")
_EXCEPTION = re.compile(r"(?i)(?<=\w)[ _-](except|excluding|without|but)[ _-].*")

_DIGIT = r"digit\w*|dígitos?|dig|cifr[ae]|chiffres?|ziffer|циф(р\w?)?|数字|bit"
_LETTER = (
    r"letters?|letras?|lettres?|lettera|litera|buchstabe|бук\w*|літера|字母|alpha\w*|alnum|hex"
    r"|chars?|characters?|car[aá]ct[eè]re?s?|zeichen|символ|字符|(lower|upper)(case)?|underscore"
)
_NUMBER = (
    r"num|numbers?|numeral|numeric|n[uú]mero|nombre|zahl|число|\w*整数|\w*常数|int|integer|entero"
    r"|inteiro|entier|целое|nat|natural|float|floating|real|double|decimal|octal|hexadecimal"
)
_NAME = (
    r"id|ident|ident?if\w+|identi?fier|bezeichner|идентификатор|ідентифікатор|标识符|name|varname"
    r"|word|symbol|variable"
)
_OF_A_NAME = r"(x?id|ident|identifier|name) (start|part|extend|continue)"
_TEXT = r"str|string|cadena|cadeia|cha[iî]ne|строка|字符串|text|regexp?"
_MARK = (
    r"bool|boole[ae]no?|[iuf]\d+|byte|eof|eol|newline|nl|indent|dedent|keyword|kw|key|operator|op"
)
_SUFFIX = r"lit|literal|const|constant|val|value|token|tok"
_SPACE = (
    r"ws|wsp|(white)?spaces?|blanks?|comments?|coment[aá]rios?|commentaires?|kommentar|коммент\w+|注释"
    r"|空白|trivia"
)
_RULE = (
    r"exprs?|expressions?|stmts?|statements?|blocks?|terms?|factors?|decls?|declarations?|lists?"
    r"|definitions?|conditions?|types?|patterns?|params?|parameters?|args?|arguments?|body|call"
    r"|assignment|loop"
)
_KEYWORD = (
    r"if|then|else|elif|elsif|fi|while|do|od|for|to|in|of|repeat|until|begin|end|return|break"
    r"|continue|case|switch|default|try|catch|finally|throw|yield|await|with|let|var|const|new"
    r"|and|or|not|true|false|null|nil|void|print|read|write|import|class|struct"
    r"|as|is|this|self|super|static|public|private|async|delete|none|goto|enum|extends|def|func"
)


def suggests_digit(name: str) -> bool:
    return _is_about(_DIGIT, name)


def suggests_character(name: str) -> bool:
    if re.fullmatch(_OF_A_NAME, " ".join(words_of(name))):
        return True
    return _is_about(f"{_DIGIT}|{_LETTER}", name) and not _has_suffix(name)


def suggests_word(name: str) -> bool:
    """Whether the name is that of a token with many spellings, such as a number."""
    return _is_about(f"{_NUMBER}|{_NAME}|{_TEXT}|{_LETTER}", name)


def suggests_token(name: str) -> bool:
    """Whether the name is that of anything that a scanner gives."""
    return suggests_word(name) or _is_about(f"{_DIGIT}|{_MARK}|literal|constant", name)


def suggests_keyword(name: str) -> bool:
    return bool(re.fullmatch(_KEYWORD, name))


def suggests_rule(name: str) -> bool:
    """Whether the name is that of a piece of syntax, such as a statement."""
    return _is_about(_RULE, name)


def suggests_space(name: str) -> bool:
    """Whether the name is that of white space or of a comment."""
    return _is_about(_SPACE, name)


def _is_about(pattern: str, name: str) -> bool:
    """Whether the main word fits: `number` does in `hex_number_literal`, not in `number_list`."""
    name = _EXCEPTION.sub("", name)
    words = words_of(name)
    main = words[-2] if _has_suffix(name) else "".join(words[-1:])
    return bool(re.fullmatch(pattern, main))


def _has_suffix(name: str) -> bool:
    words = words_of(name)
    return len(words) > 1 and bool(re.fullmatch(_SUFFIX, words[-1]))


@lru_cache(maxsize=4096)
def words_of(name: str) -> tuple[str, ...]:
    """`ifStmt`, `IF_STMT` and `if-stmt` are all `if` and `stmt`."""
    return tuple(word.lower() for word in _WORD.findall(name))
