"""LP and MPS: the paper's model of the problem, for other solvers to read."""

import importlib
import tempfile
from pathlib import Path

from layout_studio.files.exporters.content import ExportContent


def encode_lp(content: ExportContent) -> bytes:
    return _written(content, "writeLP")


def encode_mps(content: ExportContent) -> bytes:
    return _written(content, "writeMPS")


def _written(content: ExportContent, writer: str) -> bytes:
    problem, kind, locked = content.scenario.problem.active(), content.kind, content.layout.locked
    kind.check(problem)
    assert kind.model_method is not None
    method = kind.method(kind.model_method)
    kind.require_honoured(method, problem, locked)
    model = importlib.import_module(method.module).export_model(problem, locked)
    with tempfile.TemporaryDirectory() as folder:  # PuLP writes only to named files.
        path = Path(folder) / "model"
        getattr(model, writer)(str(path))
        return path.read_bytes()
