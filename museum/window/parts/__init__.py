"""The panels that stand for the console's own hardware."""
