"""The generation phase: commands that build the network structure (TR-14 section 3)."""
