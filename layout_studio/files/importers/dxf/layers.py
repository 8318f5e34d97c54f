"""A drawing's table of layers."""

from ezdxf.document import Drawing as Document
from ezdxf.entities.dxfentity import DXFEntity

from layout_studio.files.importers.dxf.names import layer_of, readable

INHERITED = "0"  # Inside a block, this layer stands for that of the block's reference.


class Layers:
    """CAD ignores letter case in their names, so each is given one spelling."""

    def __init__(self, document: Document) -> None:
        self._spellings: dict[str, str] = {}
        table = {self._spelled(readable(layer.dxf.name or "")): layer for layer in document.layers}
        self.frozen = {name for name, layer in table.items() if layer.is_frozen()}
        self.hidden = self.frozen | {name for name, layer in table.items() if layer.is_off()}

    def of(self, entity: DXFEntity) -> str:
        return self._spelled(layer_of(entity))

    def _spelled(self, name: str) -> str:
        name = name or INHERITED
        return self._spellings.setdefault(name.casefold(), name)
