"""The processor of the System/360 model 67, with an assembler and a disassembler."""
