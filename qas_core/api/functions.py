"""`solve`, `sweep` and `simulate`."""

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from qas_core.api.axes import parse_values
from qas_core.api.network import Network, Value, value_text
from qas_core.api.solver import Solver
from qas_core.api.sweeping import sweep_times, sweep_values
from qas_core.definition.flatten import flatten
from qas_core.documentation.files import Source, open_source
from qas_core.reporting.series import Sweep
from qas_core.reporting.solution import Solution
from qas_core.solution.options import SolveOptions
from qas_core.supervisor.session import Session

if TYPE_CHECKING:
    from qas_core.reporting.estimate import Estimate

NetworkLike = Network | str | os.PathLike[str]
_DEFAULTS = SolveOptions()


def solve(
    network: NetworkLike,
    params: Mapping[str, Value] | None = None,
    *,
    method: str = _DEFAULTS.method,
    tolerance: float = _DEFAULTS.tolerance,
    max_iterations: int = _DEFAULTS.max_iterations,
    at: float | None = None,
) -> Solution:
    """The exact answers for a network: a `Network`, a path, an example's name, or text of more than one line.

    `params` override params (`mu`) or settings (`cpu.rate`). With `at`, the answers are for that time after the start.
    Raises `Refusal` for a bad network. If the solver stops short, the solution's `converged` is False.
    """
    if isinstance(at, Iterable):
        raise TypeError("`at` is a single time. For several, call sweep(network, at=times)")
    solver = _solver(_source(network), _overrides(params))
    solution = solver.solve(SolveOptions(str(method), tolerance, int(max_iterations), at))
    solution.vector = solver.vector()
    return solution


def sweep(
    network: NetworkLike,
    values: Mapping[str, Iterable[float] | str] | None = None,
    params: Mapping[str, Value] | None = None,
    *,
    method: str = _DEFAULTS.method,
    tolerance: float = _DEFAULTS.tolerance,
    max_iterations: int = _DEFAULTS.max_iterations,
    at: float | Iterable[float] | str | None = None,
) -> Sweep:
    """The answers at every combination of `values`, or with no `values`, at each of the times `at`.

    The network is compiled again only where its shape changes. A point that fails is NaN, and the rest go on.
    """
    options = SolveOptions(str(method), tolerance, int(max_iterations))
    source, overrides = _source(network), _overrides(params)
    if isinstance(at, Iterable):
        if values:
            raise TypeError("sweep either values or times: with values, `at` is a single time")
        return sweep_times(_solver(source, overrides), _values(at), options)
    axes = {name: _values(each) for name, each in (values or {}).items()}
    return sweep_values(source, axes, overrides, options._replace(at=at))


def simulate(
    network: NetworkLike, params: Mapping[str, Value] | None = None, *, seed: int = 1, time: float | None = None
) -> "Estimate":
    """Estimates by simulation, each with a 95% interval.

    It simulates `time` in all or, with none, until the intervals are within 2% or 10 seconds have passed.
    """
    from qas_core.reporting.estimate import Estimate
    from qas_core.simulation import experiment

    description = _source(network).read(_overrides(params))
    return Estimate(description, experiment.simulate(flatten(description), seed, time))


def _values(values: Iterable[float] | str) -> Iterable[float]:
    return parse_values(values) if isinstance(values, str) else values


def _source(network: NetworkLike) -> Source:
    if isinstance(network, Network):
        return network.as_source()
    if isinstance(network, str) and ("\n" in network or "\r" in network):
        return Network().as_source()._replace(data=network)
    return open_source(network)


def _overrides(params: Mapping[str, Value] | None) -> dict[str, str]:
    return {name: value_text(value) for name, value in (params or {}).items()}


def _solver(source: Source, overrides: Mapping[str, str]) -> Solver:
    solver = Solver(Session(file=source.name))
    solver.show(source.read(overrides))
    return solver
