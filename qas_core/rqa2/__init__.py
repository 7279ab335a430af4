"""RQA-2 (TR-14 section 7): the solver for a chain given directly as state rectangles, autoevents and results."""
