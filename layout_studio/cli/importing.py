"""Add the content of a file to a scenario."""

import argparse
from pathlib import Path

from layout_studio.cli.common import DONE, add_project_arguments, load_scenario, tell
from layout_studio.core.units import METRES, UNIT_NAMES, counted
from layout_studio.files.importers import read_file
from layout_studio.files.importers.adding import real_size, shapes_in, with_shapes
from layout_studio.files.project_file import save

ROLES = ("areas", "zones", "items", "containers", "links")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="the file to read")
    add_project_arguments(parser)
    parser.add_argument("--as", dest="role", choices=ROLES, required=True, help="what it holds")
    parser.add_argument(
        "--layer", metavar="NAME", action="append", default=[], help="only this layer; repeatable"
    )
    parser.add_argument(
        "--feature",
        metavar="INDEX",
        type=int,
        action="append",
        default=[],
        help="only this feature, counted from 0; repeatable",
    )
    parser.add_argument("--units", choices=list(METRES), help="the file's true unit of length")


def run(options: argparse.Namespace) -> int:
    project, index = load_scenario(options)
    survey = read_file(options.file)
    features = survey.chosen(options.layer, options.feature)
    units = options.units or survey.units or project.units
    shapes = shapes_in(features, units, project.units)
    scenario = with_shapes(project.scenarios[index], options.role, shapes)
    save(project.with_scenario(index, scenario), options.project)

    if not (options.units or survey.units):
        tell(f"{survey.name} declares no units, so check the size below and set --units if needed.")
    for note in survey.notes_on(features):
        tell(note)
    count = counted(len(shapes), options.role.removesuffix("s"))
    print(f"Imported {count}, read in {UNIT_NAMES[units]}: {real_size(shapes, project.units)}.")
    return DONE
