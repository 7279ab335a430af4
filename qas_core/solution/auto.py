"""Method `auto`: the equilibrium of each closed class, weighed by the chance of ending there."""

from collections.abc import Iterator

import numpy as np

from qas_core.solution.classes import Classes, closed_classes
from qas_core.solution.equilibrium import equilibrium
from qas_core.solution.estimate import UNKNOWN, Estimate, Indices, Vector, Work, share
from qas_core.solution.graph import grouped, tidy
from qas_core.solution.options import TOLERANCE
from qas_core.solution.passage import ending_steps
from qas_core.structures.chain import Chain


def long_run_steps(chain: Chain, tolerance: float = TOLERANCE, guess: Vector | None = None) -> Work[Estimate]:
    """`guess` is the answer for a like chain, from which an iteration may start."""
    chain = tidy(chain)
    classes = closed_classes(chain)
    done = 0.0
    if classes.total > 1:
        tolerance /= 2
        done = float(np.mean(classes.labels < 0))
    chances = yield from share(ending_steps(chain, classes, tolerance), 0, done)
    vector = np.zeros(chain.size)
    method, largest, error, iterations = chances.method, 1, chances.error, chances.iterations
    for chance, (states, part) in zip(chances.vector, _parts(chain, classes), strict=True):
        work = equilibrium(part, tolerance, guess=_guess_for(states, guess, chain.size))
        estimate = yield from share(work, done, done + part.size / chain.size)
        done += part.size / chain.size
        vector[states] = chance * estimate.vector
        error += float(chance) * estimate.error
        iterations += estimate.iterations
        if part.size > largest:
            method, largest = estimate.method, part.size
    return Estimate(vector, method, min(error, UNKNOWN), iterations)


def _parts(chain: Chain, classes: Classes) -> Iterator[tuple[Indices, Chain]]:
    """Each closed class as a chain of its own."""
    if not classes.labels.any():
        yield np.arange(chain.size), chain
        return
    number = np.zeros(chain.size, dtype=np.int64)
    entries = grouped(classes.labels[chain.rows], classes.total)
    for states, own in zip(grouped(classes.labels, classes.total), entries, strict=True):
        number[states] = np.arange(len(states))
        rows, columns = number[chain.rows[own]], number[chain.columns[own]]
        yield states, Chain(len(states), rows, columns, chain.rates[own], chain.start[states])


def _guess_for(states: Indices, guess: Vector | None, size: int) -> Vector | None:
    if guess is None or len(guess) != size:
        return None
    part = guess[states]
    return part / part.sum() if part.min() >= 0 and 0 < part.sum() < np.inf else None
