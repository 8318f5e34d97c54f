"""What ships with the program."""

from importlib import metadata
from pathlib import Path
from typing import Literal

_PACKAGE = Path(__file__).resolve().parent.parent


def version() -> str:
    try:
        return metadata.version("layout-studio")
    except metadata.PackageNotFoundError:
        return "(not installed)"


def bundled(folder: Literal["resources", "sample_projects"]) -> Path:
    """The folder lies beside the package in a checkout, and inside it in a wheel."""
    inside = _PACKAGE / folder
    return inside if inside.is_dir() else _PACKAGE.parent / folder
