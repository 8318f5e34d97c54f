"""Add the content of a file to a scenario."""

import argparse
from pathlib import Path

from layout_studio.cli.common import DONE, add_project_arguments, load_scenario, tell
from layout_studio.cli.importing_tables import add_table_arguments, with_table
from layout_studio.core.errors import InputError
from layout_studio.core.units import METRES, UNIT_NAMES, Unit, counted, format_length
from layout_studio.files.importers import read_file
from layout_studio.files.importers.adding import UNDERLAY, Selection, with_underlay
from layout_studio.files.importers.image import Picture
from layout_studio.files.importers.survey import (
    Feature,
    ReadOptions,
    Survey,
    truer_frame,
    unit_factor,
)
from layout_studio.files.project_file import save
from layout_studio.kinds.registry import KINDS
from layout_studio.project import Project

_ROLES_OF_KINDS = [(*kind.from_shape, *kind.forms(kind.blank("m"))) for kind in KINDS.values()]
ROLES = (*dict.fromkeys(role for roles in _ROLES_OF_KINDS for role in roles), UNDERLAY)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="the file to read")
    add_project_arguments(parser)
    parser.add_argument("--as", dest="role", choices=ROLES, required=True, help="what it holds")
    parser.add_argument("--units", choices=list(METRES), help="the file's true unit of length")
    drawings = parser.add_argument_group("drawings and maps")
    drawings.add_argument(
        "--layer", metavar="NAME", action="append", default=[], help="only this layer; repeatable"
    )
    drawings.add_argument(
        "--feature",
        metavar="INDEX",
        type=int,
        action="append",
        default=[],
        help="only this feature, counted from 0; repeatable",
    )
    drawings.add_argument("--gap", type=float, help="join lines this far apart, in the file's unit")
    drawings.add_argument("--crs", help="a map's true reference system, such as EPSG:25832")
    parser.add_argument_group("pictures").add_argument(
        "--scale",
        nargs=5,
        type=float,
        metavar=("X1", "Y1", "X2", "Y2", "DISTANCE"),
        help="two pixels, and how far apart they really are",
    )
    add_table_arguments(parser.add_argument_group("tables"))


def run(options: argparse.Namespace) -> int:
    project, index = load_scenario(options)
    if options.gap is not None and not 0 <= options.gap < float("inf"):
        raise InputError("The gap must be a length of 0 or more.")
    content = read_file(options.file, ReadOptions(options.gap, project.georeference, options.crs))
    if isinstance(content, Survey):
        project, report = _with_survey(project, index, content, options)
    elif isinstance(content, Picture):
        project, report = _with_picture(project, content, options)
    else:
        project, report = with_table(project, index, content, options)
    save(project, options.project)
    print(report)
    return DONE


def _with_survey(
    project: Project, index: int, survey: Survey, options: argparse.Namespace
) -> tuple[Project, str]:
    role, factor = options.role, survey.factor_to(project.units, options.units)
    layers = survey.layers_named(options.layer)
    if role == UNDERLAY:
        selection = Selection(survey, {}, layers, factor)
        if (underlay := selection.underlay()) is None:
            raise InputError(f"What was chosen from {survey.name} has no lines.")
        what, size = counted(len(underlay.lines), "line"), ""
    else:
        survey, features = _chosen(survey, project, options)
        selection = Selection(survey, {role: features}, (), factor)
        what = counted(len(selection.shapes(role)), role.removesuffix("s"))
        size = f": {selection.real_size(role, project.units)}"
    project = selection.added_to(project, index)
    units = _units_read(survey, project, options.units)
    for note in survey.notes_on(layers):
        tell(note)
    return project, f"Imported {what}, read in {UNIT_NAMES[units]}{size}."


def _chosen(
    survey: Survey, project: Project, options: argparse.Namespace
) -> tuple[Survey, list[Feature]]:
    """A wide map is read again if its own frame distorts the features that are chosen."""
    features = survey.chosen(options.layer, options.feature)
    if project.georeference or not (frame := truer_frame(survey, features)):
        return survey, features
    truer = read_file(options.file, ReadOptions(None, frame, options.crs))
    assert isinstance(truer, Survey)
    return truer, truer.chosen(options.layer, options.feature)


def _units_read(survey: Survey, project: Project, chosen: Unit | None) -> Unit:
    """Tells the user if the unit is only assumed, or is not the chosen one."""
    if survey.is_placed and chosen not in (None, survey.units):
        tell("A map's reference system gives its unit, so --units was not used. See --crs.")
        chosen = None
    if not (chosen or survey.units):
        tell(f"{survey.name} declares no units, so check the size below and set --units if needed.")
    return chosen or survey.units or project.units


def _with_picture(
    project: Project, picture: Picture, options: argparse.Namespace
) -> tuple[Project, str]:
    if options.role != UNDERLAY or options.scale is None:
        raise InputError("A picture is imported with: --as underlay --scale X1 Y1 X2 Y2 DISTANCE")
    x1, y1, x2, y2, distance = options.scale
    factor = unit_factor(options.units or project.units, project.units)
    underlay = picture.underlay((x1, y1), (x2, y2), distance * factor)
    width, height = (format_length(side, project.units) for side in underlay.size)
    return with_underlay(project, underlay), f"Imported an underlay of {width} by {height}."
