"""Driving the 339: the display file in PDP-9 core, and the light pen."""
