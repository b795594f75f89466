"""The keys of a load that varies: a daily cycle, or a record."""
