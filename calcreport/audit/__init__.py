"""Verifies and compares issued notes, and validates the program against published examples."""
