"""Chains whose answers are known in closed form, built without the compiler."""

import functools
import math

import numpy as np

from qas_core.structures.chain import Chain


def chain_of(size, moves, start=0):
    """`moves` lists (from, to, rate). `start` is a state or a vector."""
    rows, columns, rates = np.array(moves, dtype=float).reshape(-1, 3).T
    vector = np.eye(1, size, start)[0] if isinstance(start, int) else np.array(start, dtype=float)
    return Chain(size, rows.astype(np.int64), columns.astype(np.int64), rates, vector)


def birth_death(ups, downs):
    """The chain, and its equilibrium by detailed balance."""
    moves = [(n, n + 1, up) for n, up in enumerate(ups)] + [(n + 1, n, down) for n, down in enumerate(downs)]
    logs = np.cumsum([0, *np.log(np.divide(ups, downs, dtype=np.longdouble))])
    weights = np.exp(logs - logs.max())
    return chain_of(len(ups) + 1, moves), (weights / weights.sum()).astype(float)


def queue(size, arrivals, service):
    return birth_death([arrivals] * (size - 1), [service] * (size - 1))


def side_by_side(*parts):
    """Independent chains as one, and the product of their vectors."""
    shape = [chain.size for chain, _ in parts]
    numbers = np.arange(math.prod(shape)).reshape(shape)
    rows, columns, rates = [], [], []
    for axis, (chain, _) in enumerate(parts):
        layers = np.moveaxis(numbers, axis, 0).reshape(chain.size, -1)
        rows.append(layers[chain.rows].ravel())
        columns.append(layers[chain.columns].ravel())
        rates.append(np.repeat(chain.rates, layers.shape[1]))
    start = functools.reduce(np.kron, [chain.start for chain, _ in parts])
    whole = Chain(numbers.size, np.concatenate(rows), np.concatenate(columns), np.concatenate(rates), start)
    return whole, functools.reduce(np.kron, [vector for _, vector in parts])


def shuffled(chain, vector, seed=0):
    """The same chain with its states numbered at random."""
    number = np.random.default_rng(seed).permutation(chain.size)
    order = np.argsort(number)
    return Chain(chain.size, number[chain.rows], number[chain.columns], chain.rates, chain.start[order]), vector[order]
