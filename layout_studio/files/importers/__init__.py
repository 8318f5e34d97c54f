"""The formats that can be read into a project, one module or package each."""

import importlib
from dataclasses import dataclass
from pathlib import Path

from pydantic import ValidationError

from layout_studio.core.errors import InputError
from layout_studio.core.value import explain
from layout_studio.files.importers.grid import Grids
from layout_studio.files.importers.image import Picture
from layout_studio.files.importers.survey import ReadOptions, Survey

Content = Survey | Grids | Picture


@dataclass(frozen=True)
class ImportFormat:
    """`module` has a function `read(path, options) -> Content`, and loads on first use."""

    suffixes: tuple[str, ...]
    title: str
    module: str

    def read(self, path: Path, options: ReadOptions) -> Content:
        reader = importlib.import_module(f"{__name__}.{self.module}")
        try:
            content: Content = reader.read(path, options)
        except ValidationError as error:  # Such as an outline with too many points
            reason = explain(error, None)
            raise InputError(f"{path.name} holds what a project cannot ({reason}).") from None
        return content


IMPORT_FORMATS = (
    ImportFormat((".dxf",), "CAD drawing", "dxf"),
    ImportFormat((".shp", ".zip"), "Shapefile", "shapefile"),
    ImportFormat((".geojson", ".json"), "GeoJSON", "geojson"),
    ImportFormat((".csv", ".tsv", ".txt"), "Table", "csv_table"),
    ImportFormat((".xlsx", ".xlsm"), "Workbook", "xlsx_table"),
    ImportFormat((".png", ".jpg", ".jpeg"), "Picture of a plan", "image"),
)
_TO_CONVERT = {
    ".dwg": "Save it as DXF in a CAD program, or convert it with the free ODA File Converter "
    "or LibreDWG's dwg2dxf.",
    ".xls": "Save it as XLSX or CSV.",
    ".ods": "Save it as XLSX or CSV.",
    ".pdf": "Save its page as a PNG, to trace over, or ask for the DXF.",
}


def read_file(path: Path, options: ReadOptions | None = None) -> Content:
    """What the file holds, in the format that its ending names."""
    suffix = path.suffix.lower()
    for one in IMPORT_FORMATS:
        if suffix in one.suffixes:
            return one.read(path, options or ReadOptions())
    if suffix in _TO_CONVERT:
        raise InputError(f"{suffix[1:].upper()} files cannot be read. {_TO_CONVERT[suffix]}")
    endings = ", ".join(suffix for one in IMPORT_FORMATS for suffix in one.suffixes)
    raise InputError(f"Cannot tell the format of {path.name}. These can be imported: {endings}.")
