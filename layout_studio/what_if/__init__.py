"""Variations of a problem, and scenarios side by side."""

from layout_studio.what_if.variations import Trial, ZoneCost, sweep, zone_costs

__all__ = ["Trial", "ZoneCost", "sweep", "zone_costs"]
