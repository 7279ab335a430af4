"""The compiler: from a network to its transition matrix (TR-14 sections 5 and 6)."""
