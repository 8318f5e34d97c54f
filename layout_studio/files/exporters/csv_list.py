"""CSV: one of a kind's tables; by default the first, its list of positions."""

import csv
import io

from layout_studio.core.errors import InputError
from layout_studio.files.exporters.content import ExportContent
from layout_studio.files.exporters.plain_text import inert_in_spreadsheets


def encode(content: ExportContent) -> bytes:
    titled = {table.title.casefold(): table for table in content.tables}
    if (table := titled.get((content.table or content.tables[0].title).casefold())) is None:
        raise InputError(f'There is no table "{content.table}". Use one of: {", ".join(titled)}.')
    text = io.StringIO()
    csv.writer(text).writerows(
        [inert_in_spreadsheets(cell) if isinstance(cell, str) else f"{cell:.15g}" for cell in row]
        for row in (table.headers, *table.rows)
    )
    return text.getvalue().encode("utf-8-sig")  # Excel reads UTF-8 only after the mark.
