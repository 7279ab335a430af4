"""What a sweep saves: 50 values of a rate in line-3x20 should cost at most 10 single solves, as whole processes."""

import json

from benchmarks.processes import CASES, compare, qas, verdict

NETWORK = CASES / "large" / "line-3x20.qas"
SWEEPS = ("arrive.rate=0.5:1.5:50", "s2.rate=0.5:3:50")
TARGET = 10
ROUNDS = 3


def main() -> None:
    commands = {"solve": qas("solve", NETWORK, "--json")}
    commands |= {axis: qas("sweep", NETWORK, axis, "--json") for axis in SWEEPS}
    costs = compare(commands, ROUNDS)
    single = costs["solve"]
    print(f"one solve: {single.seconds:.2f} s, processor {single.processor:.2f} s")
    for axis in SWEEPS:
        cost = costs[axis]
        answered = sum(point["status"] == "ok" for point in json.loads(cost.output)["points"])
        ratio = cost.seconds / single.seconds
        print(
            f"{axis}: {answered} answers in {cost.seconds:.2f} s, {ratio:.1f} solves "
            f"({cost.processor / single.processor:.1f} by processor time). At most {TARGET}: {verdict(ratio <= TARGET)}"
        )


if __name__ == "__main__":
    main()
