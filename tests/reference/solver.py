"""List the states one by one, write out the generator, and solve it the textbook way."""

from collections import Counter

import numpy as np
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import expm_multiply

from tests.reference.model import read
from tests.reference.settling import Endless, Settler, TooLarge, changed, mix

__all__ = ["Endless", "TooLarge", "solve_text"]


def solve_text(text, limit=400, at=None):
    """The answer in the form of the .json files in tests/cases: in the long run, or at time `at`."""
    network = read(text)
    states, start, rates, flows = explore(network, limit)
    classes = closed_classes(rates)
    if at is None:
        probabilities = long_run(rates, start, classes)
    else:
        probabilities = expm_multiply((rates - np.diag(rates.sum(axis=1))).T * at, start)
    stuck = [
        network.names[e]
        for e, element in enumerate(network.elements)
        if element.serves
        and any(all(element.can_give(states[s][e], 1) and not flows[s][e, "out"] for s in each) for each in classes)
    ]
    results = []
    for kind, target, span in network.results:
        timeless = kind == "wait" and at is not None
        value = None if timeless else _result(network, states, flows, probabilities, kind, target, span)
        results.append({"kind": kind, "of": target, "value": value})
    return {"reachable": len(states), "recurrent": sum(map(len, classes)), "stuck": stuck, "results": results}


def explore(network, limit=400):
    """The reachable states, the start vector, the matrix of rates, and each state's flows through the ports."""
    settler = Settler(network, limit)
    opening = settler.settle_fully(tuple(element.start for element in network.elements)).states
    states = list(opening)
    number = {state: n for n, state in enumerate(states)}
    rows, flows = [], []
    for state in states:
        outcomes, completions = [], Counter()
        for e, element in enumerate(network.elements):
            for rate, value, completes in element.events(state[e]):
                if rate > 0:
                    outcomes.append((rate, settler.settle_fully(changed(state, e, value))))
                    completions[e, "rate"] += rate * completes
        row = mix(outcomes)
        rows.append(row.states)
        flows.append(row.moved + completions)
        for target in row.states:
            if target not in number:
                number[target] = len(states)
                states.append(target)
        if len(states) > limit:
            raise TooLarge
    rates = np.zeros((len(states), len(states)))
    for n, row in enumerate(rows):
        rates[n, [number[target] for target in row]] = list(row.values())
    np.fill_diagonal(rates, 0)
    return states, np.array([opening.get(state, 0.0) for state in states]), rates, flows


def closed_classes(rates):
    count, labels = connected_components(rates > 0, connection="strong")
    classes = [np.flatnonzero(labels == label) for label in range(count)]
    return [members for members in classes if not rates[members][:, labels != labels[members[0]]].any()]


def long_run(rates, start, classes):
    rates, mass = rates.copy(), start.copy()
    for state in set(range(len(mass))).difference(*classes):
        # Bypass a transient state: whatever would enter it goes where it would go next.
        rates[state, state] = 0
        onward = rates[state] / rates[state].sum()
        rates += np.outer(rates[:, state], onward)
        mass += mass[state] * onward
        rates[:, state] = 0
    probabilities = np.zeros(len(mass))
    for members in classes:
        probabilities[members] = mass[members].sum() * _equilibrium(rates[np.ix_(members, members)])
    return probabilities


def _equilibrium(rates):
    for last in range(len(rates) - 1, 0, -1):
        rates[:last, last] /= rates[last, :last].sum()
        rates[:last, :last] += np.outer(rates[:last, last], rates[last, :last])
    weights = np.ones(len(rates))
    for state in range(1, len(rates)):
        weights[state] = weights[:state] @ rates[:state, state]
    return weights / weights.sum()


def _result(network, states, flows, probabilities, kind, target, span):
    name, _, port = target.partition(".")
    e = network.names.index(name)
    element = network.elements[e]
    shown = np.array([element.shown(state[e]) for state in states])

    def mean(values):
        return float(probabilities @ np.array(values, dtype=float))

    def flow(what):
        return mean([counts[e, what] for counts in flows])

    match kind:
        case "distribution":
            return [mean(shown == value) for value in range(element.top + 1)]
        case "expectation":
            return mean(shown)
        case "probability":
            low, high = map(int, span[0].split(".."))
            return mean((low <= shown) & (shown <= high))
        case "endocondition":
            test = element.can_take if port == "in" else element.can_give
            return mean([test(state[e], 1) for state in states])
        case "wait":
            return mean(shown) / flow("kept") if flow("kept") else None
    return flow({"rate": "rate", "flow": port, "loss": "lost"}[kind])
