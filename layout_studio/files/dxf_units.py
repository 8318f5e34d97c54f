"""The codes of DXF's $INSUNITS header variable."""

from layout_studio.core.units import Unit

DXF_CODES: dict[Unit, int] = {"in": 1, "ft": 2, "mm": 4, "cm": 5, "m": 6}
