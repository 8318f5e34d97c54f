"""Print the scenarios' figures side by side."""

import argparse
from pathlib import Path

from layout_studio.cli.common import DONE, print_table
from layout_studio.files.project_file import load
from layout_studio.what_if.comparison import comparison


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", metavar="PROJECT", type=Path, help="a .layout.json file")


def run(options: argparse.Namespace) -> int:
    print_table(comparison(load(options.project)))
    return DONE
