"""How drawings look. Only `painter` and `images` need Qt, and no module here needs a window."""
