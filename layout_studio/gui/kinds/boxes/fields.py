"""The fields of a boxes problem. Which there are depends on its axes."""

import itertools
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from layout_studio.core.errors import InputError
from layout_studio.core.layout import Placement
from layout_studio.core.problem import Problem
from layout_studio.core.ref import PLACEMENTS
from layout_studio.core.units import Measure, without_noise
from layout_studio.gui.kinds.boxes.axes import with_axes
from layout_studio.gui.kit.editor import Group, Section
from layout_studio.gui.kit.fields import (
    CHECK,
    LENGTH,
    MASS,
    NAME,
    PLAIN,
    SWITCHED_ON,
    TEXT,
    WHOLE,
    Choice,
    Field,
    Format,
    Number,
    field_at,
    one_of,
)
from layout_studio.gui.kit.links import describe_pair, end_fields, first_pair
from layout_studio.gui.widgets.numbers import number_text, parse_number
from layout_studio.kinds.boxes.problem import (
    BoxesProblem,
    Container,
    Gap,
    Item,
    Link,
    Zone,
)
from layout_studio.kinds.boxes.problem.axes import TIME_AXES


def _container_names(problem: BoxesProblem) -> dict[str, str]:
    return {one.id: one.id for one in problem.containers}


_CONTAINER = field_at("container", "Container", Choice(_container_names))
_ITEM_NAMES = Choice(lambda problem: {item.id: item.id for item in problem.items})
_PER_AXIS_TIP = " One number, or one for each axis with semicolons between."


class PerAxisNumber(Format):
    aligns_right = True

    def show(self, value: Any, problem: Problem) -> str:
        return "; ".join(map(number_text, value if isinstance(value, tuple) else (value,)))

    def read(self, text: str, problem: Problem) -> Any:
        values = tuple(map(parse_number, text.split(";")))
        return values if len(values) > 1 else values[0]


class ContainerOrCopy(Choice):
    """Reads "Van", and "Van 2" as the exported lists name a copy. Gives the fields to change."""

    def read(self, text: str, problem: Problem) -> Any:
        try:
            return {"container": super().read(text, problem)}
        except InputError:
            name, _, number = text.strip().rpartition(" ")
            if not (name and number.isdecimal()):
                raise
        return {"container": super().read(name, problem), "container_copy": int(number) - 1}


def make_link(source: str, target: str, cost: float = 1) -> Link:
    return Link(source=source, target=target, cost=cost)


def new_item(problem: BoxesProblem) -> Item:
    """It may turn on the floor, but not tip over."""
    turn = tuple(problem.axes[axis] for axis in problem.base_axes[:2])
    size = (problem.usual_length,) * problem.dimensions
    return Item(id="Item 1", size=size, turn=turn if len(turn) > 1 else ())


def new_container(problem: BoxesProblem) -> Container:
    usual = Container(id="Container 1", size=(10 * problem.usual_length,) * problem.dimensions)
    return problem.containers[-1] if problem.containers else usual


def _new_zone(problem: BoxesProblem) -> Zone:
    if not problem.containers:
        raise InputError("Add a container first: a zone lies in one.")
    origin, size = (0.0,) * problem.dimensions, new_item(problem).size
    return Zone(id="Zone 1", container=problem.containers[0].id, corner=origin, size=size)


def _new_gap(problem: BoxesProblem) -> Gap:
    if not problem.items:
        raise InputError("Add the items first: a gap lies between two.")
    return Gap(
        before=problem.items[0].id, after=problem.items[:2][-1].id, distance=problem.clearance
    )


def _along(axes: tuple[str, ...], path: str, title: str) -> Iterator[Field]:
    for at, name in enumerate(axes):
        is_time = name in TIME_AXES
        label = "Duration" if is_time and path == "size" else f"{title} {name}"
        yield field_at(f"{path}.{at}", label, PLAIN if is_time else LENGTH)


def _starts(axes: tuple[str, ...]) -> Iterator[Field]:
    """A placement's lowest corner, which the exported lists give in place of its centre."""
    for at, name in enumerate(axes):

        def get(one: Placement, at: int = at) -> float:
            return one.center[at] - one.size[at] / 2

        def put(one: Placement, start: float, at: int = at) -> Placement:
            middle = without_noise(start + one.size[at] / 2)
            return one.replace(center=(*one.center[:at], middle, *one.center[at + 1 :]))

        yield Field(f"Start {name}", PLAIN if name in TIME_AXES else LENGTH, get, put)


def _turning(axes: tuple[str, ...]) -> Iterator[Field]:
    if len(axes) < 2:
        return
    sets = (
        names for count in range(2, len(axes) + 1) for names in itertools.combinations(axes, count)
    )
    yield Field(
        "May turn in",
        one_of({(): "Fixed"} | {names: ", ".join(names) for names in sets}),
        lambda item: tuple(name for name in axes if name in item.turn and len(set(item.turn)) > 1),
        lambda item, names: item.replace(turn=names),
        "The axes among which its sides may be exchanged.",
    )
    for at, name in enumerate(axes[:3] if "z" in axes else ()):
        tip = f"The side that is given along {name} may stand upright."
        yield field_at(f"upright.{at}", f"{name} side up", CHECK, tip)


