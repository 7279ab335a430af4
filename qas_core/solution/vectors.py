"""The state probability and working probability areas (TR-14 section 7)."""

from typing import NamedTuple

import numpy as np

from emulator import hexfloat
from emulator.areas import Area, Areas
from emulator.fields import Bits, Code, LongFloat, Pointer, Spare, Word
from emulator.grades import inferred, modern_aid, reconstructed
from emulator.layout import Record, Tail
from emulator.memory import Memory
from qas_core.areas import SOLVED, STATE_PROBABILITY, WORKING_PROBABILITY
from qas_core.solution.estimate import UNKNOWN, Vector
from qas_core.structures.program import ProgramBlock

METHOD_NAMES = ("1969", "360", "gth", "lu", "bicgstab", "uniformization", "squaring", "arnoldi", "auto")
UNDER_WAY, CONVERGED, STOPPED_SHORT = range(3)
NAMED = reconstructed("TR-14 table 7.1 names it, and gives no format")


class Probability(Record):
    """The probability of one state."""

    source = reconstructed("TR-14 section 7 does not give the precision")
    value = LongFloat("the probability")


class ProbabilityVector(Record):
    """A probability for each state, in the order of the state mapping."""

    source = inferred("TR-14 6.2 indexes the vectors by state number")
    tail = Tail("the states, from number 1", Probability)


class ProbabilityHeader(Record):
    """The root of the state probability area: the vector, and how far to trust it."""

    source = reconstructed("TR-14 section 7 puts the vector and an error estimate in this area")
    states = Word("how many states")
    vector = Pointer("the probabilities", "ProbabilityVector", owns=True, count="states")
    condition = Code("the return-condition switch", ("under way", "converged", "stopped short"), NAMED)
    method = Code("how the vector was found", METHOD_NAMES, modern_aid("TR-14 has one method"))
    horizon = Code("what the vector describes", ("the long run", "the given time"), modern_aid("TR-14 has no time"))
    spare = Spare(8)
    iterations = Word("iterations so far")
    error = LongFloat("the estimated error of the probabilities, summed", NAMED)
    tolerance = LongFloat("the error that was asked for")
    time = LongFloat("the time since the start, where one was given", modern_aid("TR-14 has no time"))
    instructions = Bits(64, "System/360 instructions executed, in method 360", modern_aid("for the visitor"))
    seconds = LongFloat("the time that they take on a 360/67", modern_aid("for the visitor"))


class WorkingHeader(Record):
    """The root of the working probability area, which lasts only while the iteration runs."""

    source = reconstructed("TR-14 section 7 copies the previous iterate to this area")
    states = Word("how many states")
    vector = Pointer("the previous iterate", "ProbabilityVector", owns=True, count="states")
    program = Pointer("method 360's code and work space", ProgramBlock.__name__, owns=True)


class Vectors(NamedTuple):
    """The addresses of the two iterates."""

    size: int
    current: int
    previous: int


class Probabilities(NamedTuple):
    vector: Vector
    method: str
    error: float
    converged: bool
    iterations: int
    at: float | None
    tolerance: float
    instructions: int = 0
    seconds: float = 0.0


def acquire_probabilities(areas: Areas, start: Vector) -> ProbabilityHeader:
    area = areas.acquire(STATE_PROBABILITY, ProbabilityHeader)
    header = area.root(ProbabilityHeader)
    header.states, header.vector, header.error = len(start), _new_vector(area, start), UNKNOWN
    return header


def acquire_working(areas: Areas, start: Vector) -> Vectors:
    previous = _acquire_previous(areas, start)
    return Vectors(len(start), areas[STATE_PROBABILITY].root(ProbabilityHeader).vector, previous)


def offer_guess(areas: Areas, vector: Vector) -> None:
    """Leave a first iterate for the next solve, in the working probability area. A bad one only costs time."""
    areas.release(*SOLVED)
    _acquire_previous(areas, vector)


def read_guess(areas: Areas) -> Vector | None:
    if WORKING_PROBABILITY not in areas or STATE_PROBABILITY in areas:
        return None
    header = areas[WORKING_PROBABILITY].root(WorkingHeader)
    return load_vector(areas.memory, header.vector, header.states)


def read_probabilities(areas: Areas) -> Probabilities | None:
    """The solver's answer, if it has one."""
    if STATE_PROBABILITY in areas and areas[STATE_PROBABILITY].root(ProbabilityHeader).condition != UNDER_WAY:
        return read_iterate(areas)
    return None


def read_iterate(areas: Areas) -> Probabilities | None:
    """What the state probability area holds, even while the solver is at work."""
    if STATE_PROBABILITY not in areas:
        return None
    header = areas[STATE_PROBABILITY].root(ProbabilityHeader)
    return Probabilities(
        load_vector(areas.memory, header.vector, header.states),
        METHOD_NAMES[min(header.method, len(METHOD_NAMES) - 1)],
        header.error,
        header.condition == CONVERGED,
        header.iterations,
        header.time if header.horizon else None,
        header.tolerance,
        header.instructions,
        header.seconds,
    )


def load_vector(memory: Memory, address: int, size: int) -> Vector:
    return hexfloat.decode_array(np.frombuffer(memory.read(address, Probability.size * size), ">u8").astype(np.uint64))


def store_vector(memory: Memory, address: int, vector: Vector) -> None:
    memory.write(address, hexfloat.encode_array(vector).astype(">u8").tobytes())


def _acquire_previous(areas: Areas, vector: Vector) -> int:
    area = areas.acquire(WORKING_PROBABILITY, WorkingHeader)
    header = area.root(WorkingHeader)
    header.states, header.vector = len(vector), _new_vector(area, vector)
    return header.vector


def _new_vector(area: Area, vector: Vector) -> int:
    address = area.new(ProbabilityVector, len(vector)).address
    store_vector(area.memory, address, vector)
    return address
