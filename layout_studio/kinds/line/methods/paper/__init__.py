"""The parts that the paper's greedy method and its branch and bound are built from."""
