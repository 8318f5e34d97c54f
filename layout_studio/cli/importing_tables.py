"""The import command's part for tables."""

import argparse

from layout_studio.cli.common import tell
from layout_studio.core.columns import KILOGRAMS
from layout_studio.core.errors import InputError
from layout_studio.files.importers.grid import Grids
from layout_studio.files.importers.tables.matching import best_match
from layout_studio.files.importers.tables.numbers import DECIMAL_MARKS
from layout_studio.files.importers.tables.reading import read_entries
from layout_studio.files.importers.tables.records import Notation
from layout_studio.files.importers.tables.summary import summary
from layout_studio.project import Project


def add_table_arguments(group: argparse._ArgumentGroup) -> None:
    group.add_argument("--sheet", metavar="NAME", help="the workbook's sheet to read")
    group.add_argument(
        "--column",
        metavar="FIELD=HEADER",
        action="append",
        default=[],
        help="a field's column, by header or letter; FIELD= leaves it out; repeatable",
    )
    group.add_argument("--mass-units", choices=list(KILOGRAMS), help="the true unit of mass")
    group.add_argument("--decimal", choices=list(DECIMAL_MARKS), help="the mark that settles 1,250")
    group.add_argument("--fold", action="store_true", help="make identical rows one quantity")


def with_table(
    project: Project, index: int, grids: Grids, options: argparse.Namespace
) -> tuple[Project, str]:
    problem, chosen = project.scenarios[index].problem, dict(map(_choice, options.column))
    match = best_match(grids, problem, options.role, options.sheet, tuple(chosen.values()))
    for name, header in chosen.items():
        match = match.with_column(name, match.table.column_called(header) if header else None)
    notation = Notation(options.units, options.mass_units, DECIMAL_MARKS.get(options.decimal))
    entries = read_entries(grids, match, problem, notation, fold=options.fold)
    project = entries.added_to(project, index)
    for note in entries.notes:
        tell(note)
    return project, f"Imported {summary(entries, problem)}."


def _choice(text: str) -> tuple[str, str]:
    name, equals, header = text.partition("=")
    if not equals:
        raise InputError(f'--column takes FIELD=HEADER, such as mass=Gross, not "{text}".')
    return name.strip().lower(), header.strip()
