"""The list of kinds' editors."""

from typing import Any

from layout_studio.core.problem import Problem
from layout_studio.gui.kinds.editor import KindEditor
from layout_studio.gui.kinds.fair.editor import FairEditor

EDITORS: dict[str, KindEditor[Any]] = {"fair": FairEditor()}


def editor_of(problem: Problem) -> KindEditor[Any]:
    return EDITORS[problem.kind]
