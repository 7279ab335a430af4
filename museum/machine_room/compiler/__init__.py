"""The compiler, a step at a time (TR-14 section 5)."""
