"""The formats that can be read into a scenario, one module each."""

import importlib
from dataclasses import dataclass
from pathlib import Path

from layout_studio.core.errors import InputError
from layout_studio.files.importers.survey import Survey


@dataclass(frozen=True)
class ImportFormat:
    """`module` has a function `read(path)`, and loads on first use."""

    suffixes: tuple[str, ...]
    title: str
    module: str


IMPORT_FORMATS = (ImportFormat((".dxf",), "CAD drawing", "dxf"),)


def read_file(path: Path) -> Survey:
    """What the file holds, in the format that its ending names."""
    for one in IMPORT_FORMATS:
        if path.suffix.lower() in one.suffixes:
            survey: Survey = importlib.import_module(f"{__name__}.{one.module}").read(path)
            return survey
    if path.suffix.lower() == ".dwg":
        raise InputError(
            f"{path.name} is a DWG file, which only CAD programs read. Save it as DXF there, "
            "or convert it with the free ODA File Converter or LibreDWG's dwg2dxf."
        )
    endings = ", ".join(suffix for one in IMPORT_FORMATS for suffix in one.suffixes)
    raise InputError(f"Cannot tell the format of {path.name}. These can be imported: {endings}.")
