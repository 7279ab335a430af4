"""The data structures that QAS keeps in core."""
