"""Each piece has its item's size, in a turn that the item allows."""

from collections.abc import Iterator

import numpy as np

from layout_studio.core.score import Violation
from layout_studio.core.units import format_number
from layout_studio.kinds.boxes.scoring.placed import Placed


def violations(placed: Placed) -> Iterator[Violation]:
    pieces = zip(placed.items.tolist(), placed.sizes.tolist(), strict=True)
    for row, (item, size) in enumerate(pieces):
        turns = placed.problem.turns(placed.problem.items[item])
        if tuple(size) not in turns and not any(
            np.allclose(size, turn, 0, placed.tolerance) for turn in turns
        ):
            sides = " × ".join(map(format_number, size))
            yield placed.fault(row, f"is {sides}, which is not its size in an allowed turn")
