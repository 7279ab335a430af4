"""Display files as text: an assembler, a disassembler, and a loader that runs one with no other program."""
