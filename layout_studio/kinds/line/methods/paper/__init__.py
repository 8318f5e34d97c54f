"""The paper's greedy method and its branch and bound.

The anchors cut the line into blocks. Once each object has a block, the blocks can be ordered
independently. So both methods enumerate the partitions of the objects into blocks (partitions.py).
`greedy` orders each block by Algorithm A (row.py), in O(n²) for a partition. `branch-and-bound`
orders it exactly (branch_and_bound.py), and prunes by lower bounds (bounds.py).
There are up to r^n partitions into r blocks, and up to n! orders of a block.

Objects and anchors grow by half the clearance at each end, so that they may touch.
"""

# Tuning.
SLICE = 2_000_000  # Elementary operations in one call of a kernel: a few milliseconds.
MOST_FOR_TRIPLES = 64  # Objects in a block. Bounding by all their triples takes cubic time.
MEMO_SLOTS = 1 << 20  # For the nodes already visited in a block.
