"""LP and MPS: the paper's model of the problem, for other solvers to read."""

import importlib
import tempfile
from pathlib import Path

from layout_studio.files.exporters.plan import Plan
from layout_studio.kinds.registry import kind_of


def encode_lp(plan: Plan) -> bytes:
    return _written(plan, "writeLP")


def encode_mps(plan: Plan) -> bytes:
    return _written(plan, "writeMPS")


def _written(plan: Plan, writer: str) -> bytes:
    problem = plan.scenario.problem.active()
    kind = kind_of(problem)
    kind.check(problem)
    assert kind.model_module is not None
    model = importlib.import_module(kind.model_module).export_model(problem, plan.layout.locked)
    with tempfile.TemporaryDirectory() as folder:  # PuLP writes only to named files.
        path = Path(folder) / "model"
        getattr(model, writer)(str(path))
        return path.read_bytes()
