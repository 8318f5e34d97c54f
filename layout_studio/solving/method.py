"""Solving methods, named without being imported."""

import importlib
from collections.abc import Callable, Set
from dataclasses import dataclass
from typing import Any

from layout_studio.core.layout import Layout
from layout_studio.solving.run import Run

Solver = Callable[[Any, Run], None]


@dataclass(frozen=True)
class Method:
    """`module` has a function `solve(problem, run)`. It loads on first use, being heavy.

    `honours` lists the features that it can be trusted with, and it is refused any other problem.
    None marks a general method, which every new rule must be taught to.
    `account` tells the user how its result differs from the layout that it started from.
    """

    name: str
    label: str
    description: str
    module: str
    honours: Set[str] | None = None
    account: Callable[[Layout, Layout], str] | None = None
    # It mends its start, however outmoded, and itself carries over what was typed into it.
    mends: bool = False

    def unhonoured(self, features: Set[str]) -> Set[str]:
        return frozenset() if self.honours is None else features - self.honours

    def account_of(self, start: Layout | None, result: Layout | None) -> str:
        return self.account(start, result) if self.account and start and result else ""

    def load(self) -> Solver:
        solver: Solver = importlib.import_module(self.module).solve
        return solver
