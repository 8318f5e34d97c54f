"""The list of kinds' editors."""

from typing import Any

from layout_studio.core.problem import Problem
from layout_studio.gui.kinds.boxes.editor import BoxesEditor
from layout_studio.gui.kinds.fair.editor import FairEditor
from layout_studio.gui.kinds.line.editor import LineEditor
from layout_studio.gui.kinds.racks.editor import RacksEditor
from layout_studio.gui.kit.editor import KindEditor

EDITORS: dict[str, KindEditor[Any]] = {
    "fair": FairEditor(),
    "line": LineEditor(),
    "boxes": BoxesEditor(),
    "racks": RacksEditor(),
}


def editor_of(problem: Problem) -> KindEditor[Any]:
    return EDITORS[problem.kind]
