"""What ships with the program."""

from pathlib import Path
from typing import Literal

VERSION = "0.2.0"
_PACKAGE = Path(__file__).resolve().parent.parent


def bundled(folder: Literal["resources", "sample_projects"]) -> Path:
    """The folder lies beside the package in a checkout, and inside it in a wheel."""
    inside = _PACKAGE / folder
    return inside if inside.is_dir() else _PACKAGE.parent / folder
