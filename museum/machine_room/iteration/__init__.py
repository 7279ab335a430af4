"""The probabilities converging (TR-14 section 7)."""
