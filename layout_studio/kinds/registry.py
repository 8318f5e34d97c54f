"""The list of kinds."""

from typing import Any

from layout_studio.core.problem import Problem
from layout_studio.kinds.boxes import BOXES
from layout_studio.kinds.fair import FAIR
from layout_studio.kinds.kind import Kind
from layout_studio.kinds.line import LINE
from layout_studio.kinds.racks import RACKS

KINDS: dict[str, Kind[Any]] = {kind.name: kind for kind in (FAIR, LINE, BOXES, RACKS)}
PRESETS = {preset.name: preset for kind in KINDS.values() for preset in kind.presets}
FIRST_KIND = next(iter(KINDS))  # What the editor holds while no project is open.


def kind_of(problem: Problem) -> Kind[Any]:
    return KINDS[problem.kind]
