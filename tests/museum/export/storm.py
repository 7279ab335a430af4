"""Storm's verdict on exported models. `python -m tests.museum.export.storm [SEEDS]` asks it about every case."""

import sys
import tempfile
from pathlib import Path

import numpy as np
import stormpy

from museum.cli.main import main
from tests.museum.export.agreement import check_results
from tests.museum.export.networks import case, case_paths, random_case

MOST_FOR_A_DIRECT_SOLVER = 12_000  # states. Past this Storm iterates, and stops at five or six digits


def check_with_storm(path, results):
    program = stormpy.parse_prism_program(str(path), prism_compatibility=True)
    model = stormpy.build_model(program)
    environment, tolerance = stormpy.environments.exact(), 1e-8
    if model.nr_states > MOST_FOR_A_DIRECT_SOLVER:
        environment, tolerance = stormpy.Environment(), 1e-4
        environment.solver().set_linear_equation_solver_type(stormpy.environments.EquationSolverType.EIGEN)
    solved = stormpy.analysis.compute_steady_state_distribution(model, environment=environment)
    probabilities = np.array(solved.get_value_vector())
    text = path.read_text()

    def values(reward):
        return np.array(model.reward_models[reward].state_rewards)

    def chance(formula, value):
        reward = text.partition(f'" true : {formula};')[0].rpartition('"')[2]
        return probabilities[values(reward) == value].sum()

    check_results(text, results, lambda reward: probabilities @ values(reward), chance, tolerance)


def check_all(seeds):
    cases = [*filter(None, map(random_case, range(seeds))), *map(case, case_paths("answers", "vocabulary", "large"))]
    differing = 0
    with tempfile.TemporaryDirectory() as folder:
        for number, (text, results) in enumerate(cases):
            network, model = Path(folder, f"{number}.qas"), Path(folder, f"{number}.sm")
            network.write_text(text, encoding="utf-8")
            assert main(["export", str(network), str(model)]) == 0, text
            try:
                check_with_storm(model, results)
            except AssertionError as difference:
                differing += 1
                print(f"Storm differs on {difference} in:\n{text}")
    print(f"Storm agrees on {len(cases) - differing} of {len(cases)} networks.")
    return differing


if __name__ == "__main__":
    sys.exit(bool(check_all(int(sys.argv[1]) if sys.argv[1:] else 300)))
