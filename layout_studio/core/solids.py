"""Neutral 3D primitives. The 3D view, the isometric drawing and the 3D exports read them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from layout_studio.core.drawing import Styled
from layout_studio.core.geometry import Floats, Ints
from layout_studio.core.ref import Ref


@dataclass(frozen=True, eq=False)
class Form:
    """How vertices join up; shared by all solids of one form. Faces run anticlockwise from outside.

    `edges` are the ones worth drawing, which leaves out those between a curved surface's facets.
    """

    faces: Sequence[Sequence[int]]
    edges: Ints

    @cached_property
    def triangles(self) -> Ints:
        fans = [(f[0], f[at], f[at + 1]) for f in self.faces for at in range(1, len(f) - 1)]
        return np.array(fans, dtype=np.int64)


@dataclass(frozen=True, eq=False)
class Solid(Styled):
    """A convex body. One with the role AREA is see-through."""

    name: str
    form: Form
    vertices: Floats
    ref: Ref | None = None


@dataclass(frozen=True, eq=False)
class Scene:
    solids: Sequence[Solid] = ()

    def __iter__(self) -> Iterator[Solid]:
        return iter(self.solids)

    def where(self, wanted: Callable[[Solid], bool]) -> "Scene":
        return Scene([solid for solid in self.solids if wanted(solid)])

    @cached_property
    def extents(self) -> Floats:
        """Each solid's lowest and highest corner, with shape (n, 2, 3)."""
        if not self.solids:
            return np.zeros((0, 2, 3))
        vertices = np.concatenate([solid.vertices for solid in self.solids])
        starts = np.cumsum([0, *(len(solid.vertices) for solid in self.solids[:-1])])
        return np.stack(
            [way.reduceat(vertices, starts) for way in (np.minimum, np.maximum)], axis=1
        )

    @cached_property
    def triangles(self) -> tuple[Floats, Ints]:
        """All triangles, with shape (n, 3, 3), and the index of the solid that each belongs to."""
        return self._gathered(lambda form: form.triangles, 3)

    @cached_property
    def edges(self) -> tuple[Floats, Ints]:
        return self._gathered(lambda form: form.edges, 2)

    def _gathered(self, parts_of: Callable[[Form], Ints], corners: int) -> tuple[Floats, Ints]:
        by_form: dict[Form, list[int]] = {}
        for index, solid in enumerate(self.solids):
            by_form.setdefault(solid.form, []).append(index)
        parts, owners = [np.zeros((0, corners, 3))], [np.zeros(0, dtype=np.int64)]
        for form, members in by_form.items():
            vertices = np.array([self.solids[index].vertices for index in members])
            parts.append(vertices[:, parts_of(form)].reshape(-1, corners, 3))
            owners.append(np.repeat(members, len(parts_of(form))))
        return np.concatenate(parts), np.concatenate(owners)


@cache
def stacked_rings(sides: int, rings: int = 2, upright_edges: int = 1) -> Form:
    """Rings of vertices, anticlockwise and one above the other, closed by a base and a lid.

    The base and the lid are outlined, and every `upright_edges`-th line of vertices, if any.
    """
    index = np.arange(sides * rings).reshape(rings, sides)
    following = np.roll(index, -1, axis=1)
    walls = np.stack([index[:-1], following[:-1], following[1:], index[1:]], axis=-1).reshape(-1, 4)
    rims = np.stack([index[[0, -1]], following[[0, -1]]], axis=-1).reshape(-1, 2)
    uprights = np.stack([index[:-1], index[1:]], axis=-1)[:, :: upright_edges or 1].reshape(-1, 2)
    faces = [index[0, ::-1].tolist(), index[-1].tolist(), *walls.tolist()]
    return Form(faces, np.concatenate([rims, uprights]) if upright_edges else rims)


BOX = stacked_rings(4)
_BOX_CORNERS = np.array([(x, y, z) for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))])


def box_vertices(low: Floats, high: Floats) -> Floats:
    """For one box or for an array of them, in the order of BOX."""
    return np.where(_BOX_CORNERS, high[..., None, :], low[..., None, :])


def face_shades(normals: Floats) -> Floats:
    """How much darker a face is than a top face, under a light that is fixed in the scene."""
    lengths = np.maximum(np.linalg.norm(normals, axis=-1), 1e-300)
    lit = normals @ np.array([0.22, -0.5, 0.84]) / lengths
    shades: Floats = 0.3 * np.clip(0.84 - lit, 0, 1.4)
    return shades
