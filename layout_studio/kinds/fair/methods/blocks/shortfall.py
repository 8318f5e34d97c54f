"""Says which orders found no room."""

from layout_studio.core.geometry import Floats
from layout_studio.core.units import counted
from layout_studio.kinds.fair.methods.blocks.orders import Orders
from layout_studio.kinds.fair.problem.wording import listed


def shortfall(orders: Orders, counts: Floats) -> str:
    """`counts` are the products of the best plan, which misses some of the orders' rows."""
    advice = "Free some ground, narrow the aisles, or"
    missing = (orders.least - orders.by_type(counts)).clip(0).astype(int)
    if missing.any():
        wanted = int(orders.least.clip(0).sum())
        names = [f'{n:,} of "{one.id}"' for one, n in zip(orders.types, missing, strict=True) if n]
        return (
            f"The best plan found has room for {wanted - missing.sum():,} of the "
            f"{counted(wanted, 'ordered stand')}. It lacks {listed(names)}. {advice} order fewer."
        )
    if not counts.any():
        return "No stand fits. Free some ground, or use smaller stands or aisles."
    activity = orders.rows @ counts
    missed = (activity < orders.lower - 1e-9) | (activity > orders.upper + 1e-9)
    wishes = list(dict.fromkeys(name for name, m in zip(orders.names, missed, strict=True) if m))
    return (
        f"The best plan found has {counted(int(counts.sum()), 'new stand')}, but misses "
        f"{listed(wishes)}. {advice} ask for less."
    )