_TOP_LOAD = field_at(
    "max_mass_above",
    "Load on top",
    Number(Measure.MASS, blank="any"),
    "The most that may be stacked on it. 0 allows nothing on top.",
)


@lru_cache(maxsize=8)
def groups_for(axes: tuple[str, ...]) -> tuple[Group, ...]:
    per_axis = PerAxisNumber()
    quantity = field_at("quantity", "Quantity", WHOLE)
    item_fields = (
        NAME,
        *_along(axes, "size", "Size"),
        quantity,
        field_at("mass", "Mass", MASS),
        *_turning(axes),
        *([_TOP_LOAD] if "z" in axes else []),
        field_at("value", "Value", Number(blank="its volume"), "Counts when loading what fits."),
        field_at(
            "position_cost", "Position cost", per_axis, f"Per unit from the origin.{_PER_AXIS_TIP}"
        ),
    )
    container_fields = (
        NAME,
        *_along(axes, "size", "Size"),
        quantity,
        field_at("max_mass", "Mass limit", Number(Measure.MASS, blank="none")),
        field_at("cost", "Cost", PLAIN, "For each one that is used."),
        field_at("extent_cost", "Length cost", per_axis, f"Per unit that is used.{_PER_AXIS_TIP}"),
    )
    zone_fields = (
        NAME,
        _CONTAINER,
        *_along(axes, "corner", "Start"),
        *_along(axes, "size", "Size"),
        SWITCHED_ON,
    )
    link_fields = (
        *end_fields(),
        field_at("cost", "Cost", per_axis, f"Per unit of distance between centres.{_PER_AXIS_TIP}"),
        field_at("split_cost", "Split cost", PLAIN, "If the two are in different containers."),
    )
    gap_fields = (
        field_at("before", "Before", _ITEM_NAMES),
        field_at("after", "After", _ITEM_NAMES),
        field_at("distance", "Least gap", per_axis, f"Such as a set-up time.{_PER_AXIS_TIP}"),
    )
    position_fields = (
        Field("Item", TEXT, lambda placement: placement.item),
        _CONTAINER,
        Field(
            "Copy",
            WHOLE,
            lambda p: p.container_copy + 1,
            lambda p, n: p.replace(container_copy=n - 1),
        ),
        *_along(axes, "center", "Centre"),
        field_at("locked", "Locked", CHECK, "Solving leaves a locked item where it is."),
        *(  # These say how it is turned.
            field_at(f"size.{at}", f"Placed size {name}", PLAIN if name in TIME_AXES else LENGTH)
            for at, name in enumerate(axes if len(axes) > 1 else ())
        ),
    )
    home = Field(
        "Container",
        ContainerOrCopy(_container_names),
        lambda placement: placement.container,
        lambda placement, changes: placement.replace(**changes),
    )
    return (
        Group("items", "Items", "item", Item, item_fields, "cube-outline", new_item),
        Group(
            "containers",
            "Containers",
            "container",
            Container,
            container_fields,
            "rectangle-outline",
            new_container,
        ),
        Group("zones", "Zones", "zone", Zone, zone_fields, "texture-box", _new_zone),
        Group(
            "links",
            "Links",
            "link",
            Link,
            link_fields,
            "vector-line",
            lambda p: make_link(*first_pair(p)),
            describe_pair,
        ),
        Group("gaps", "Gaps", "gap", Gap, gap_fields, new=_new_gap),
        Group(
            PLACEMENTS,
            "Positions",
            "position",
            Placement,
            position_fields,
            pasted_fields=(home, *_starts(axes)),
        ),
    )


SECTIONS = (
    Section(
        "Rules",
        (
            field_at(
                "goal",
                "Goal",
                one_of({"place_all": "Place all, at lowest cost", "fill": "Load as much as fits"}),
            ),
            field_at("clearance", "Clearance", LENGTH, "Between items. Exceptions go under Gaps."),
            field_at(
                "vertical_clearance",
                "Above items",
                Number(Measure.LENGTH, blank="the clearance"),
                "The clearance along z. Items can only rest on each other where it is 0.",
                lambda problem: (
                    problem.up_axis is not None or problem.vertical_clearance is not None
                ),
            ),
            field_at(
                "time_clearance",
                "Time between",
                Number(blank="the clearance"),
                "The clearance in time, between items that use the same space.",
                lambda problem: problem.time_axis is not None and problem.dimensions > 1,
            ),
            field_at(
                "support",
                "Support",
                Number(Measure.SHARE),
                "How much of an item's base must rest on the floor or on other items.",
                lambda problem: problem.up_axis is not None or bool(problem.support),
            ),
            field_at(
                "containers_used",
                "Containers",
                Number(blank="any number", whole=True),
                "Use exactly this many: the paper's N_K.",
            ),
            Field(
                "Axes",
                TEXT,
                lambda problem: ", ".join(problem.axes),
                with_axes,
                'Their names. "z" points up, and "time" gets a slider and a Gantt chart.',
            ),
        ),
    ),
)
