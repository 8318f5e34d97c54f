"""Write a scenario in the format that the file's ending names."""

import argparse
from pathlib import Path

from layout_studio.cli.common import DONE, add_project_arguments, tell
from layout_studio.files.exporters import EXPORT_FORMATS, export
from layout_studio.files.project_file import load


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_project_arguments(parser)
    endings = ", ".join(one.suffix for one in EXPORT_FORMATS)
    parser.add_argument("output", metavar="OUT", type=Path, help=f"ending in {endings}")


def run(options: argparse.Namespace) -> int:
    for warning in export(load(options.project), options.output, options.scenario):
        tell(warning)
    print(f"Wrote {options.output}.")
    return DONE
