"""Stand types and exhibitors from the rows of a table."""

from dataclasses import replace
from functools import partial

from layout_studio.core import columns as c
from layout_studio.core.columns import Column, Sort
from layout_studio.core.errors import InputError
from layout_studio.core.forms import Form, Record
from layout_studio.kinds.fair.importing.orders import orders, sides_open, size_in, size_name
from layout_studio.kinds.fair.problem import Exhibitor, FairProblem, StandType

_FRONTAGE = replace(c.WIDTH, name="frontage", headers=f"frontage front {c.WIDTH.headers}")
_SIZES = replace(c.LENGTH, stand_ins=""), _FRONTAGE, replace(c.DEPTH, stand_ins="")
_SPARE = {"length": {"frontage", "depth"}}
_OPEN_SIDES = Column(
    "open_sides", Sort.TEXT, "opensides sidesopen sides open offeneseiten cotesouverts"
)
_TYPE = Column("type", Sort.TEXT, "type standtype boothtype standtyp standart typ tipo")
_COMPANY = replace(
    c.ID,
    headers="exhibitor exhibitorname company companyname aussteller firma exposant societe "
    "expositor empresa vendor trader customer name nom nombre id",
    stand_ins="",
).needed()
_SECTOR = Column(
    "sector", Sort.TEXT, "sector industry category branche bereich kategorie secteur categoria"
)
_APART = Column(
    "not_next_to", Sort.TEXT, "notnextto notbeside notnear awayfrom competitors nichtneben"
)
_BESIDE = Column("next_to", Sort.TEXT, "nextto beside adjacentto neben acotede")
_PRICE = replace(c.COST, name="price")
_LEAST = Column("least", Sort.COUNT, "least atleast min minimum mindestens", c.QUANTITY.headers)
_MOST = Column("most", Sort.COUNT, "most atmost max hochstens")
_SHARE = Column("share", Sort.TEXT, "share mix percent percentage anteil")
_TURN = replace(c.TURN, headers=f"{c.TURN.headers} eitherside")


def forms(problem: FairProblem) -> dict[str, Form]:
    name = replace(c.ID, headers=f"{_TYPE.headers} name id", stand_ins="")
    return {
        "exhibitors": Form(
            Exhibitor,
            (_COMPANY, _TYPE, *_SIZES, _OPEN_SIDES, _SECTOR, _APART, _BESIDE),
            _without_blanks,
            defaults=(((_TYPE, *_SIZES), "No column gives a size, so any stand will do."),),
            related=partial(orders, problem),
            spare=_SPARE,
        ),
        "stand_types": Form(
            StandType,
            (name, *_SIZES, _PRICE, _OPEN_SIDES, _LEAST, _MOST, _SHARE, _TURN),
            _stand_type,
            sides=lambda one: one.size,
            spare=_SPARE,
        ),
    }


def _without_blanks(record: Record) -> Record:
    """A dash or "n/a" says nothing, unless it is somebody's name."""
    return {name: one for name, one in record.items() if name == "id" or not c.is_blank(str(one))}


def _stand_type(record: Record) -> Record:
    record = _without_blanks(record)
    if (size := size_in(record)) is None:
        raise InputError("a type needs a size, such as 3x6, or a depth and a frontage.")
    made = {"id": size_name(size), **record, "size": size}
    if "open_sides" in record:
        made["open_sides"] = sides_open(record["open_sides"])
    if "turn" in record:
        made["turn"] = c.yes_or_no(record["turn"], "turn")
    if "share" in record:
        made["share"] = _share(record["share"])
    return made


def _share(text: str) -> float:
    """60%, 60 and 0.6 are the same."""
    try:
        number = float(text.replace("%", "").replace(",", "."))
    except ValueError:
        raise InputError(f'"{text}" is not a share, such as 60%.') from None
    return number / 100 if "%" in text or number > 1 else number
