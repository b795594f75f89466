"""What a cable is made of: its keys, and the values that complete a datasheet."""
