"""The qas command: one module for each subcommand."""
