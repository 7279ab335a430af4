"""The supervisor (TR-14 section 2): it queues the records from the line, and calls the routine for each in turn."""

from qas_core.supervisor.loop import Supervisor

__all__ = ["Supervisor"]
