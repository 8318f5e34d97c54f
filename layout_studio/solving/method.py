"""Solving methods, named without being imported."""

import importlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from layout_studio.solving.run import Run

Solver = Callable[[Any, Run], None]


@dataclass(frozen=True)
class Method:
    """`module` has a function `solve(problem, run)`. It loads on first use, being heavy."""

    name: str
    label: str
    description: str
    module: str

    def load(self) -> Solver:
        solver: Solver = importlib.import_module(self.module).solve
        return solver
