"""Balanced racks, after Grebennik, Romanova, Urniaieva and Shekhovtsov, and Tie, Wang and Feng."""

from layout_studio.core.preset import Preset
from layout_studio.kinds.kind import Kind
from layout_studio.kinds.racks.drawing import draw, views
from layout_studio.kinds.racks.drawing.scene import scene
from layout_studio.kinds.racks.drawing.tables import tables
from layout_studio.kinds.racks.importing import forms
from layout_studio.kinds.racks.methods import features
from layout_studio.kinds.racks.problem import RacksProblem, Zone
from layout_studio.kinds.racks.problem.check import check
from layout_studio.kinds.racks.scoring import score
from layout_studio.solving.method import Method

_METHODS = f"{__name__}.methods"

RACKS = Kind(
    name="racks",
    problem_type=RacksProblem,
    blank=RacksProblem.blank,
    presets=(
        Preset(
            "Balanced module",
            "Place equipment on racks in a hull, with the centre of mass where it must be.",
            "satellite-variant",
            RacksProblem.blank,
        ),
    ),
    check=check,
    score=score,
    draw=draw,
    tables=tables,
    forms=forms,
    views=views,
    scene=scene,
    from_shape={"zones": lambda _, name, shape: Zone(id=name, rack=0, shape=shape)},
    warm_up_module=f"{_METHODS}.warm_up",
    methods=(
        Method("auto", "Automatic", "Picks the method that suits the problem.", f"{_METHODS}.auto"),
        Method("search", "Search", "Basin hopping, for real sizes.", f"{_METHODS}.search"),
        Method(
            "partitions",
            "Partitions",
            "Tries the ways of sharing the objects among the racks, best first.",
            f"{_METHODS}.partitions",
            features.PARTITIONS,
        ),
        Method(
            "graphs",
            "Adjacency graphs",
            "Tries every pattern of contact, for a handful of boxes.",
            f"{_METHODS}.graphs",
            features.GRAPHS,
        ),
    ),
)
