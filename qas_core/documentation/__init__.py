"""The documentation phase: files and the network language (TR-14 9.2)."""
