"""Beam search over blocks of boxes and maximal free spaces."""
