"""What the commands share: exit statuses, arguments and ways of printing."""

import argparse
import sys
from pathlib import Path
from typing import NoReturn

from layout_studio.core.errors import InputError, LayoutStudioError, NoLayoutError
from layout_studio.core.problem import Problem
from layout_studio.core.score import Score
from layout_studio.core.table import Table
from layout_studio.core.units import Unit
from layout_studio.files.project_file import load
from layout_studio.project import Project

DONE = 0
NO_VALID_LAYOUT = 1
UNUSABLE_INPUT = 2


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[:1].upper()}{message[1:]}. See: {self.prog} --help")


def status_for(error: LayoutStudioError) -> int:
    return NO_VALID_LAYOUT if isinstance(error, NoLayoutError) else UNUSABLE_INPUT


def add_project_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", metavar="PROJECT", type=Path, help="a .layout.json file")
    parser.add_argument("--scenario", metavar="NAME", help="the first by default")


def load_scenario(options: argparse.Namespace) -> tuple[Project, int]:
    project = load(options.project)
    return project, project.scenario_index(options.scenario)


def tell(message: str) -> None:
    """Errors, warnings and progress go to standard error, leaving the output to results."""
    print(message, file=sys.stderr)


def tell_warnings(problem: Problem) -> None:
    for warning in problem.warnings():
        tell(f"Warning: {warning}")


def print_figures(score: Score, units: Unit) -> None:
    for figure in (score.headline, *score.figures):
        print(f"{figure.label}: {figure.text(units)}")


def print_table(table: Table) -> None:
    rows = [[str(cell) for cell in row] for row in (table.headers, *table.rows)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for first, *rest in rows:
        print(first.ljust(widths[0]), *map(str.rjust, rest, widths[1:]), sep="   ")
