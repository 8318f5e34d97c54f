"""The paper's mixed-integer model, (1) to (11), and the way back from it to pieces."""
