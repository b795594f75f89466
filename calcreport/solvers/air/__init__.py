"""Still air as a medium."""
