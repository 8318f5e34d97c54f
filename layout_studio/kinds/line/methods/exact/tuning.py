"""The numbers that trade the exact method's time against its memory and its reach."""

MOST_ITEMS = 23  # A table has a row for each of the 2^n sets of items.
TABLE_ENTRIES = 36_000_000  # Two tables are held at a time, at 8 bytes an entry.
FIRST_CELLS, MOST_CELLS = 32, 1 << 14  # Of a table's grid.
CELL_GROWTH = 8  # The most that one table refines the grid of the one before.
STALLED = 0.9  # With the same grid and this share of the sets left, tables have ceased to help.
WORTH_CLIPPING = 0.7  # The line is cut down if that leaves less than this share of the spare room.
MOST_ITEMS_FOR_TRIPLES = 250  # The quick bound's look at all triples takes cubic time.
MEMO_BITS = 21  # The tree search remembers up to 2^21 states.

# Elementary operations in one call of a kernel, which must be short to obey a stop.
TABLE_SLICE, TREE_SLICE = 20_000_000, 10_000_000
SHORT_SEARCH = 10  # Slices of the tree search while a better table is still to come.
LONG_SEARCH = 500  # The fewest slices that a budget of steps leaves to the last tree search.

PAIRS_PER_SECOND = 1500  # The local search for a layout to beat lasts n² / 1500 seconds.
FEWEST_NODES = 200  # What a budget of steps leaves to the integer program.
MOST_ITEMS_FOR_MILP = 12  # With more, `auto` does better to search on.
SECONDS_BEFORE_MILP = 0.5  # Of further search, when `auto` has one thread.
