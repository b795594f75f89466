"""No law is known to fail."""

SEAMS = []
