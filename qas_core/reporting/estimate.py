"""A simulation's answers for one network."""

from itertools import pairwise
from typing import Any

from qas_core.description import Description
from qas_core.reporting.answers import Answers, name_results
from qas_core.reporting.text import bars
from qas_core.simulation.experiment import SECONDS
from qas_core.simulation.findings import PRECISION, Findings
from qas_core.simulation.waiting import Waiting


class Estimate(Answers):
    """Each result has `low` and `high`, the ends of its 95% interval. `waiting` tells of each queue's waiting times."""

    def __init__(self, description: Description, findings: Findings) -> None:
        named = name_results(description, (interval.spec for interval in findings.results))
        results = [
            result._replace(value=interval.value, low=interval.low, high=interval.high)
            for result, interval in zip(named, findings.results, strict=True)
        ]
        super().__init__(description.title, results, findings.stuck, findings.warnings, findings.converged)
        self.waiting = {queue.name: queue for queue in findings.waiting}
        self.error, self.stopped = findings.precision, findings.stopped
        self.seed, self.runs, self.time, self.events = findings.seed, findings.runs, findings.time, findings.events

    def summary(self) -> list[str]:
        widest = f"The widest is ±{100 * self.error:.2g}% of its result."
        ending = {
            "precision": f"Stopped with every interval within {PRECISION:.0%}.",
            "clock": f"Stopped after {SECONDS} s, before it was sure of every interval to {PRECISION:.0%}. {widest}",
            "time": f"Stopped at the time that was asked for. {widest}",
        }
        return [
            f"The long run by simulation: {self.runs:,} runs, {self.events:,} events, time {self.time:.6g} in all, "
            f"seed {self.seed}.",
            "Each ± is a 95% interval. " + ending[self.stopped],
        ]

    def details(self) -> dict[str, Any]:
        found = {"states": None, "method": "simulation", "error": self.error, "stopped": self.stopped}
        return found | {"seed": self.seed, "runs": self.runs, "time": self.time, "events": self.events}

    def as_dict(self) -> dict[str, Any]:
        found = super().as_dict()
        for result in found["results"]:
            result |= {"low": result.get("low"), "high": result.get("high")}  # null where the value is
        return found | {"waiting": [_waiting_object(queue) for queue in self.waiting.values()]}

    def __str__(self) -> str:
        return "\n\n".join([super().__str__(), *map(_waiting_text, self.waiting.values())])


def _waiting_object(queue: Waiting) -> dict[str, Any]:
    return {
        "of": queue.name,
        "tasks": queue.tasks,
        "percentile95": queue.percentile95,
        "low": queue.low,
        "high": queue.high,
        "histogram": {"no_wait": queue.no_wait, "edges": queue.edges, "shares": queue.shares},
    }


def _waiting_text(queue: Waiting) -> str:
    if not queue.edges:
        return f"Waiting time in {queue.name}: none of {queue.tasks:,} tasks waited."
    heading = (
        f"Waiting time in {queue.name}: the 95th percentile is {queue.percentile95:.4g} "
        f"({queue.low:.4g} to {queue.high:.4g}), from {queue.tasks:,} tasks."
    )
    labels = ["none", *(f"{low:g} to {high:g}" for low, high in pairwise(queue.edges)), f"over {queue.edges[-1]:g}"]
    shares = [round(share, 4) for share in (queue.no_wait, *queue.shares)]
    return "\n".join([heading, *(f"  {bar}" for bar in bars(labels, shares))])
