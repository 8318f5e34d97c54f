"""For each kind of problem, the lists that a table can fill, and how a row becomes an entry."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from layout_studio.core.errors import InputError
from layout_studio.core.problem import Problem
from layout_studio.core.value import Value
from layout_studio.files.importers.tables import fields as f
from layout_studio.files.importers.tables.fields import Field, words_of
from layout_studio.files.importers.tables.records import Record
from layout_studio.files.importers.tables.turning import size_and_turn
from layout_studio.kinds.boxes import problem as boxes
from layout_studio.kinds.line import problem as line
from layout_studio.kinds.racks import problem as racks

_PLENTY = 1000
_SHAPES = {
    "cylinder": "cylinder zylinder cylindre cilindro",
    "cuboid": "cuboid box block cube quader pave boite caja",
    "sphere": "sphere ball kugel esfera",
}


@dataclass(frozen=True)
class Form:
    """`prepare` turns a record into an `entry_type`'s fields; the rest pass under their names.

    `defaults` tells the user what happens if none of some fields has a column.
    """

    entry_type: type[Value]
    fields: tuple[Field, ...]
    prepare: Callable[[Record], Record] = dict
    defaults: tuple[tuple[tuple[Field, ...], str], ...] = ()


def forms_of(problem: Problem) -> dict[str, Form]:
    if isinstance(problem, boxes.BoxesProblem):
        return _boxes_forms(problem)
    if isinstance(problem, line.LineProblem):
        length = f.LENGTH.needed(f"{f.WIDTH.headers} size")
        return {
            "items": Form(line.Item, (f.ID, length, f.DEPTH, f.QUANTITY)),
            "zones": Form(line.Zone, (f.ID, f.START.needed(), f.END.needed(), f.DEPTH)),
            "links": _link_form(line.Link),
        }
    if isinstance(problem, racks.RacksProblem):
        width = replace(f.WIDTH, stand_ins="depth y")
        sizes = f.LENGTH, width, f.HEIGHT, f.RADIUS, f.DIAMETER
        mass = replace(f.MASS.needed(), positive=True)
        return {"items": Form(racks.Item, (f.ID, mass, f.SHAPE, *sizes, f.QUANTITY, f.RACK), _body)}
    return {}


def _link_form(entry_type: type[Value], *more: Field) -> Form:
    ends = (replace(end, required=True, loose=True) for end in (f.SOURCE, f.TARGET))
    note = "No column gives a cost, so each link costs 1."
    return Form(entry_type, (*ends, f.FLOW, *more), defaults=(((f.FLOW,), note),))


def _boxes_forms(problem: boxes.BoxesProblem) -> dict[str, Form]:
    sides = tuple(_side(axis, flat="z" not in problem.axes) for axis in problem.axes)
    outer, inner = ([replace(s, prefers=one) for s in sides] for one in ("outer", "inner"))
    turning = f.TURN, f.ORIENTATION, f.UPRIGHT
    plenty = max(_PLENTY, sum(item.quantity for item in problem.items))
    copies = 1 if problem.maximises else plenty
    fleet = f"No column gives a quantity: a container with a cost gets {copies:,}, any other 1."
    return {
        "items": Form(
            boxes.Item,
            (f.ID, *outer, f.QUANTITY, f.MASS, f.TOTAL_MASS, f.MAX_MASS_ABOVE, f.VALUE, *turning),
            partial(_box, problem, sides),
            ((turning, "No column says that items may turn, so they keep their orientation."),),
        ),
        "containers": Form(
            boxes.Container,
            (f.ID, *inner, f.QUANTITY, f.COST, f.MAX_MASS),
            partial(_container, sides, copies),
            (((f.QUANTITY,), fleet),),
        ),
        "links": _link_form(boxes.Link, f.SPLIT_COST),
    }


def _side(axis: str, *, flat: bool) -> Field:
    usual = {"x": f.LENGTH, "y": f.WIDTH, "z": f.HEIGHT}
    on_a_sheet = {"x": f.WIDTH.headers, "y": f.HEIGHT.headers} if flat else {}
    if axis in boxes.TIME_AXES:
        return f.DURATION.needed(axis)
    if axis in usual:
        return usual[axis].needed(f"{f.DEPTH.headers} {on_a_sheet.get(axis, '')}")
    return Field(f"size_{axis}", f.Sort.LENGTH, "".join(words_of(axis)), "", True, positive=True)


def _box(problem: boxes.BoxesProblem, sides: tuple[Field, ...], record: Record) -> Record:
    size = [record.pop(side.name) for side in sides]
    said = (record.pop(one.name, "") for one in (f.TURN, f.ORIENTATION, f.UPRIGHT))
    size, turn = size_and_turn(problem, size, *said)
    if total := record.pop(f.TOTAL_MASS.name, 0):
        record.setdefault("mass", total / (record.get("quantity") or 1))
    return {**record, "size": size, "turn": turn}


def _container(sides: tuple[Field, ...], copies: int, record: Record) -> Record:
    """A priced container with no quantity is a type to hire: its cost keeps the number down."""
    size = [record.pop(side.name) for side in sides]
    return {"quantity": copies if record.get("cost") else 1, **record, "size": size}


def _body(record: Record) -> Record:
    if "diameter" in record:
        record.setdefault("radius", record.pop("diameter") / 2)
    sizes: Record = {
        n: record.pop(n) for n in ("length", "width", "height", "radius") if n in record
    }
    shape = _shape_named(record.pop("shape")) if "shape" in record else _shape_with(sizes)
    needs = {"cuboid": ("length", "width", "height"), "cylinder": ("radius", "height")}
    names = needs.get(shape, ("radius",))
    if missing := [name for name in names if name not in sizes]:
        raise InputError(f"a {shape} needs a {' and a '.join(missing)}.")
    if "rack" in record:
        record["rack"] -= 1  # People count racks from 1.
    return {**record, "shape": {"type": shape, **{name: sizes[name] for name in names}}}


def _shape_named(text: str) -> str:
    for shape, names in _SHAPES.items():
        if "".join(words_of(text)) in names.split():
            return shape
    raise InputError(f'the shape "{text}" is not one of: {", ".join(_SHAPES)}.')


def _shape_with(sizes: Record) -> str:
    if "radius" not in sizes:
        return "cuboid"
    return "cylinder" if sizes.keys() & {"height", "length"} else "sphere"
