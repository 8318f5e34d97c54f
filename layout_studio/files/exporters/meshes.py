"""GLB and STL: the solids of a layout in 3D."""

import numpy as np
import trimesh

from layout_studio.core.drawing import Role
from layout_studio.core.errors import InputError
from layout_studio.core.solids import Scene, Solid
from layout_studio.core.units import METRES
from layout_studio.core.value import UnusedNames
from layout_studio.files.exporters.content import ExportContent
from layout_studio.files.exporters.plain_text import printable
from layout_studio.rendering.palette import LIGHT

_Z_UP_TO_Y_UP = np.array([(1, 0, 0), (0, 0, -1), (0, 1, 0)])
_HULL_ALPHA = 40


def encode_glb(content: ExportContent) -> bytes:
    """A named node for each solid, in metres and with y up, as glTF has it."""
    model = trimesh.Scene(metadata={"title": content.title, "warnings": content.warnings})
    names = UnusedNames([model.graph.base_frame])
    for solid in _scene_of(content):
        vertices = solid.vertices @ _Z_UP_TO_Y_UP * METRES[content.project.units]
        look = trimesh.visual.TextureVisuals(material=_material(solid))
        mesh = trimesh.Trimesh(vertices, solid.form.triangles, visual=look, process=False)
        name = names.take(printable(solid.name))
        model.add_geometry(mesh, node_name=name, geom_name=name)
    return bytes(model.export(file_type="glb"))


def encode_stl(content: ExportContent) -> bytes:
    """The items alone, which a container would hide, in the project's units."""
    triangles, _ = _scene_of(content).where(lambda solid: solid.role is Role.ITEM).triangles
    if not len(triangles):
        raise InputError("There is nothing to write yet: no item has been placed.")
    corners = triangles.reshape(-1, 3)
    mesh = trimesh.Trimesh(corners, np.arange(len(corners)).reshape(-1, 3), process=False)
    return bytes(mesh.export(file_type="stl"))


def _scene_of(content: ExportContent) -> Scene:
    if content.scene is None or not content.scene.solids:
        raise InputError("There is nothing to write yet: the scenario is empty.")
    return content.scene


def _material(solid: Solid) -> trimesh.visual.material.PBRMaterial:
    see_through = solid.role is Role.AREA
    rgb = bytes.fromhex(LIGHT.solid_colour(solid.role, solid.tone)[1:])
    return trimesh.visual.material.PBRMaterial(
        baseColorFactor=[*rgb, _HULL_ALPHA if see_through else 255],
        alphaMode="BLEND" if see_through else "OPAQUE",
        metallicFactor=0,
    )
