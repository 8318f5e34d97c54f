"""SVG: the drawing with one group per layer, under a caption."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from layout_studio.core.drawing import Disc, Labels, Mark, Path, Rectangles, Region, Segments
from layout_studio.core.geometry import Floats
from layout_studio.files.exporters.content import ExportContent
from layout_studio.files.exporters.picture import Picture
from layout_studio.files.exporters.plain_text import printable
from layout_studio.rendering.lettering import LINE_SPACING, fitted_text
from layout_studio.rendering.palette import LIGHT, Style
from layout_studio.rendering.viewport import Viewport

_LARGEST_TEXT = 14.0


def encode(content: ExportContent) -> bytes:
    picture = Picture.of(content)
    size = {"width": f"{picture.width:g}", "height": f"{picture.height:g}"}
    svg = Element(
        "svg",
        size,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {picture.width:g} {picture.height:g}",
    )
    svg.set("font-family", "sans-serif")
    SubElement(svg, "title").text = printable(content.title)
    SubElement(svg, "rect", size, fill=LIGHT.paper)
    hatches = SubElement(svg, "defs")
    for drawing, view in picture.panels:
        for mark in drawing:
            _add_mark(svg, mark, LIGHT.style(mark), view, hatches)
        for mark in drawing.only(content.score.culprits).outlines():
            _add_mark(svg, mark, LIGHT.violation, view, hatches)
    for line in picture.caption:
        place = {"x": f"{line.x:g}", "y": f"{line.y:g}", "font-size": f"{line.size:g}"}
        SubElement(svg, "text", place, fill=line.colour).text = printable(line.text)
    indent(svg)
    return bytes(tostring(svg, encoding="utf-8", xml_declaration=True))


def _add_mark(svg: Element, mark: Mark, style: Style, view: Viewport, hatches: Element) -> None:
    group = SubElement(svg, "g", {"class": mark.layer})
    if isinstance(mark, Labels):
        group.attrib.update({"fill": style.text, "text-anchor": "middle"})
        group.extend(_texts(mark, view))
        return
    group.attrib.update(
        {
            "fill": style.fill or "none",
            "fill-opacity": f"{style.opacity:g}",
            "fill-rule": "evenodd",
            "stroke": style.stroke,
            "stroke-width": f"{style.width * view.line_share(mark):.3g}",
        }
    )
    if style.dashed:
        group.set("stroke-dasharray", "4 3")
    group.extend(_figures(mark, view))
    if style.hatched:
        for figure in _figures(mark, view):
            figure.attrib.update({"fill": _hatch(hatches, style.stroke), "stroke": "none"})
            group.append(figure)


def _figures(mark: Mark, view: Viewport) -> Iterator[Element]:
    def points(world: Floats) -> str:
        return " ".join(f"{x:.3f},{y:.3f}" for x, y in view.to_screen(world).tolist())

    match mark:
        case Region():
            yield Element("path", d=" ".join(f"M{points(ring)}Z" for ring in mark.rings))
        case Disc():
            x, y = view.to_screen(mark.center)
            yield Element(
                "circle", cx=f"{x:.3f}", cy=f"{y:.3f}", r=f"{mark.radius * view.scale:.3f}"
            )
        case Path():
            yield Element("polyline", points=points(mark.points), fill="none")
        case Rectangles():
            yield from (Element("polygon", points=points(corners)) for corners in mark.corners)
        case Segments():
            yield Element("path", d=" ".join(f"M{points(ends)}" for ends in mark.ends))


def _texts(labels: Labels, view: Viewport) -> Iterator[Element]:
    fits = fitted_text(labels, view.scale, _LARGEST_TEXT)
    places = view.to_screen(labels.centers)
    for text, (x, y), size, turned in zip(labels.texts, places, *fits, strict=True):
        lines = printable(text).split("\n")
        for index, line in enumerate(lines if size > 0 else ()):
            baseline = y + size * (0.35 + LINE_SPACING * (index - (len(lines) - 1) / 2))
            place = {"x": f"{x:.3f}", "y": f"{baseline:.3f}", "font-size": f"{size:.3g}"}
            element = Element("text", place)
            if turned:
                element.set("transform", f"rotate(-90 {x:.3f} {y:.3f})")
            element.text = line
            yield element


def _hatch(hatches: Element, colour: str) -> str:
    name = f"hatch-{colour[1:]}"
    if all(pattern.get("id") != name for pattern in hatches):
        pattern = SubElement(hatches, "pattern", id=name, width="7", height="7")
        pattern.attrib.update(patternUnits="userSpaceOnUse", patternTransform="rotate(45)")
        SubElement(pattern, "path", d="M3,0V7", stroke=colour, opacity="0.5")
    return f"url(#{name})"
