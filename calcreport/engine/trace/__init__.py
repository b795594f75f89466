"""The worksheet that a method works on, and the record of the calculation that it writes."""
