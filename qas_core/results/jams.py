"""Warnings about how a network can end: jammed for good, or in one of several ways. This is a modern aid."""

import math
from collections.abc import Generator

import numpy as np

from emulator.areas import Areas
from qas_core.areas import ARITHMETIC
from qas_core.compilation.types import ready_grid
from qas_core.definition.flat import FlatNetwork, Mask
from qas_core.errors import Problem
from qas_core.results.prepare import Weigher
from qas_core.solution.classes import Classes, closed_classes
from qas_core.solution.passage import first_passage_steps
from qas_core.solution.phase import reported
from qas_core.steps import Progress
from qas_core.structures.arithmetic import Arithmetic
from qas_core.structures.chain import Chain
from qas_core.structures.events import INNER_PORT
from qas_core.structures.matrix import read_chain
from qas_core.structures.states import StateSpace

_MOST_NAMED = 8


def find_jams(areas: Areas, network: FlatNetwork) -> Generator[Progress, None, tuple[tuple[int, ...], list[Problem]]]:
    """The elements that can hold a finished task for ever, and what to tell the user."""
    chain = read_chain(areas)
    classes = closed_classes(chain)
    endings = _Endings(classes, Weigher(StateSpace(areas), network, Arithmetic(areas[ARITHMETIC])), network)
    holding, unfinished = {}, []
    for index, part in enumerate(network.parts):
        if part.works and (never := endings.keep_a_task(index)).any():
            if (jammed := never & endings.offer_a_task(index)).any():
                holding[index] = jammed
            else:
                unfinished.append(index)
    warnings = []
    if holding:
        warnings.append((yield from _jam(chain, endings, holding, network)))
    if unfinished:
        text = f"{_names(network, unfinished)} can end up working on one task for ever, and never passing it on"
        warnings.append(Problem(text, elements=_elements(network, unfinished)))
    if not warnings:
        warnings += _standstill(chain, endings, network)
    if classes.total > 1:
        warnings.append(Problem(several_endings("network", classes.total)))
    return _elements(network, list(holding)), warnings


def several_endings(subject: str, count: int) -> str:
    return f"the {subject} can end in {count} different ways; the answers weigh each by its chance"


class _Endings:
    """Questions about the closed classes of states. Each answer has one truth value for each class."""

    def __init__(self, classes: Classes, weigher: Weigher, network: FlatNetwork) -> None:
        self.classes, self.weigher, self._parts = classes, weigher, network.parts

    def keep_a_task(self, index: int) -> Mask:
        """Where a part always has a task inside, and none ever leaves by a port."""
        part = self._parts[index]
        keeps = self._throughout(self.weigher.on_states(index, part.holds > 0))
        outlets = [(index, port | inner) for port in self._outlets(index) for inner in (0, INNER_PORT)]
        if keeps.any():
            quiet = np.ones(len(self.classes.labels), bool)
            quiet[self.weigher.rate(outlets).rows] = False
            keeps &= self._throughout(quiet) & bool(outlets)
        return keeps

    def offer_a_task(self, index: int) -> Mask:
        ready = np.any([ready_grid(self._parts[index], port) for port in self._outlets(index)], axis=0)
        return self._throughout(self.weigher.on_states(index, ready))

    def _outlets(self, index: int) -> list[int]:
        return [number for number, port in enumerate(self._parts[index].ports) if port.gives]

    def _throughout(self, truth: Mask) -> Mask:
        labels = self.classes.labels
        always: Mask = np.bincount(labels[(labels >= 0) & ~truth], minlength=self.classes.total) == 0
        return always


def _jam(
    chain: Chain, endings: _Endings, holding: dict[int, Mask], network: FlatNetwork
) -> Generator[Progress, None, Problem]:
    jammed = np.any(list(holding.values()), axis=0)
    labels = endings.classes.labels
    work = first_passage_steps(chain, (labels >= 0) & jammed[labels])
    chance, time = yield from reported(work, lambda: "finding the time until a jam")
    text = f"the network can jam, with {_names(network, list(holding))} holding a finished task for ever"
    if not math.isnan(chance):
        text += f". The chance that it does is {chance:.6g}"
    if math.isfinite(time):
        text += f", and the mean time until then is {time:.6g}"
    elif chance and time == math.inf:
        text += ", but the mean time until then is more than 1e308"
    example = labels == np.flatnonzero(jammed)[0]
    frozen = []
    for index, part in enumerate(network.parts):
        held = endings.weigher.on_states(index, part.holds)[example]
        if not part.works and held.min() == held.max() > 0:
            frozen.append(f"{part.name} holds {held[0]} of {part.holds[part.states].max()}")
    if frozen:
        text += f". In {'one such' if jammed.sum() > 1 else 'that'} state, {_listed(frozen)}"
    text += ". Where tasks go round a loop, full=lose on one of its queues is the usual cure"
    return Problem(text, elements=_elements(network, list(holding)))


def _standstill(chain: Chain, endings: _Endings, network: FlatNetwork) -> list[Problem]:
    """Why the answers are noughts, where no server is to blame."""
    waiting = [index for index, part in enumerate(network.parts) if not part.works and endings.keep_a_task(index).any()]
    if waiting:
        text = f"tasks can end up waiting in {_names(network, waiting)} for ever. Check what the way out needs"
        return [Problem(text, elements=_elements(network, waiting))]
    if chain.size == 1 and not endings.weigher.space.piece.autoevents:
        return [
            Problem("nothing ever happens. Give the network an arrival whose rate is above 0, or a queue with tasks=K")
        ]
    return []


def _elements(network: FlatNetwork, parts: list[int]) -> tuple[int, ...]:
    return tuple(sorted({network.parts[index].element for index in parts}))


def _names(network: FlatNetwork, parts: list[int]) -> str:
    return _listed([network.parts[index].name for index in parts])


def _listed(items: list[str]) -> str:
    if len(items) > _MOST_NAMED:
        items = [*items[:_MOST_NAMED], f"{len(items) - _MOST_NAMED} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
