"""Records as boxes and arrows over their bytes."""
