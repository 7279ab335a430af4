"""A plain state-by-state solver and random networks to compare QAS with. Nothing here imports qas_core."""
