"""The formats that a scenario can be written in, one module each."""

import importlib
from dataclasses import dataclass
from pathlib import Path

from layout_studio.core.errors import InputError
from layout_studio.files.disk import PathLike, require_writable, write_atomically
from layout_studio.files.exporters.plan import Plan
from layout_studio.project import Project


@dataclass(frozen=True)
class ExportFormat:
    """`module` has a function `encode(plan) -> bytes`, and loads on first use."""

    suffix: str
    title: str
    module: str

    def encode(self, plan: Plan) -> bytes:
        data: bytes = importlib.import_module(f"{__name__}.{self.module}").encode(plan)
        return data


EXPORT_FORMATS = (
    ExportFormat(".dxf", "CAD drawing", "dxf"),
    ExportFormat(".svg", "Vector picture", "svg"),
    ExportFormat(".png", "Picture", "png"),
    ExportFormat(".csv", "List of positions", "csv_list"),
)


def export(project: Project, path: PathLike, scenario: str | None = None) -> list[str]:
    """Write a scenario, the first by default, in the format that the path's ending names.

    Returns warnings for the user, such as that the layout has violations.
    """
    path = Path(path)
    chosen = next((one for one in EXPORT_FORMATS if one.suffix == path.suffix.lower()), None)
    if chosen is None:
        endings = ", ".join(one.suffix for one in EXPORT_FORMATS)
        raise InputError(f"Cannot tell the format of {path.name}. End it with one of: {endings}.")
    require_writable(path)
    plan = Plan(project, project.scenarios[project.scenario_index(scenario)])
    write_atomically(path, chosen.encode(plan))
    return plan.warnings
