import codecs

import pytest

from grammar_ls.syntax.encoding import DecodingError, EncodingError, decode

CHINESE = "# 语句的文法\r\nS → a S | ε\r\n"
CASES = [
    (CHINESE, "utf-8", b""),
    (CHINESE, "utf-8", codecs.BOM_UTF8),
    (CHINESE, "utf-16-le", codecs.BOM_UTF16_LE),
    (CHINESE, "utf-16-be", codecs.BOM_UTF16_BE),
    (CHINESE, "utf-32-le", codecs.BOM_UTF32_LE),
    (CHINESE, "utf-32-be", codecs.BOM_UTF32_BE),
    (CHINESE, "utf-16-le", b""),
    (CHINESE, "gbk", b""),
    ("S->aS|ε", "gbk", b""),
    ("S→aS|b", "gbk", b""),
    ("＜句＞ ::= if＜条件＞｜＜空＞", "gbk", b""),
    ("(* Größe *) a = b;", "cp1252", b""),
    ("(* déjà vu, être *) a = “x” … “z”;", "cp1252", b""),
    ("(* definição, ações *) a = b;", "cp1252", b""),
    ("# Грамматика простых выражений для первой лабораторной работы\nS -> a", "cp1251", b""),
]


@pytest.mark.parametrize(("text", "encoding", "mark"), CASES)
def test_text_comes_out_and_goes_back_the_same_way(text, encoding, mark):
    decoded = decode(mark + text.encode(encoding))
    assert decoded.text == text
    assert decoded.encode(text + "x") == mark + (text + "x").encode(encoding)


def test_text_that_does_not_fit_is_refused():
    with pytest.raises(EncodingError, match=r"'ε'.*cp1252"):
        decode("# é".encode("cp1252")).encode("# é ε")


def test_binary_input_is_refused():
    with pytest.raises(DecodingError, match="binary"):
        decode(bytes(range(256)) * 4)


def test_a_mark_that_lies_is_refused():
    with pytest.raises(DecodingError, match="byte 4"):
        decode(codecs.BOM_UTF8 + b"a\xff")


def test_a_stray_byte_spoils_neither_the_text_nor_the_file():
    decoded = decode("S → é S | ε # ".encode() + b"\xff")
    assert decoded.text == "S → é S | ε # \ufffd"
    with pytest.raises(EncodingError, match="not valid UTF-8"):
        decoded.encode(decoded.text)
