"""Expands block references. Each block is read once, and sized before anything is copied."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.entities.insert import Insert
from ezdxf.entities.polygon import DXFPolygon

from layout_studio.core.errors import InputError
from layout_studio.core.geometry import Floats, turned
from layout_studio.files.dxf_wholes import is_whole
from layout_studio.files.importers.dxf import curves, limits
from layout_studio.files.importers.dxf.entities import lines_of
from layout_studio.files.importers.dxf.layers import INHERITED, Layers
from layout_studio.files.importers.dxf.names import readable


class Stroke(NamedTuple):
    layer: str
    points: Floats
    is_hatch: bool
    is_whole: bool


@dataclass
class Block:
    """`lines`, `vertices` and `depth` count what its references bring in, too."""

    strokes: list[Stroke] = field(default_factory=list)
    references: list[tuple[str, Insert, "Block"]] = field(default_factory=list)
    skipped: Counter[tuple[str, str]] = field(default_factory=Counter)  # By layer and what.
    lines: int = 0
    vertices: int = 0
    depth: int = 0

    def expanded(self, frozen: set[str]) -> list[Stroke]:
        """A reference on a frozen layer hides all of its block, so that goes onto this layer."""
        strokes = list(self.strokes)
        for layer, insert, block in self.references:
            matrix = np.array(list(insert.matrix44().rows()))
            hides = layer in frozen and layer != INHERITED
            placed = [
                one._replace(
                    layer=layer if hides else _inherited(one.layer, layer),
                    points=one.points @ matrix[:3, :3] + matrix[3, :3],
                )
                for one in block.expanded(frozen)
            ]
            for offset in _offsets(insert):
                strokes += [one._replace(points=one.points + offset) for one in placed]
        return strokes


class BlockReader:
    def __init__(self, file_name: str, layers: Layers) -> None:
        self._file_name = file_name
        self._layers = layers
        self._blocks: dict[str, Block] = {}
        self._open: list[str] = []

    def read(self, entities: Iterable[DXFEntity]) -> Block:
        block = Block()
        for entity in entities:
            layer = self._layers.of(entity)
            if entity.dxf.is_supported("invisible") and entity.dxf.invisible:
                block.skipped[layer, f"invisible {entity.dxftype()}"] += 1
            elif isinstance(entity, Insert):
                self._add_reference(block, layer, entity)
            else:
                _add_entity(block, layer, entity)
            limits.check_lines(block.lines)
            limits.check_vertices(block.vertices)
        return block

    def _add_reference(self, block: Block, layer: str, insert: Insert) -> None:
        source = insert.block() if insert.dxf.name else None
        if source is None or source.block is None or source.block.is_xref:
            block.skipped[layer, "INSERT of a missing or external block"] += 1
            return
        inner = self._block_named(source.name, source)
        block.depth = max(block.depth, inner.depth + 1)
        limits.check_depth(block.depth)
        columns, rows = _array_size(insert)
        for (own, what), count in inner.skipped.items():
            block.skipped[_inherited(own, layer), what] += count * columns * rows
        if not inner.lines:
            block.skipped[layer, "INSERT of a block without lines"] += 1
        else:
            block.references.append((layer, insert, inner))
            block.lines += inner.lines * columns * rows
            block.vertices += inner.vertices * columns * rows

    def _block_named(self, name: str, entities: Iterable[DXFEntity]) -> Block:
        if name in self._open:
            raise InputError(f'In {self._file_name}, block "{readable(name)}" contains itself.')
        if name not in self._blocks:
            self._open.append(name)
            limits.check_depth(len(self._open))
            self._blocks[name] = self.read(entities)
            self._open.pop()
        return self._blocks[name]


def _add_entity(block: Block, layer: str, entity: DXFEntity) -> None:
    try:
        lines = [line for line in lines_of(entity) if len(line) > 1]
    except (limits.OverLimitError, MemoryError):
        raise
    except Exception:  # ezdxf lets many kinds of error out of a damaged entity.
        block.skipped[layer, f"damaged {entity.dxftype()}"] += 1
        return
    if not lines:
        block.skipped[layer, entity.dxftype()] += 1
    is_hatch = isinstance(entity, DXFPolygon)
    block.strokes += [Stroke(layer, line, is_hatch, is_whole(entity)) for line in lines]
    block.lines += len(lines)
    block.vertices += sum(map(len, lines))


def _inherited(own: str, of_reference: str) -> str:
    return of_reference if own == INHERITED else own


def _array_size(insert: Insert) -> tuple[int, int]:
    dxf = insert.dxf
    columns = max(dxf.column_count, 1) if dxf.column_spacing else 1
    return columns, max(dxf.row_count, 1) if dxf.row_spacing else 1


def _offsets(insert: Insert) -> Floats:
    """An array turns with its reference, but its spacing is not scaled."""
    dxf, frame = insert.dxf, insert.ocs()
    cells = np.indices(_array_size(insert)).T.reshape(-1, 2)
    steps = turned(cells * (dxf.column_spacing, dxf.row_spacing), dxf.rotation)
    return steps @ curves.as_rows([frame.ux, frame.uy])
