"""From a network's text to its answers, by calling the phases one after another."""

import numpy as np

from emulator.areas import Areas
from emulator.memory import Memory
from qas_core.compilation.compiler import compile_steps
from qas_core.definition.flatten import flatten
from qas_core.documentation.reader import read_network
from qas_core.results.calculate import calculate
from qas_core.results.jams import find_jams
from qas_core.solution.options import SolveOptions
from qas_core.solution.phase import solve_steps
from qas_core.solution.vectors import read_probabilities
from tests.qas_core.solution.finished import finish


def flat_of(text):
    return flatten(read_network(text))


def compiled(text):
    areas, flat = Areas(Memory()), flat_of(text)
    list(compile_steps(areas, flat))
    return areas, flat


def target_of(flat, spec):
    return flat.elements[spec.element].name + (f".{spec.port}" if spec.port else "")


def answer(text, **options):
    """In the form of the .json files in tests/cases."""
    areas, flat = compiled(text)
    list(solve_steps(areas, SolveOptions(**options)))
    solved = read_probabilities(areas)
    values = calculate(areas, flat, flat.results, solved.vector, solved.at)
    return {
        "states": len(solved.vector),
        "converged": solved.converged,
        "stuck": [flat.elements[number].name for number in finish(find_jams(areas, flat))[0]],
        "results": [
            {"kind": spec.kind, "of": target_of(flat, spec), "value": np.asarray(value).tolist()}
            for spec, value in zip(flat.results, values, strict=True)
        ],
    }


def values(text, **options):
    return [result["value"] for result in answer(text, **options)["results"]]
