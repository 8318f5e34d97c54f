"""The features of a boxes problem, in groups, and what users call them."""

# An item off the floor needs something under it at all times. No field says so: the axes do.
RESTING = "resting"

CLEARANCES = frozenset({"clearance", "vertical_clearance", "time_clearance"})
LINKS = frozenset({"links", "links.split_cost"})
COSTS = LINKS | {"containers.cost", "containers.extent_cost", "items.position_cost"}
# These have no effect without an axis named "z".
NEED_UP = frozenset({"support", "vertical_clearance", "items.upright", "items.max_mass_above"})

TITLES = {
    "support": "support",
    "vertical_clearance": "a vertical clearance",
    "time_clearance": "a clearance in time",
    "items.upright": "upright sides",
    "items.max_mass_above": "load limits on items",
    "containers.max_mass": "mass limits on containers",
    RESTING: "stacking that changes with time",
}
