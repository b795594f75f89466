"""Finds temperatures and currents: the steady state, its media, impedances and transients."""
