"""The project file, NAME.layout.json."""

from pathlib import Path
from typing import Any

from pydantic import ValidationError

from layout_studio.core.errors import InputError
from layout_studio.core.value import explain
from layout_studio.core.versions import version_needed
from layout_studio.files.disk import MEGABYTE, PathLike, read_bytes, write_atomically
from layout_studio.files.json_text import format_json, parse_json, too_many_values
from layout_studio.files.migrations import CURRENT_VERSION, migrated
from layout_studio.files.replacing import remove_abandoned_drafts
from layout_studio.project import Project

FORMAT = "layout-studio"
SUFFIX = ".layout.json"
MOST_MEGABYTES = 200


def load(path: PathLike) -> Project:
    """Read a project. Raises InputError, naming the field at fault, if the file is malformed."""
    path = Path(path)
    content = parse_json(read_bytes(path, MOST_MEGABYTES), path.name)
    remove_abandoned_drafts(path)
    try:
        return from_content(content)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None


def save(project: Project, path: PathLike) -> None:
    """Write a project. If that fails, an existing file stays whole."""
    data = (format_json(to_content(project)) + "\n").encode()
    if len(data) > MOST_MEGABYTES * MEGABYTE or too_many_values(data):
        raise InputError(
            "The project is too large to be opened again, so nothing was written. "
            "Remove a scenario or an underlay."
        )
    write_atomically(Path(path), data)


def name_from(path: Path) -> str:
    """What to call a project that is kept in this file."""
    return path.name.removesuffix(SUFFIX).removesuffix(".json") or "Untitled"


def from_content(content: Any) -> Project:
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise InputError(f'this is not a Layout Studio project (its format should be "{FORMAT}").')
    version = content.get("version")
    if type(version) is not int or version < 1:
        raise InputError("version: should be a whole number, from 1.")
    if version > CURRENT_VERSION:
        raise InputError(
            f"it was saved by a newer Layout Studio, in file version {version}. "
            f"This one reads up to version {CURRENT_VERSION}; please upgrade."
        )
    fields = {key: value for key, value in content.items() if key not in ("format", "version")}
    fields = migrated(fields, version)
    try:
        return Project.model_validate(fields, by_name=False)
    except ValidationError as error:
        raise InputError(f"{explain(error, fields)}.") from None


def to_content(project: Project) -> dict[str, Any]:
    """In the lowest version that holds it, so that older installations open all that they can."""
    foreign_fields = {
        index: {"layout": {"placements": {"__all__": scenario.problem.foreign_fields()}}}
        for index, scenario in enumerate(project.scenarios)
    }
    fields = project.model_dump(mode="json", exclude={"scenarios": foreign_fields})  # type: ignore[arg-type]
    return {"format": FORMAT, "version": version_needed(project), **fields}
