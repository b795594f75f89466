"""The keys that the cable methods share, their rules, and how a case is loaded and resolved."""
