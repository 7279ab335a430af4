"""The solution phase: state probabilities from the matrix outline (TR-14 section 7)."""
