"""The formats that a scenario can be written in."""

import importlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from layout_studio.core.errors import InputError
from layout_studio.files.disk import PathLike, require_writable, write_atomically, writing
from layout_studio.files.exporters.content import USUAL_PAPER, ExportContent
from layout_studio.kinds.registry import KINDS
from layout_studio.project import Project


@dataclass(frozen=True)
class Need:
    """What a format needs of a scenario, in words and as a test."""

    text: str
    met_by: Callable[[ExportContent], object]


@dataclass(frozen=True)
class ExportFormat:
    """`encoder` names a module, loaded on first use, and its function that gives the bytes.

    A format that does not show the layout gives no warnings about it.
    """

    suffix: str
    title: str
    encoder: str
    need: Need | None = None
    shows_layout: bool = True

    def suits(self, content: ExportContent) -> bool:
        return self.need is None or bool(self.need.met_by(content))

    def encode(self, content: ExportContent) -> bytes:
        if self.need and not self.suits(content):
            raise InputError(f"A {self.suffix} file needs {self.need.text}.")
        module, function = self.encoder.split(".")
        data: bytes = getattr(importlib.import_module(f"{__name__}.{module}"), function)(content)
        return data


_LINEAR = Need("a kind with a linear model", lambda content: content.kind.model_method)
_SOLID = Need("a problem in three dimensions", lambda content: content.scene)
_MAPPED = Need(
    "a fair or a floor that was imported from a map",
    lambda content: content.project.georeference and content.scenario.problem.dimensions == 2,
)
_ON_A_GRID = Need(
    " or ".join(f"a {name}" for name, kind in KINDS.items() if kind.matrix_module),
    lambda content: content.kind.matrix_module,
)

EXPORT_FORMATS = (
    ExportFormat(".pdf", "Drawing sheet", "pdf.encode"),
    ExportFormat(".dxf", "CAD drawing", "dxf.encode"),
    ExportFormat(".svg", "Vector picture", "svg.encode"),
    ExportFormat(".png", "Picture", "png.encode"),
    ExportFormat(".xlsx", "Workbook", "xlsx.encode"),
    ExportFormat(".csv", "List of positions", "csv_list.encode"),
    ExportFormat(".geojson", "Map", "geojson.encode", _MAPPED),
    ExportFormat(".glb", "3D model, glTF", "meshes.encode_glb", _SOLID),
    ExportFormat(".stl", "3D model, STL", "meshes.encode_stl", _SOLID),
    ExportFormat(".npy", "Matrix M, for NumPy", "matrix.encode_npy", _ON_A_GRID, False),
    ExportFormat(".matrix.png", "Matrix M, as a picture", "matrix.encode_png", _ON_A_GRID, False),
    ExportFormat(".lp", "Linear model, LP", "linear_model.encode_lp", _LINEAR, False),
    ExportFormat(".mps", "Linear model, MPS", "linear_model.encode_mps", _LINEAR, False),
)


def export(
    project: Project,
    path: PathLike,
    scenario: str | None = None,
    *,
    paper: str = USUAL_PAPER,
    scale: float | None = None,
    table: str | None = None,
    prices: bool = True,
) -> list[str]:
    """Write a scenario, the first by default, in the format that the path's ending names.

    A PDF is on `paper`, at 1:`scale` or else as large as fits. A CSV holds the `table` with that
    title, or else the positions. Without `prices`, a fair's prices and revenue are left out.
    Returns warnings, such as that the layout has violations.
    """
    path = Path(path)
    matching = (one for one in EXPORT_FORMATS if path.name.lower().endswith(one.suffix))
    chosen = max(matching, key=lambda one: len(one.suffix), default=None)
    if chosen is None:
        endings = ", ".join(one.suffix for one in EXPORT_FORMATS)
        raise InputError(f"Cannot tell the format of {path.name}. End it with one of: {endings}.")
    require_writable(path)
    content = ExportContent(
        project, project.scenarios[project.scenario_index(scenario)], paper, scale, table, prices
    )
    with writing(path):  # Some libraries work in temporary files.
        write_atomically(path, chosen.encode(content))
    return content.warnings if chosen.shows_layout else content.scenario.problem.warnings()
