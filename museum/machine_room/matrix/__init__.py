"""The transition matrix and its outline (TR-14 section 6)."""
