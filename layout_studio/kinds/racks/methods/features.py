"""The features that each special method or shortcut honours. `search` takes any problem."""

from layout_studio.core.features import LOCKS

_BASICS = {"items", "items.rack", "every_rack_used", "target", "tolerance"}
_BASICS |= {"clearance", "wall_clearance"}

DISCS = _BASICS | {"goal=smallest", "container.type=cylinder", "items.shape.type=cylinder"}
GRAPHS = (
    _BASICS
    | {"goal=balance", "goal=smallest", "items.shape.type=cuboid", LOCKS}
    | {f"container.type={hull}" for hull in ("cylinder", "cuboid", "cone", "paraboloid", "dome")}
    | {"inertia", "inertia.axial", "inertia.products"}
    | {"zones", "zones.shape.type=circle", "zones.shape.type=polygon", "zones.shape.holes"}
)
PARTITIONS = GRAPHS | {f"items.shape.type={shape}" for shape in ("cylinder", "sphere", "prism")}
BOUND = PARTITIONS  # The bound is that of the best partition.
# The first layout keeps these rules by construction, and leaves any other to the score.
FIRST_LAYOUT = PARTITIONS - {"inertia", "inertia.axial", "inertia.products", "tolerance"}
