"""Each exhibitor has one stand, of the type and with the open sides that were ordered."""

from collections.abc import Iterator

from layout_studio.core.ref import Ref
from layout_studio.core.score import Figure, Violation
from layout_studio.core.units import counted
from layout_studio.kinds.fair.problem.wording import listed
from layout_studio.kinds.fair.scoring.evaluation import Evaluation, stand_ref


def violations(fair: Evaluation) -> Iterator[Violation]:
    exhibitors = fair.problem.exhibitors
    if waiting := [at for at, one in enumerate(exhibitors) if one.id not in fair.seats]:
        names = listed([exhibitors[at].id for at in waiting])
        yield Violation(
            f"{names} {'has' if len(waiting) == 1 else 'have'} no stand",
            tuple(Ref("exhibitors", at) for at in waiting),
        )
    for position, one in enumerate(exhibitors):
        ref, seats = Ref("exhibitors", position), fair.seats.get(one.id, [])
        if len(seats) > 1:
            numbers = listed([fair.number(index) for index in seats])
            message = f"{one.id} has {len(seats)} stands: {numbers}"
            yield Violation(message, (*map(stand_ref, seats), ref))
        for index in seats:
            if one.type not in (None, fair.placements[index].type):
                fault = f'is not of the type "{one.type}", which {one.id} ordered'
                yield fair.violation(index, fault, ref)
            if (count := int(fair.open_sides[index])) < one.open_sides:
                fault = f"has {counted(count, 'open side')}, but {one.id} needs {one.open_sides}"
                yield fair.violation(index, fault, ref)
    known = {one.id for one in exhibitors}
    for name, seats in fair.seats.items():
        for index in seats if name not in known else ():
            yield fair.violation(index, f"belongs to {name}, who is not among the exhibitors")


def figures(fair: Evaluation) -> Iterator[Figure]:
    if exhibitors := fair.problem.exhibitors:
        seated = sum(one.id in fair.seats for one in exhibitors)
        yield Figure("exhibitors_seated", "Exhibitors seated", seated)
