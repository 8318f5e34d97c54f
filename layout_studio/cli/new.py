"""Make an empty project."""

import argparse
from pathlib import Path

from layout_studio.cli.common import DONE
from layout_studio.core.errors import InputError
from layout_studio.core.units import METRES
from layout_studio.files.project_file import name_from, save
from layout_studio.kinds.registry import KINDS
from layout_studio.project import Project


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("kind", metavar="KIND", choices=list(KINDS), help=", ".join(KINDS))
    parser.add_argument("project", metavar="PROJECT", type=Path, help="the file to make")
    parser.add_argument("--units", choices=list(METRES), default="m", help="metres by default")
    parser.add_argument("--force", action="store_true", help="replace an existing file")


def run(options: argparse.Namespace) -> int:
    path: Path = options.project
    if not options.force and path.is_file() and path.stat().st_size:
        raise InputError(f"{path} already exists. Choose another name, or add --force.")
    save(Project.blank(options.kind, name_from(path), options.units), path)
    print(f"Made {path}.")
    return DONE
