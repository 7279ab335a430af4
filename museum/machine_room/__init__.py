"""The machine room: what goes on inside the two computers."""
