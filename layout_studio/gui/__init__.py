"""The editor. This is the only package that uses Qt's widgets."""
