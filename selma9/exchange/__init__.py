"""SELMA's end of the line: what it asks of QAS, and what it makes of the replies."""
