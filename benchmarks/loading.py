"""The supervisor builds a network from its commands in time that grows no faster than the network."""

import time
from itertools import pairwise

from qas_core.documentation.reader import MAX_ELEMENTS, read_network
from qas_core.supervisor.session import Session

SMALL = 125
TARGET = 1.25


def line_of(elements: int) -> str:
    inner = [f"e{number}" for number in range(elements - 2)]
    statements = ["param mu = 1", "source world", "exit done"]
    statements += [
        f"queue {name} size=1" if place % 2 else f"server {name} rate=mu" for place, name in enumerate(inner)
    ]
    statements += [f"connect {giver} -> {taker}" for giver, taker in pairwise(["world", *inner, "done"])]
    return "\n".join([*statements, *(f"result expectation {name}" for name in inner)])


def seconds_each(elements: int) -> float:
    """The best of three runs, in processor time."""
    description, times = read_network(line_of(elements)), []
    for _ in range(3):
        started = time.process_time()
        Session().load(description)
        times.append(time.process_time() - started)
    return min(times) / elements


def main() -> None:
    small, large = seconds_each(SMALL), seconds_each(MAX_ELEMENTS)
    print(f"For each element, with its connection and a result: {1000 * small:.2f} ms among {SMALL}")
    print(f"and {1000 * large:.2f} ms among {MAX_ELEMENTS}, a ratio of {large / small:.2f}")
    print(f"Target, at most {TARGET}: {'met' if large / small <= TARGET else 'NOT MET'}")


if __name__ == "__main__":
    main()
