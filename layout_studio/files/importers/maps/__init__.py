"""What the map formats share: a reader gives `Sheet`s, and `surveying` makes them a `Survey`."""
