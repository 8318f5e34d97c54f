"""Fails if modules import each other in a circle, which layers alone do not rule out."""

import sys

import grimp
import networkx as nx

graph = grimp.build_graph("layout_studio", cache_dir=None)
imports = nx.DiGraph(
    (one, other) for one in graph.modules for other in graph.find_modules_directly_imported_by(one)
)
circles = [sorted(group) for group in nx.strongly_connected_components(imports) if len(group) > 1]
sys.exit(f"These modules import each other: {circles}" if circles else 0)
