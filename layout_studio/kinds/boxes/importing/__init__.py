"""Items, containers and links from the rows of a table, and zones from a drawing."""

from dataclasses import replace
from functools import partial

from layout_studio.core import columns as c
from layout_studio.core.columns import Column, words_of
from layout_studio.core.errors import InputError
from layout_studio.core.forms import Form, Record, link_form
from layout_studio.core.shapes import Shape
from layout_studio.core.units import without_noise
from layout_studio.kinds.boxes.importing.turning import size_and_turn
from layout_studio.kinds.boxes.problem import BoxesProblem, Container, Item, Link, Zone
from layout_studio.kinds.boxes.problem.axes import TIME_AXES

_PLENTY = 1000


def forms(problem: BoxesProblem) -> dict[str, Form]:
    sides = tuple(_side(axis, flat="z" not in problem.axes) for axis in problem.axes)
    outer, inner = ([replace(s, prefers=one) for s in sides] for one in ("outer", "inner"))
    turning = c.TURN, c.ORIENTATION, c.UPRIGHT
    plenty = max(_PLENTY, sum(item.quantity for item in problem.items))
    copies = 1 if problem.maximises else plenty
    fleet = f"No column gives a quantity: a container with a cost gets {copies:,}, any other 1."

    def lengths(entry: Item | Container) -> list[float]:
        return [side for at, side in enumerate(entry.size) if at != problem.time_axis]

    return {
        "items": Form(
            Item,
            (c.ID, *outer, c.QUANTITY, c.MASS, c.TOTAL_MASS, c.MAX_MASS_ABOVE, c.VALUE, *turning),
            partial(_box, problem, sides),
            ((turning, "No column says that items may turn, so they keep their orientation."),),
            lengths,
        ),
        "containers": Form(
            Container,
            (c.ID, *inner, c.QUANTITY, c.COST, c.MAX_MASS),
            partial(_container, sides, copies),
            (((c.QUANTITY,), fleet),),
            lengths,
        ),
        "links": link_form(Link, c.SPLIT_COST),
    }


def _side(axis: str, *, flat: bool) -> Column:
    usual = {"x": c.LENGTH, "y": c.WIDTH, "z": c.HEIGHT}
    on_a_sheet = {"x": c.WIDTH.headers, "y": c.HEIGHT.headers} if flat else {}
    if axis in TIME_AXES:
        return c.DURATION.needed(axis)
    if axis in usual:
        return usual[axis].needed(f"{c.DEPTH.headers} {on_a_sheet.get(axis, '')}")
    return Column(f"size_{axis}", c.Sort.LENGTH, "".join(words_of(axis)), "", True, positive=True)


def _box(problem: BoxesProblem, sides: tuple[Column, ...], record: Record) -> Record:
    size = [record.pop(side.name) for side in sides]
    said = (record.pop(one.name, "") for one in (c.TURN, c.ORIENTATION, c.UPRIGHT))
    size, turn = size_and_turn(problem, size, *said)
    if total := record.pop(c.TOTAL_MASS.name, 0):
        record.setdefault("mass", total / (record.get("quantity") or 1))
    return {**record, "size": size, "turn": turn}


def _container(sides: tuple[Column, ...], copies: int, record: Record) -> Record:
    """A priced container with no quantity is a type to hire: its cost keeps the number down."""
    size = [record.pop(side.name) for side in sides]
    return {"quantity": copies if record.get("cost") else 1, **record, "size": size}


def zone_from_shape(problem: BoxesProblem, name: str, shape: Shape) -> Zone:
    """The shape's bounding box in the first container, through all of the other axes."""
    if problem.dimensions < 2 or not problem.containers:
        raise InputError("Zones from a drawing need a container with at least two axes.")
    left, bottom, right, top = shape.bounds
    home = problem.containers[0]
    size = without_noise(right - left), without_noise(top - bottom), *home.size[2:]
    corner = left, bottom, *(0.0 for _ in home.size[2:])
    return Zone(id=name, container=home.id, corner=corner, size=size)
