"""Measurements of the window, in a process that is set up as `qas` sets up its own, before numpy is loaded."""

from museum.cli import startup

startup.before_imports()
