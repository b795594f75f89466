"""What reworks a problem, to find its worst case or to warn of a doubtful result."""
