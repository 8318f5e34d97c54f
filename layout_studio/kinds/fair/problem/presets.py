"""Starting points for a trade show and for a fair."""

from layout_studio.core.preset import Preset
from layout_studio.kinds.fair.problem import Access, FairProblem, StandType
from layout_studio.kinds.fair.problem.fire_rules import with_rules


def _trade_show() -> FairProblem:
    types = (
        StandType(id="3 x 3", size=(3, 3), price=2700, share=0.55),
        StandType(id="3 x 6", size=(3, 6), price=5200, share=0.3),
        StandType(id="6 x 6", size=(6, 6), price=10_000, share=0.1, open_sides=2),
        StandType(id="6 x 9", size=(6, 9), price=15_000, share=0.05, open_sides=3),
    )
    hall = FairProblem.blank().replace(
        angle="best",
        perimeter=True,
        access=Access(passage=2.5, connected=True),
        stand_types=types,
        side_premium=0.1,
        column_discount=0.1,
        numbering="letters",
    )
    return with_rules(hall, "Germany, high hall")


PRESETS = (
    Preset(
        "Trade show",
        "Stands of many sizes in a hall with exits, for the most revenue.",
        "view-dashboard-outline",
        _trade_show,
    ),
    Preset(
        "Fair or market",
        "Fit the most stands of one size, in rows with aisles, on any site.",
        "storefront-outline",
        FairProblem.blank,
    ),
)
