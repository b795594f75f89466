"""The description of an installation: where its cables lie, and what surrounds them."""
