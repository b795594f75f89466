"""The parts of a note, from its first page to its appendices."""
