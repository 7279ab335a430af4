"""SELMA, the drawing program in the PDP-9."""
