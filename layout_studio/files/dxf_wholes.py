"""Marks an outline in a DXF as a whole thing, so that one zone inside another is no hole."""

from ezdxf.entities.dxfentity import DXFEntity

APPLICATION = "LAYOUT_STUDIO"
_WHOLE = (1000, "whole")


def mark_as_whole(entity: DXFEntity) -> None:
    """The document must list the APPLICATION."""
    entity.set_xdata(APPLICATION, [_WHOLE])


def is_whole(entity: DXFEntity) -> bool:
    return entity.has_xdata(APPLICATION) and _WHOLE in entity.get_xdata(APPLICATION)
