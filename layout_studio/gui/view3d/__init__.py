"""The 3D view. `panel` is its face; only `gl_view` needs OpenGL."""
