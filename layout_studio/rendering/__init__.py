"""How drawings look. Nothing here needs a window; `palette`, `lettering` and `viewport` no Qt."""
