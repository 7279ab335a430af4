"""Compare two answers that have the form of the .json files in tests/cases."""

import numpy as np


def differences(found, expected, tolerance=1e-8, floor=1):
    """A line for each result that is further than `tolerance` x max(floor, |value|) from the expected one."""
    lines = []
    for one, other in zip(found, expected, strict=True):
        if (one["kind"], one["of"]) != (other["kind"], other["of"]) or not _close(one, other, tolerance, floor):
            lines.append(f"{one['kind']} {one['of']} is {one['value']}, not {other['value']}")
    return lines


def _close(one, other, tolerance, floor):
    if one["value"] is None or other["value"] is None:
        return one["value"] is other["value"]
    found, expected = np.asarray(one["value"]), np.asarray(other["value"])
    return found.shape == expected.shape and bool(
        np.all(abs(found - expected) <= tolerance * abs(expected).clip(floor))
    )
