"""QAS against the state-by-state solver. For a longer trial, run this module with a first seed and a count."""

import functools
import re
import sys
from collections import Counter

import pytest

from qas_core.errors import Refusal
from tests.qas_core.solution.pipeline import answer
from tests.reference.compare import differences
from tests.reference.networks import random_network, stiffened
from tests.reference.solver import Endless, solve_text

SEEDS = range(50)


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
    faults = differences(found["results"], expected["results"], floor=1 if at else 1e-55)
    if not (expected["recurrent"] <= found["states"] <= expected["reachable"] and found["converged"]):
        faults.append(f"{found['states']} states of {expected['reachable']}, converged: {found['converged']}")
    if found["stuck"] != expected["stuck"]:
        faults.append(f"stuck is {found['stuck']}, not {expected['stuck']}")
    return faults


@functools.cache
def network(seed):
    text = random_network(seed, wide=seed % 3 > 0)
    return stiffened(text, seed) if seed % 5 == 2 else text


def trial(seed):
    text = network(seed)
    return text, disagreements(text, at=1.5 if seed % 5 == 4 else None)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_network(seed):
    text, faults = trial(seed)
    assert faults == [], text


def test_the_random_networks_use_the_whole_vocabulary():
    text = "".join(map(network, SEEDS))
    words = "source exit queue server arrival pool connect overflow merge random fork join sync"
    assert {line.split()[0] for line in text.splitlines()} >= set(words.split())
    assert [word for word in ("phases=", "blocked=restart", "full=lose", " while ") if word not in text] == []
    assert re.search("sync.* 2.* ->", text)
    assert re.search("sync.* -> .* 2", text)


def test_the_random_networks_include_the_awkward_kinds():
    seen = Counter()
    for seed in SEEDS:
        try:
            expected = solve_text(network(seed))
        except Endless:
            seen["endless"] += 1
        else:
            seen["stuck"] += bool(expected["stuck"])
            seen["transient"] += expected["recurrent"] < expected["reachable"]
            seen["lively"] += expected["recurrent"] > 5
    assert min(seen[kind] for kind in ("endless", "stuck", "transient", "lively")) >= 2, seen


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:])
    failures = [seed for seed in range(first, first + count) if trial(seed)[1]]
    print(f"{len(failures)} of {count} networks disagree: {failures}")
