"""Where the compiler gives up. Work is counted, never timed, so that every machine accepts the same networks."""

from qas_core.errors import Refusal
from qas_core.structures.sets import MAX_DIMENSION
from qas_core.structures.states import MAX_STATES

# Effort is about the number of events formed in one step. Past the first figure the scout is sent for.
UNAIDED_EFFORT = 1_500
MAX_EFFORT = 600_000

# A network with more parts that can change is probably past the limit on states, and the scout finds that out soonest.
UNAIDED_PARTS = 32

# Until the states that the start reaches are found, any set that holds them all will do. One that splinters past this
# many rectangles costs more than it saves, and is replaced by its bounding rectangle.
MAX_RECTANGLES = 400
MAX_SENSED_RECTANGLES = 5_000  # of a `while` test, where the scout cannot help


class ScoutNeeded(Exception):
    """The step is to be done again, once the scout has been round."""


class TooManyStates(Refusal):
    def __init__(self) -> None:
        super().__init__(
            f"the network has more than {MAX_STATES} states, the limit of the 1969 formats. Make its queues shorter "
            "or its elements fewer, or estimate its answers with `qas simulate`."
        )


class TooManyVariables(Refusal):
    def __init__(self) -> None:
        super().__init__(
            f"the network needs more than {MAX_DIMENSION} state variables, the limit of the 1969 formats. Use fewer "
            "queues and servers, or estimate its answers with `qas simulate`."
        )


class TooIntricate(Refusal):
    def __init__(self) -> None:
        super().__init__(
            "tasks can move in more ways than the working network area can hold, as they often can past the limit of "
            f"{MAX_STATES} states. Use fewer elements or shorter queues, or estimate the answers with `qas simulate`."
        )
