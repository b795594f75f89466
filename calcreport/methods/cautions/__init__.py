"""What reworks a question, to find its worst case or to warn of a doubtful result."""
