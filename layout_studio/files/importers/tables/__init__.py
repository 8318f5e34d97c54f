"""From the cells of a table to a problem's entries. `reading.read_entries` leads the way."""
