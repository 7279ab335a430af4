"""Storm's verdict on exported models. `python -m tests.museum.export.storm [SEEDS]` asks it about every case."""

import sys
import tempfile
from pathlib import Path

import numpy as np
import stormpy

from museum.cli.main import main
from tests.museum.export.agreement import check_results
from tests.museum.export.networks import case, case_paths, random_case


def check_with_storm(path, results):
    program = stormpy.parse_prism_program(str(path), prism_compatibility=True)
    model = stormpy.build_model(program)
    # By default Storm iterates, and stops at about six digits.
    solved = stormpy.analysis.compute_steady_state_distribution(model, environment=stormpy.environments.exact())
    probabilities = np.array(solved.get_value_vector())
    text = path.read_text()

    def values(reward):
        return np.array(model.reward_models[reward].state_rewards)

    def chance(formula, value):
        reward = text.partition(f'" true : {formula};')[0].rpartition('"')[2]
        return probabilities[values(reward) == value].sum()

    check_results(text, results, lambda reward: probabilities @ values(reward), chance)


def check_all(seeds):
    cases = [*map(case, case_paths("answers", "vocabulary", "large")), *filter(None, map(random_case, range(seeds)))]
    with tempfile.TemporaryDirectory() as folder:
        for number, (text, results) in enumerate(cases):
            network, model = Path(folder, f"{number}.qas"), Path(folder, f"{number}.sm")
            network.write_text(text, encoding="utf-8")
            assert main(["export", str(network), str(model)]) == 0, text
            check_with_storm(model, results)
    print(f"Storm agrees on all {len(cases)} networks.")


if __name__ == "__main__":
    check_all(int(sys.argv[1]) if sys.argv[1:] else 300)
