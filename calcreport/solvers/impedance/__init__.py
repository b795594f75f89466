"""Currents in conductors and sheaths that are magnetically coupled."""
