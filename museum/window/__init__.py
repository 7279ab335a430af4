"""The window: the tube, with the rest of the console and the gallery's captions around it."""

import os

# Importing pygame would otherwise print a greeting among our own output.
os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
