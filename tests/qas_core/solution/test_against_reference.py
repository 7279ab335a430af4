"""QAS against the state-by-state solver. For a longer trial, run this module with a first seed and a count."""

import sys

import pytest

from qas_core.errors import Refusal
from tests.qas_core.solution.pipeline import answer
from tests.reference.compare import differences
from tests.reference.networks import random_network
from tests.reference.solver import Endless, solve_text


def disagreements(text, at=None):
    try:
        expected = solve_text(text, at=at)
    except Endless:
        try:
            answer(text)
        except Refusal as refusal:
            return [] if "for ever, in no time" in str(refusal) else [str(refusal)]
        return ["an endless network was answered"]
    try:
        found = answer(text, at=at)
    except Refusal as refusal:
        return [str(refusal)]
    faults = differences(found["results"], expected["results"])
    if not (expected["recurrent"] <= found["states"] <= expected["reachable"] and found["converged"]):
        faults.append(f"{found['states']} states of {expected['reachable']}, converged: {found['converged']}")
    if found["stuck"] != expected["stuck"]:
        faults.append(f"stuck is {found['stuck']}, not {expected['stuck']}")
    return faults


def trial(seed):
    text = random_network(seed, wide=seed % 3 > 0)
    return text, disagreements(text, at=1.5 if seed % 5 == 4 else None)


@pytest.mark.parametrize("seed", range(40))
def test_a_random_network(seed):
    text, faults = trial(seed)
    assert faults == [], text


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:])
    failures = [seed for seed in range(first, first + count) if trial(seed)[1]]
    print(f"{len(failures)} of {count} networks disagree: {failures}")
