"""The methods, and the features that each honours. `auto` and `search` take any problem."""

from layout_studio.core.features import LOCKS
from layout_studio.solving.method import Method

BASIC = frozenset({"items", "zones", "links", "clearance", LOCKS})

EXACT = Method(
    "exact", "Exact", "The strongest way to a proof.", f"{__name__}.exact", BASIC | {"gaps"}
)
MILP = Method(
    "milp", "Integer program", "The paper's model, in HiGHS.", f"{__name__}.milp", BASIC | {"gaps"}
)
METHODS = (
    Method(
        "auto",
        "Automatic",
        "Shows a good layout at once, improves it, and proves it best where it can.",
        f"{__name__}.auto",
    ),
    Method("search", "Search", "Local search, for lines of any size.", f"{__name__}.search"),
    EXACT,
    Method("greedy", "Greedy", "The paper's Algorithm A.", f"{__name__}.paper.greedy", BASIC),
    Method(
        "branch-and-bound",
        "Branch and bound",
        "The paper's exact method.",
        f"{__name__}.paper.branch_and_bound",
        BASIC,
    ),
    MILP,
)
