"""Every stand has the size that the problem gives or, with types, a size of its type."""

import math
from collections.abc import Iterator

import numpy as np

from layout_studio.core.ref import Ref
from layout_studio.core.score import Violation
from layout_studio.kinds.fair.scoring.evaluation import Evaluation


def violations(fair: Evaluation) -> Iterator[Violation]:
    if fair.problem.stand_types:
        yield from _against_types(fair)
        return
    wanted = fair.problem.stand.depth, fair.problem.stand.frontage
    misfits = np.abs(fair.stands.sizes - wanted).max(axis=1)
    for index in np.flatnonzero(misfits > fair.tolerance).tolist():
        size = _text(fair, fair.placements[index].size)
        yield fair.violation(index, f"is {size}, not {_text(fair, wanted)}")


def _against_types(fair: Evaluation) -> Iterator[Violation]:
    for index, (stand, kind) in enumerate(zip(fair.placements, fair.types, strict=True)):
        if kind is None:
            unknown = f'is of the unknown type "{stand.type}"'
            yield fair.violation(index, unknown if stand.type else "has no type")
        elif not stand.locked and all(
            math.dist(stand.size, size) > fair.tolerance for size in kind.sizes
        ):
            yield fair.violation(
                index,
                f'is {_text(fair, stand.size)}, but the type "{kind.id}" is '
                f"{_text(fair, kind.size)}. Only a locked stand may have another size",
                Ref("stand_types", fair.problem.stand_types.index(kind)),
            )


def _text(fair: Evaluation, size: tuple[float, ...]) -> str:
    return " by ".join(map(fair.problem.length_text, size))
