"""A ventilated tunnel as a medium of the steady solver, by IEC 60287-2-3."""
