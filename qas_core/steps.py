"""Long work proceeds in steps, between which it can be watched, saved or cancelled."""

from typing import NamedTuple


class Progress(NamedTuple):
    """A piece of work has just ended. `step` names it where core is then worth saving, such as `absorb`."""

    percent: int
    text: str
    step: str = ""
