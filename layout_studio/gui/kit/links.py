"""Fields and tools for the kinds that have links."""

from collections.abc import Callable
from functools import partial
from typing import Any

from layout_studio.core.errors import InputError
from layout_studio.core.links import Pair
from layout_studio.core.problem import Problem
from layout_studio.core.ref import Ref
from layout_studio.editing.entries import entries
from layout_studio.gui.canvas.canvas import Canvas
from layout_studio.gui.canvas.tools.link import LinkTool
from layout_studio.gui.canvas.tools.tool import ToolSpec
from layout_studio.gui.kit.fields import Choice, Field
from layout_studio.gui.kit.shapes import add_and_select


def linkable(problem: Any) -> list[str]:
    return [thing.id for thing in (*problem.items, *problem.zones)]


def _end(name: str, other: str, label: str, names: Callable[[Any], list[str]]) -> Field:
    def put(pair: Any, end: str) -> Any:
        # Choosing the other end swaps the two, so that a pasted row can pass through any pair.
        swap = {other: getattr(pair, name)} if end == getattr(pair, other) else {}
        return pair.replace(**{name: end}, **swap)

    ends = Choice(lambda problem: {name: name for name in names(problem)})
    return Field(label, ends, lambda pair: getattr(pair, name), put)


def end_fields(names: Callable[[Any], list[str]] = linkable) -> list[Field]:
    """`names` gives, for a problem, the things that can be an end."""
    return [_end("source", "target", "From", names), _end("target", "source", "To", names)]


def first_pair(problem: Problem) -> tuple[str, str]:
    """The ends that a new row starts with."""
    names = linkable(problem)
    if len(names) < 2 or not getattr(problem, "items", ()):
        raise InputError("Add the objects first: there must be two things to join.")
    return names[0], names[1]


def describe_pair(pair: Pair) -> str:
    return f"{pair.source} – {pair.target}"


def link_tool(make: Callable[[str, str], Pair]) -> ToolSpec:
    def take(canvas: Canvas, source: str, target: str) -> None:
        for position, link in enumerate(entries(canvas.document.scenario, "links")):
            if link.ends == {source, target}:
                canvas.document.select([Ref("links", position)])
                return
        add_and_select(canvas, "links", make(source, target))

    tip = "Drag from one thing to another."
    return ToolSpec("Link", "Link", "vector-line", "L", partial(LinkTool, take=take), tip)
