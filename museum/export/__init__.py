"""A network for other programs: a PRISM model, a matrix, or a picture."""
