"""The editor. This is the only package that uses Qt's widgets."""

from layout_studio.gui.process.overrides import guard_overrides

guard_overrides()
