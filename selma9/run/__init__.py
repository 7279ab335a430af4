"""RUN: a simulation fetched from QAS, and drawn as tasks on the move. All of it is a modern aid."""
