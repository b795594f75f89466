"""Units: their names, sizes and dimensions, and the ones that engineers write."""
