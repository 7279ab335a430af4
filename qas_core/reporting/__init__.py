"""Answers as a person or a program receives them: values with names, a readable report, JSON and CSV."""
