"""The proof that a formula's units agree, with the rules for temperatures, angles and per cent."""
