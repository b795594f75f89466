"""Numbers, quantities and the other values that a key can hold."""
