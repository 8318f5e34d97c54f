"""The names of a shapefile's features, from its dBASE table."""

import io
import re
from collections.abc import Iterator, Sequence

import shapefile

from layout_studio.files.importers.maps.bundles import Bundle
from layout_studio.files.importers.maps.records import likely_name

_LANGUAGE_BYTE = 29
_CODE_PAGES = {
    0x01: 437,
    0x02: 850,
    0x13: 932,
    0x26: 866,
    0x4D: 936,
    0x4E: 949,
    0x4F: 950,
    0x64: 852,
    0x65: 866,
    0x7A: 936,
    0x7B: 932,
    0xC8: 1250,
    0xC9: 1251,
    0xCA: 1254,
    0xCB: 1253,
}
_BYTE_FOR_BYTE = "latin-1"


def names_in(bundle: Bundle, count: int) -> tuple[Sequence[str | None], list[str]]:
    """A name for each of `count` shapes, or None for a deleted one, and notes for the user."""
    unnamed = [""] * count
    if ".dbf" not in bundle.parts:
        return unnamed, [f"{bundle.layer}.dbf is missing, so the features are only numbered."]
    try:
        with shapefile.Reader(
            dbf=io.BytesIO(bundle.parts[".dbf"]), encoding=_BYTE_FOR_BYTE
        ) as table:
            if len(table) != count:
                return unnamed, [f"{bundle.layer}.dbf does not match the shapes, and was left out."]
            records = [table.record(index) for index in range(count)]
    except Exception:  # pyshp lets many kinds of error out of a damaged file.
        return unnamed, [f"{bundle.layer}.dbf is damaged, so the features are only numbered."]
    rows = [None if record is None else record.as_dict() for record in records]
    texts = [cell for row in rows if row for cell in (*row, *row.values()) if isinstance(cell, str)]
    encoding = _encoding_of(bundle, [text for text in set(texts) if not text.isascii()])
    names = [None if row is None else _name(row, encoding or "cp1252") for row in rows]
    if encoding or all(name.isascii() for name in names if name):
        return names, []
    return names, [
        f"The names in {bundle.layer}.dbf were read as Western European. If they look wrong, "
        f"put the code page, such as 1250, in {bundle.layer}.cpg."
    ]


def _name(row: dict[str, object], encoding: str) -> str:
    def decoded(text: str) -> str:
        return text.encode(_BYTE_FOR_BYTE).decode(encoding, errors="ignore")

    return likely_name(
        {decoded(key): decoded(v) if isinstance(v, str) else v for key, v in row.items()}
    )


def _encoding_of(bundle: Bundle, texts: Sequence[str]) -> str | None:
    """The first likely encoding that fits the texts."""
    raw = [text.encode(_BYTE_FOR_BYTE) for text in texts]
    for encoding in _likely_encodings(bundle):
        try:
            b"a".decode(encoding)
        except (LookupError, ValueError):
            continue
        if all(_fits(text, encoding) for text in raw):
            return encoding
    return None


def _likely_encodings(bundle: Bundle) -> Iterator[str]:
    declared = bundle.parts.get(".cpg", b"").decode("ascii", errors="ignore").strip()
    if part := re.search(r"8859\D?(\d+)", declared):
        yield f"iso8859-{part[1]}"
    elif number := re.search(r"\d{3,5}", declared):
        yield f"cp{number[0]}"
    yield declared
    yield "utf-8"
    if page := _CODE_PAGES.get(bundle.parts[".dbf"][_LANGUAGE_BYTE]):
        yield f"cp{page}"


def _fits(text: bytes, encoding: str) -> bool:
    try:
        text.decode(encoding)
    except UnicodeDecodeError as error:
        # A field's width may cut its last letter in two, but "Café" is no such UTF-8.
        return error.end == len(text) and not text[: error.start].isascii()
    return True
