"""The results phase: weighted sums of state probabilities (TR-14 section 8)."""
