"""What the editor adds for each kind of problem. `registry` lists them."""
