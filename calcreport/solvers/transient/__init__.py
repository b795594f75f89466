"""Loads that vary, and how a cable and the soil respond to a step of current."""
