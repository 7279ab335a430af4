"""The refusal for an event that can happen and has no sensible outcome."""

from qas_core.definition.flat import FlatNetwork
from qas_core.errors import Problem, Refusal
from qas_core.structures.events import ENDLESS, Event


class FaultReached(Exception):
    def __init__(self, event: Event) -> None:
        self.event = event


def refusal(event: Event, network: FlatNetwork) -> Refusal:
    parts = sorted({part for (part, _), _ in event.tally})
    names = ", ".join(network.parts[part].name for part in parts)
    elements = tuple(dict.fromkeys(network.parts[part].element for part in parts))
    lines = [link.line for link in network.links if link.number and any(end.part in parts for end in link.givers)]
    if event.fault == ENDLESS:
        message = f"tasks would move for ever, in no time, through {names}. Put a server on their path."
    else:
        message = (
            f"a port of {names} was ready when a transfer began and is not by its turn. "
            "Change the type so that a task at one port cannot shut another."
        )
    return Refusal(Problem(message, max(lines, default=0), elements))
