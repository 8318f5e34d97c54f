"""The kinds of problem, one package each. `registry` lists them."""
