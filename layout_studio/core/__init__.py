"""What every kind of problem shares: values, shapes, units, layouts, scores and drawings."""
