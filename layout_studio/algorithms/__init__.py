"""Algorithms that the methods of several kinds can use. They know nothing of problems or runs."""
