"""The 339's display file, an instruction at a time."""
