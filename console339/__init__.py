"""The DEC 339: PDP-9 core, display processor, light pen, push buttons and tube. It needs no window."""
