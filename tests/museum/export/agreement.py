"""Comparing a solved PRISM model with expected results."""

import re

import pytest


def check_results(text, results, mean, chance, tolerance=1e-8):
    """`mean(reward)` and `chance(formula, value)` ask whatever has solved the model in `text`."""
    states = {
        name: rest for name, *rest in re.findall(r'// The state of (.+)\nformula (\w+) .+\nrewards "(\w+)"', text)
    }
    counts = dict(re.findall(r'// The result: (.+)\nrewards "(\w+)"', text))
    checked = 0
    for result in results:
        kind, of = result["kind"], "".join(c if c.isascii() else f"<U+{ord(c):04X}>" for c in result["of"])
        if kind == "expectation":
            found = mean(states[of][1])
        elif kind == "distribution":
            found = [chance(states[of][0], value) for value in range(len(result["value"]))]
        elif kind == "probability":
            low, high = map(int, result["range"])
            found = sum(chance(states[of][0], value) for value in range(low, high + 1))
        elif kind == "wait" and result["value"] is not None:
            found = mean(states[of][1]) / mean(counts[f"inflow {of}"])
        elif kind in ("flow", "rate", "loss"):
            found = mean(counts[f"{kind} {of}"])
        else:
            continue
        assert found == pytest.approx(result["value"], rel=tolerance, abs=tolerance), (kind, of)
        checked += 1
    assert checked
