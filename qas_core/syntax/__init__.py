"""The shapes of statements, before any value is worked out. Files, sub-networks and the line's commands share them."""
