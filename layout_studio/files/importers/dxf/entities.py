"""The lines that each kind of entity draws."""

import math

import numpy as np
from ezdxf.entities import boundary_paths as paths
from ezdxf.entities.arc import Arc
from ezdxf.entities.circle import Circle
from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.entities.ellipse import Ellipse
from ezdxf.entities.line import Line
from ezdxf.entities.lwpolyline import LWPolyline
from ezdxf.entities.mline import MLine
from ezdxf.entities.polygon import DXFPolygon
from ezdxf.entities.polyline import Polyline
from ezdxf.entities.solid import Face3d, Solid
from ezdxf.entities.spline import Spline
from ezdxf.lldxf import const
from ezdxf.math import arc_angle_span_deg

from layout_studio.core.geometry import Floats
from layout_studio.files.importers.dxf import curves
from layout_studio.files.importers.dxf.limits import gathered


def lines_of(entity: DXFEntity) -> list[Floats]:
    """Rows of (x, y, z) in the frame of its block. Text and the like have none."""
    match entity:
        case Line():
            return [curves.as_rows([entity.dxf.start, entity.dxf.end])]
        case Ellipse():
            return [curves.ellipse(entity.construction_tool())]
        case Spline() if entity.closed and not entity.control_point_count():
            return [curves.loop_through(curves.as_rows(entity.fit_points))]
        case Spline():
            return [curves.spline(entity.construction_tool())]
        case Solid() | Face3d():
            return [curves.as_rows(entity.wcs_vertices(close=True))]
        case MLine():
            return [line for part in entity.virtual_entities() for line in lines_of(part)]
        case Polyline() if entity.is_3d_polyline:
            return [_polyline(entity)]
        case Circle() | LWPolyline() | Polyline() | DXFPolygon():
            frame = entity.ocs()
            axes = curves.as_rows([frame.ux, frame.uy, frame.uz])
            return [line @ axes for line in _in_own_plane(entity)]
    return []


def _in_own_plane(entity: DXFEntity) -> list[Floats]:
    """These are drawn in a plane that their extrusion may tilt or mirror."""
    dxf = entity.dxf
    match entity:
        case Arc():
            sweep = arc_angle_span_deg(dxf.start_angle, dxf.end_angle)
            return [curves.arc(dxf.center, abs(dxf.radius), dxf.start_angle, sweep)]
        case Circle():
            return [curves.arc(dxf.center, abs(dxf.radius), 0, 360)]
        case LWPolyline():
            return [curves.bulged(entity.get_points("xyb"), entity.closed, dxf.elevation)]
        case Polyline() if entity.is_2d_polyline:
            return [_polyline(entity)]
        case DXFPolygon():
            return gathered(
                _boundary(path) + np.array([0, 0, dxf.elevation.z])
                for path in entity.paths
                if not path.path_type_flags & const.BOUNDARY_PATH_TEXTBOX
            )
    return []


def _polyline(entity: Polyline) -> Floats:
    drawn = [
        vertex.dxf
        for vertex in entity.vertices
        if not vertex.dxf.flags & const.VTX_SPLINE_FRAME_CONTROL_POINT
    ]
    if entity.is_3d_polyline:
        points = curves.as_rows(vertex.location for vertex in drawn)
        return curves.closed(points) if entity.is_closed else points
    rows = [(vertex.location.x, vertex.location.y, vertex.bulge) for vertex in drawn]
    return curves.bulged(rows, entity.is_closed, entity.dxf.elevation.z)


def _boundary(path: paths.AbstractBoundaryPath) -> Floats:
    if isinstance(path, paths.PolylinePath):
        return curves.bulged(path.vertices, True, 0)
    edges = path.edges if isinstance(path, paths.EdgePath) else []
    if not edges:
        return np.empty((0, 3))
    first, *others = gathered(map(_edge, edges))
    # Writers disagree on which way edges run, so each is turned to follow the one before.
    if others and _miss(first[0], others[0]) < _miss(first[-1], others[0]):
        first = first[::-1]
    chain = [first]
    for edge in others:
        tip = chain[-1][-1]
        onward = edge if math.dist(tip, edge[0]) <= math.dist(tip, edge[-1]) else edge[::-1]
        chain.append(onward[1:] if _meet(tip, onward[0], onward) else onward)
    ring = np.concatenate(chain)
    return curves.closed(ring[:-1] if _meet(ring[0], ring[-1], ring) else ring)


def _miss(point: Floats, edge: Floats) -> float:
    return min(math.dist(point, edge[0]), math.dist(point, edge[-1]))


def _meet(one: Floats, other: Floats, line: Floats) -> bool:
    return bool(math.dist(one, other) < 1e-6 * np.ptp(line, axis=0).max())


def _edge(edge: paths.AbstractEdge) -> Floats:
    match edge:
        case paths.ArcEdge():
            sweep = arc_angle_span_deg(edge.start_angle, edge.end_angle)
            return curves.arc(edge.center, edge.radius, edge.start_angle, sweep)
        case paths.EllipseEdge():
            return curves.ellipse(edge.construction_tool())
        case paths.SplineEdge():
            return curves.spline(edge.construction_tool())
    return curves.as_rows([edge.start_point, edge.end_point])
