"""Bytes to text, and back again in the same encoding."""

import codecs
import re
from dataclasses import dataclass

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_CONTROL_BYTE = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_HIGH_BYTES = re.compile(rb"[\x80-\xff]+")
_ACCENTED_WORD = re.compile(rb"[A-Za-z][\xc0-\xff]{2}[a-z]")
_SAMPLE = 65_536
_LEAST_TO_DETECT = 24
"""With fewer bytes outside ASCII, charset-normalizer's answer is close to chance."""
_DETECTABLE = [
    "cp1250",
    "cp1251",
    "cp1252",
    "cp1253",
    "koi8_r",
    "cp932",
    "cp949",
    "cp950",
    "gb18030",
]


class DecodingError(ValueError):
    """The bytes are not text."""


class EncodingError(ValueError):
    """The new text has a character that the file's encoding lacks."""


@dataclass(frozen=True)
class Decoded:
    text: str
    """Without the byte-order mark, and with its line ends as they were."""
    encoding: str = "utf-8"
    mark: bytes = b""
    is_damaged: bool = False
    """Some bytes were no text, and stand as U+FFFD."""

    def encode(self, new_text: str) -> bytes:
        if self.is_damaged:
            raise EncodingError(
                "the file has bytes that are not valid UTF-8, and saving would lose them"
            )
        try:
            return self.mark + new_text.encode(self.encoding)
        except UnicodeEncodeError as error:
            raise EncodingError(
                f"the new text needs {new_text[error.start]!r}, which the file's encoding"
                f" ({self.encoding}) does not have; save the file as UTF-8 first"
            ) from None


def decode(data: bytes) -> Decoded:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            try:
                return Decoded(data[len(mark) :].decode(encoding), encoding, mark)
            except UnicodeDecodeError as error:
                raise DecodingError(
                    f"the file starts with the byte-order mark of {encoding.upper()},"
                    f" but byte {len(mark) + error.start} is not valid in that encoding"
                ) from None
    sample = data[:_SAMPLE]
    if len(_CONTROL_BYTE.findall(sample)) > max(2, len(sample) // 100):
        return _wide_text(data)
    return _exactly(data, "utf-8") or _damaged_utf8(data) or _legacy_text(data)


def _exactly(data: bytes, encoding: str) -> Decoded | None:
    """The text, if saving it would give the same bytes back."""
    try:
        text = data.decode(encoding)
        return Decoded(text, encoding) if text.encode(encoding) == data else None
    except UnicodeError:
        return None


def _damaged_utf8(data: bytes) -> Decoded | None:
    """Text in another encoding is seldom valid UTF-8 for more than a character or two."""
    text = data.decode("utf-8", "replace")
    invalid = text.count("\ufffd")
    valid = len(text) - len(text.encode("ascii", "ignore")) - invalid
    return Decoded(text, is_damaged=True) if valid >= 3 * invalid else None


def _wide_text(data: bytes) -> Decoded:
    """UTF-16 or UTF-32 with no mark: a grammar is mostly ASCII, so few other readings are."""
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        if found := _exactly(data, encoding):
            plain = found.text[:_SAMPLE].encode("ascii", "ignore")
            if 2 * len(plain) > len(found.text[:_SAMPLE]) and not _CONTROL_BYTE.search(plain):
                return found
    raise DecodingError("this is a binary file, not text")


def _legacy_text(data: bytes) -> Decoded:
    sample = data[:_SAMPLE]
    runs = _HIGH_BYTES.findall(sample)
    high_bytes = sum(map(len, runs))
    chinese = _exactly(data, "gbk") or _exactly(data, "gb18030")
    is_accented = len(_ACCENTED_WORD.findall(sample)) >= len(runs)  # "größer" is valid GBK too.
    if chinese and not is_accented and _is_common_chinese(chinese.text[:_SAMPLE]):
        return chinese
    western = _exactly(data, "cp1252")
    if western and (high_bytes < _LEAST_TO_DETECT or high_bytes < 1.5 * len(runs)):
        return western
    return _detected(data) or chinese or western or Decoded(data.decode("latin-1"), "latin-1")


def _is_common_chinese(text: str) -> bool:
    """Nearly all outside ASCII is in the everyday part of GB 2312, which chance does not give."""
    codes = [character.encode("gb2312", "replace") for character in text if character > "\x7f"]
    common = sum(b"\xa1" <= code < b"\xaa" or b"\xb0" <= code < b"\xd8" for code in codes)
    return common >= 0.9 * len(codes)


def _detected(data: bytes) -> Decoded | None:
    from charset_normalizer import from_bytes  # Slow to import, and seldom needed.

    best = from_bytes(data, cp_isolation=_DETECTABLE).best()
    return _exactly(data, best.encoding) if best else None
