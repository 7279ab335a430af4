"""QAS, the Queue Analyzer System."""
