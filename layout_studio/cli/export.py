"""Write a scenario in the format that the file's ending names."""

import argparse
import math
from pathlib import Path

from layout_studio.cli.common import DONE, add_project_arguments, tell
from layout_studio.files.exporters import EXPORT_FORMATS, export
from layout_studio.files.exporters.content import PAPERS, USUAL_PAPER
from layout_studio.files.project_file import load


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_project_arguments(parser)
    endings = ", ".join(one.suffix for one in EXPORT_FORMATS)
    parser.add_argument("output", metavar="OUT", type=Path, help=f"ending in {endings}")
    parser.add_argument(
        "--paper", type=str.capitalize, choices=list(PAPERS), default=USUAL_PAPER, help="for a PDF"
    )
    parser.add_argument("--scale", metavar="N", type=scale, help="for a PDF: 200 or 1:200")
    parser.add_argument("--table", metavar="TITLE", help="for a CSV; the positions by default")
    parser.add_argument("--no-prices", action="store_true", help="leave out prices and revenue")


def scale(text: str) -> float:
    on_paper, colon, real = text.rpartition(":")
    return float(real) / ((float(on_paper) if colon else 1) or math.nan)


def run(options: argparse.Namespace) -> int:
    choices = {"paper": options.paper, "scale": options.scale, "table": options.table}
    choices["prices"] = not options.no_prices
    for warning in export(load(options.project), options.output, options.scenario, **choices):
        tell(warning)
    print(f"Wrote {options.output}.")
    return DONE
