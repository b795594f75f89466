"""The dates and times of a series of readings, and the gaps between them."""
