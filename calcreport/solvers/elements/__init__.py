"""Steady conduction in a cross-section of the ground, by finite elements. It knows no cables."""
