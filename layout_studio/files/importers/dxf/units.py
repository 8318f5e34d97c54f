"""The unit of length that a drawing declares."""

from ezdxf.document import Drawing as Document

from layout_studio.core.units import UNIT_NAMES, Unit
from layout_studio.files.dxf_units import DXF_CODES
from layout_studio.files.importers.survey import Note

_SURVEY_FOOT = 1200 / 3937
_OTHER_UNITS: dict[int, tuple[str, float, Unit]] = {
    3: ("miles", 5280, "ft"),
    7: ("kilometres", 1000, "m"),
    8: ("microinches", 1e-6, "in"),
    9: ("mils", 1e-3, "in"),
    10: ("yards", 3, "ft"),
    12: ("nanometres", 1e-6, "mm"),
    13: ("micrometres", 1e-3, "mm"),
    14: ("decimetres", 0.1, "m"),
    15: ("decametres", 10, "m"),
    16: ("hectometres", 100, "m"),
    21: ("US survey feet", _SURVEY_FOOT, "m"),
    22: ("US survey inches", _SURVEY_FOOT / 12, "m"),
    23: ("US survey yards", _SURVEY_FOOT * 3, "m"),
    24: ("US survey miles", _SURVEY_FOOT * 5280, "m"),
}


def declared_units(document: Document) -> tuple[Unit | None, float, list[Note]]:
    """The unit, the factor that brings the file's lengths into it, and what to tell the user."""
    code = document.header.get("$INSUNITS", 0)
    if code in _OTHER_UNITS:
        name, factor, unit = _OTHER_UNITS[code]
        return unit, factor, [Note(f"The file declares {name}; converted to {UNIT_NAMES[unit]}.")]
    known = next((unit for unit, its_code in DXF_CODES.items() if its_code == code), None)
    if code and not known:
        return None, 1, [Note(f"Ignored the declared unit (code {code}), which suits no plan.")]
    return known, 1, []
