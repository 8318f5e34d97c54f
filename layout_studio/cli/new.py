"""Make an empty project of a kind, or one from a preset of the start page."""

import argparse
from pathlib import Path

from layout_studio.cli.common import DONE
from layout_studio.core.errors import InputError
from layout_studio.core.units import METRES, Unit
from layout_studio.files.project_file import name_from, save
from layout_studio.kinds.registry import KINDS, PRESETS
from layout_studio.project import Project, Scenario


def add_arguments(parser: argparse.ArgumentParser) -> None:
    starts = [*KINDS, *PRESETS]
    parser.add_argument("kind", metavar="KIND", choices=starts, type=_plain, help=", ".join(starts))
    parser.add_argument("project", metavar="PROJECT", type=Path, help="the file to make")
    parser.add_argument("--units", choices=list(METRES), default="m", help="metres by default")
    parser.add_argument("--force", action="store_true", help="replace an existing file")


def run(options: argparse.Namespace) -> int:
    path: Path = options.project
    if not options.force and path.is_file() and path.stat().st_size:
        raise InputError(f"{path} already exists. Choose another name, or add --force.")
    save(_project(options.kind, name_from(path), options.units), path)
    print(f"Made {path}.")
    return DONE


def _plain(title: str) -> str:
    return title.lower().replace(" ", "-")


def _project(start: str, name: str, units: Unit) -> Project:
    if start in KINDS:
        return Project.blank(start, name, units)
    return Project(name=name, scenarios=(Scenario(problem=PRESETS[start].make()),)).converted(units)
