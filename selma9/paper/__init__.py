"""Where things lie on the paper: places, routes, and the part of the paper that is in view."""
