"""What each step of the compiler leaves in a copy of core."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from emulator.areas import AreaFull, Areas
from museum.machine_room.copies import working_copy
from museum.machine_room.snapshots import Snapshot
from museum.machine_room.worker import Steps, reason
from qas_core.areas import ARITHMETIC, COMPILED, STATE_MAPPING, TRANSITION_MATRIX, WORKING_NETWORK
from qas_core.compilation.compiler import compile_steps
from qas_core.compilation.plan import Turn, plan
from qas_core.definition.flat import FlatNetwork
from qas_core.errors import Refusal
from qas_core.structures.arithmetic import Arithmetic
from qas_core.structures.bulk import Loader
from qas_core.structures.events import Event
from qas_core.structures.matrix import MatrixTable
from qas_core.structures.pieces import Piece, load_piece
from qas_core.structures.rectangles import RectangleSet
from qas_core.structures.states import StateTable
from qas_core.structures.working import STEPS, Workspace

_SHOWN = (*STEPS, "reach", "outline")
_CUTTING = ("absorb", "trim", "reach")


class Stage(NamedTuple):
    number: int
    step: str
    turn: int  # which connection; past the last, the network as a whole
    address: int  # of the record that the step made
    piece: Piece
    before: RectangleSet  # the state set that the step cut from; the same set, if it is not a step that cuts
    spontaneous: list[Event]
    scouted: bool
    states: int
    cut: int


class Compilation(NamedTuple):
    snapshot: Snapshot
    network: FlatNetwork
    turns: list[Turn]
    stages: list[Stage]
    values: NDArray[np.float64]  # of each line of arithmetic
    refusal: str  # why the compiler stopped after the last stage, if it did


def compilation(snapshot: Snapshot) -> Steps[Compilation]:
    yield
    areas, network = _uncompiled_copy(snapshot)
    turns, stages = plan(network), list[Stage]()
    values, refusal = np.zeros(0), ""
    try:
        for progress in compile_steps(areas, network):
            if progress.step in _SHOWN:
                stages.append(_stage(areas, progress.step, turns, stages[-1] if stages else None))
                values = Arithmetic(areas[ARITHMETIC]).evaluate()
            yield
    except (Refusal, AreaFull) as error:
        if not stages:
            raise
        refusal = reason(error)
    return Compilation(snapshot, network, turns, stages, values, refusal)


def core_after(compiled: Compilation, stage: Stage) -> Steps[Snapshot]:
    """The copy of core as a stage left it, with what the stage changed."""
    areas, network = _uncompiled_copy(compiled.snapshot)
    earlier, done = Snapshot(areas), 0
    for progress in compile_steps(areas, network):
        yield
        done += progress.step in _SHOWN
        if done > stage.number:
            break
        if done == stage.number:
            earlier = Snapshot(areas)
    return Snapshot(areas, earlier, stage.step)


def _uncompiled_copy(snapshot: Snapshot) -> tuple[Areas, FlatNetwork]:
    areas, network = working_copy(snapshot)
    areas.release(*COMPILED)
    return areas, network


def _stage(areas: Areas, step: str, turns: list[Turn], last: Stage | None) -> Stage:
    number, turn = (last.number + 1, last.turn + (last.step == "trim")) if last else (0, 0)
    spontaneous, scouted = list[Event](), False
    if step in STEPS:
        workspace = Workspace(areas[WORKING_NETWORK])
        address = workspace.holders(turns[turn].associates if turn < len(turns) else [0])[0].literal
        scouted = bool(workspace.root.scouted)
    else:
        address = areas[STATE_MAPPING].root(StateTable).network
    piece = load_piece(Loader(areas.memory), address)
    if step == "absorb":
        spontaneous = workspace.spontaneous(len(piece.variables))[0]
    elif step == "outline":
        address = areas[TRANSITION_MATRIX].root(MatrixTable).outline
    before, states = last.piece.states if last and step in _CUTTING else piece.states, piece.states.cardinality()
    cut = max(last.states - states, 0) if last and step in _CUTTING else 0
    return Stage(number, step, turn, address, piece, before, spontaneous, scouted, states, cut)
