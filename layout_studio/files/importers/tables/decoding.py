"""Text from bytes whose encoding nobody states."""

import codecs
import io
import re

from layout_studio.files.importers.tables.headers import is_known_header

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # It starts like the mark of UTF-16.
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_CODE_PAGES = ["gb18030", "cp932", "cp949", "big5", "cp1251", "cp1253", "cp1250", "cp1252"]
_WESTERN_PAGES = "cp1252", "cp850", "mac_roman"  # Excel offers CSV for Windows, MS-DOS and Mac.
_BYTES_SAMPLED = 200_000


def decoded(data: bytes) -> tuple[str, str | None]:
    """The text, and its encoding if that is only a guess."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding, "replace"), None
    even, odd = data[::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) / 8:
        return data.decode("utf-16-be" if even > odd else "utf-16-le", "replace"), None
    if _decodes(data, "utf-8"):
        return data.decode(), None
    encoding = _code_page(data)
    return data.decode(encoding, "replace"), encoding


def _code_page(data: bytes) -> str:
    """A table has too few words for statistics, so the commonest cases are tried first."""
    sample = _sample(data)
    as_utf8 = sample.decode(errors="replace")
    if len(re.findall(r"[^\x00-\x7f\ufffd]", as_utf8)) > 3 * as_utf8.count("\ufffd"):
        return "utf-8"  # With a stray byte
    western = max(_WESTERN_PAGES, key=lambda page: _headers_in(sample[:2000], page))
    if _looks_western(sample) and _decodes(data, western):
        return western
    if _decodes(data, "gb2312"):
        return "gbk"
    from charset_normalizer import from_bytes

    words = b" ".join(word for word in re.split(rb"[\s,;]+", sample) if not word.isascii())
    best = from_bytes(words, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def _sample(data: bytes) -> bytes:
    """The first lines that tell anything, however far down they stand."""
    telling = (line for line in io.BytesIO(data) if not line.isascii())
    sample = bytearray()
    while len(sample) < _BYTES_SAMPLED and (line := next(telling, None)):
        sample += line
    return bytes(sample[:_BYTES_SAMPLED])


def _headers_in(data: bytes, encoding: str) -> int:
    cells = re.split(r"[,;\t\r\n]", data.decode(encoding, "replace"))
    return sum(map(is_known_header, cells))


def _looks_western(data: bytes) -> bool:
    """Accents come singly, or in pairs within a word. Other scripts come in longer runs."""
    beyond_ascii = len(re.findall(rb"[\x80-\xff]", data))
    runs = re.findall(rb"[\x80-\xff]{3,}|(?<![A-Za-z])[\x80-\xff]{2}(?![A-Za-z])", data)
    return sum(map(len, runs)) < beyond_ascii / 3


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
