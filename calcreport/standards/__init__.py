"""One module for each standard: its symbols, equations and tables, and nothing else."""
