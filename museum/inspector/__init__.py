"""The inspector: every byte of the 360's core can say what it is, what it points to, and how we know. It only reads."""
