"""CSV: one of a kind's tables; by default the first, its list of positions."""

import csv
import io

from layout_studio.core.errors import InputError
from layout_studio.files.exporters.plain_text import inert_in_spreadsheets
from layout_studio.files.exporters.plan import Plan


def encode(plan: Plan) -> bytes:
    titled = {table.title.casefold(): table for table in plan.tables}
    if (table := titled.get((plan.table or plan.tables[0].title).casefold())) is None:
        raise InputError(f'There is no table "{plan.table}". Use one of: {", ".join(titled)}.')
    text = io.StringIO()
    csv.writer(text).writerows(
        [inert_in_spreadsheets(cell) if isinstance(cell, str) else f"{cell:.15g}" for cell in row]
        for row in (table.headers, *table.rows)
    )
    return text.getvalue().encode("utf-8-sig")  # Excel reads UTF-8 only after the mark.
