"""The text of a case: its bytes, its YAML, and the place of each key."""
