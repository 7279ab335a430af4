"""The peer's whole process: solve a line of stations with Storm, and print its answers as a JSON list.

python -m benchmarks.storm_line PLACES RATE RATE ...
"""

import json
import sys
import tempfile
from pathlib import Path

import stormpy


def prism_model(places: int, rates: list[float]) -> str:
    """n is the tasks at a station, waiting or with its server. b says that the server holds a finished one."""
    count, top = len(rates), places + 1
    lines = ["ctmc", "module line"]
    lines += [f"  n{k} : [0..{top}] init 0;" for k in range(count)]
    lines += [f"  b{k} : bool init false;" for k in range(count - 1)]
    lines.append(f"  [] n0 < {top} -> 1 : (n0' = n0 + 1);")
    for k, rate in enumerate(rates):
        last = k == count - 1
        serving = f"n{k} > 0" if last else f"n{k} > 0 & !b{k}"
        if not last:
            lines.append(f"  [] {serving} & n{k + 1} = {top} -> {rate} : (b{k}' = true);")
        # The place that is freed passes back along the blocked stations, as far as station j.
        for j in range(k + 1):
            guards = [serving, *(f"b{i}" for i in range(j, k))]
            guards += [f"!b{j - 1}"] if j else []
            guards += [] if last else [f"n{k + 1} < {top}"]
            updates = [f"(n{j}' = n{j} - 1)", *(f"(b{i}' = false)" for i in range(j, k))]
            updates += [] if last else [f"(n{k + 1}' = n{k + 1} + 1)"]
            lines.append(f"  [] {' & '.join(guards)} -> {rate} : {' & '.join(updates)};")
    lines.append("endmodule")
    lines += [f'rewards "r{k}" true : max(n{k} - 1, 0); endrewards' for k in range(count)]
    lines.append(f'rewards "r{count}" n{count - 1} > 0 : {rates[-1]}; endrewards')
    return "\n".join(lines)


def main() -> None:
    places, rates = int(sys.argv[1]), [float(rate) for rate in sys.argv[2:]]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "line.sm"
        path.write_text(prism_model(places, rates))
        program = stormpy.parse_prism_program(str(path), prism_compatibility=True)
    model = stormpy.build_model(program)
    environment = stormpy.Environment()
    environment.solver().set_linear_equation_solver_type(stormpy.environments.EquationSolverType.EIGEN)  # sparse LU
    # One solve serves every result. Asking for each as a property would make Storm factor the matrix each time.
    probabilities = stormpy.analysis.compute_steady_state_distribution(
        model, environment=environment
    ).get_value_vector()
    rewards = [model.reward_models[f"r{k}"].state_rewards for k in range(len(rates) + 1)]
    print(json.dumps([sum(p * r for p, r in zip(probabilities, reward, strict=True)) for reward in rewards]))


if __name__ == "__main__":
    main()
