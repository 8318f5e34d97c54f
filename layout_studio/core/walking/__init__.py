"""Shortest walks across a floor: any Shapely polygons, whose holes are the obstacles.

`floor_mesh` cuts the floor into triangles, and `shortest_walks` spreads across them from the
starts. The walker is a point, so for one with a width, first shrink the floor by half of it.
"""
