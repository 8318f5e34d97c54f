"""The pictures of each container by itself."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from layout_studio.core.drawing import Drawing, Labels, Mark, Rectangles, Segments
from layout_studio.core.layout import Layout
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.kinds.boxes.drawing.slots import shown_bins
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.kinds.boxes.scoring.placed import Placed, bin_name


class Part(NamedTuple):
    """Something to draw, such as one container, as a problem. `refs` leads back to the whole."""

    name: str
    problem: BoxesProblem
    layout: Layout
    refs: dict[Ref, Ref]

    def in_whole(self, drawing: Drawing) -> Drawing:
        return Drawing([self._pointing_back(mark) for mark in drawing]) if self.refs else drawing

    def _pointing_back(self, mark: Mark) -> Mark:
        if isinstance(mark, Rectangles | Labels):
            return replace(mark, refs=[self.refs.get(ref, ref) for ref in mark.refs])
        if isinstance(mark, Segments) or mark.ref not in self.refs:
            return mark
        return replace(mark, ref=self.refs[mark.ref])


def parts(problem: BoxesProblem, layout: Layout) -> Iterator[Part]:
    placed = Placed.of(problem, layout)
    loads = defaultdict(list)
    for at, position in zip(placed.bin_of.tolist(), placed.positions.tolist(), strict=True):
        loads[placed.bins[at]].append(position)
    for container, copy in shown_bins(problem, placed):
        load = loads[container, copy]
        refs = {Ref(PLACEMENTS, at): Ref(PLACEMENTS, was) for at, was in enumerate(load)}
        yield Part(
            bin_name(problem, container, copy),
            # Unchecked, since zones may name the other containers.
            problem.model_copy(update={"containers": (problem.containers[container],)}),
            Layout(placements=tuple(layout.placements[at] for at in load)),
            refs | {Ref("containers", 0): Ref("containers", container)},
        )
