"""A next-event simulator that runs the elements' own events by the settling rule. All of it is a modern aid."""
