"""Objects from the rows of a table."""

from dataclasses import replace

from layout_studio.core import columns as c
from layout_studio.core.columns import words_of
from layout_studio.core.errors import InputError
from layout_studio.core.forms import Form, Record
from layout_studio.kinds.racks.problem import Item, RacksProblem

_SHAPES = {
    "cylinder": "cylinder zylinder cylindre cilindro",
    "cuboid": "cuboid box block cube quader pave boite caja",
    "sphere": "sphere ball kugel esfera",
}


def forms(_: RacksProblem) -> dict[str, Form]:
    sizes = c.LENGTH, replace(c.WIDTH, stand_ins="depth y"), c.HEIGHT, c.RADIUS, c.DIAMETER
    mass = replace(c.MASS.needed(), positive=True)
    columns = c.ID, mass, c.SHAPE, *sizes, c.QUANTITY, c.RACK
    return {"items": Form(Item, columns, _body, sides=_sides)}


def _sides(item: Item) -> list[float]:
    return [item.shape.height, 2 * item.shape.rounding, *(2 * item.shape.outline.max(axis=0))]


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
