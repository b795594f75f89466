"""The ground as a medium, by the method of images or by finite elements."""
