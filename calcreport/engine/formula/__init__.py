"""Symbols, the parser, the tree of a formula, and its evaluation."""
