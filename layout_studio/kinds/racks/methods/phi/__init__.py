"""The continuous core: phi-functions, the penalty that sums them, and its minimiser."""
