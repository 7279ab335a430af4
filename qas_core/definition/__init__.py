"""The definition phase: what each element type means (TR-14 section 4)."""
