"""The keys that every case has, whatever its method."""
