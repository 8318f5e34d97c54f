"""Layout Studio's public API. Everything named here is kept working in later releases."""

import logging

from layout_studio.api import boxes, fair, line, racks
from layout_studio.core.backdrops import Georeference, ImageUnderlay, LineUnderlay
from layout_studio.core.bundled import VERSION
from layout_studio.core.errors import InputError, LayoutStudioError, NoLayoutError
from layout_studio.core.layout import Layout, Placement
from layout_studio.core.score import Score, Violation
from layout_studio.core.shapes import Circle, PathShape, Polygon
from layout_studio.files.exporters import export
from layout_studio.files.project_file import load, save
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.kinds.dispatch import score, solve
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.line.problem import LineProblem
from layout_studio.kinds.racks.problem import RacksProblem
from layout_studio.project import Project, Scenario
from layout_studio.what_if import sweep, zone_costs

__version__ = VERSION
__all__ = [
    "BoxesProblem",
    "Circle",
    "FairProblem",
    "Georeference",
    "ImageUnderlay",
    "InputError",
    "Layout",
    "LayoutStudioError",
    "LineProblem",
    "LineUnderlay",
    "NoLayoutError",
    "PathShape",
    "Placement",
    "Polygon",
    "Project",
    "RacksProblem",
    "Scenario",
    "Score",
    "Violation",
    "__version__",
    "boxes",
    "export",
    "fair",
    "line",
    "load",
    "racks",
    "save",
    "score",
    "solve",
    "sweep",
    "zone_costs",
]

logging.getLogger(__name__).addHandler(logging.NullHandler())
