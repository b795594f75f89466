"""Numbers, units and sentences as a note prints them."""
