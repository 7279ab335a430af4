"""A network on a 360 of its own, worked through the commands that SELMA sends."""

from qas_core.api.rehearsal import rehearse
from qas_core.definition.flatten import flatten, structure_key
from qas_core.description import Description
from qas_core.documentation.phrases import number_text
from qas_core.errors import Refusal
from qas_core.generation.loading import load_description
from qas_core.reporting.solution import Solution, StateVector
from qas_core.solution.estimate import Vector
from qas_core.solution.options import SolveOptions
from qas_core.solution.vectors import offer_guess, read_probabilities
from qas_core.supervisor.replies import read_answers
from qas_core.supervisor.session import Session, Watch


class Solver:
    """`description` is what the session's core holds. It gives names to the numbers in the replies."""

    def __init__(self, session: Session, description: Description | None = None) -> None:
        self.session = session
        self.description = description or Description()

    def show(self, description: Description) -> None:
        """Makes core hold this network. Where only values differ, QAS keeps what it has compiled (TR-14 9.3)."""
        before, self.description = self.description, Description()
        edits = _edits(before, description)
        if edits is not None:
            try:
                self.session.send(*edits)
            except Refusal:
                edits = None  # one value at a time can pass through a network that makes no sense
        if edits is None:
            rehearse(description, self.session.file)
            self.session.load(description)
        self.description = description

    def solve(self, options: SolveOptions, watch: Watch | None = None, guess: Vector | None = None) -> Solution:
        """`guess` is a first iterate, which may save the solver some work."""
        if guess is not None:
            offer_guess(self.session.supervisor.areas, guess)
        # With no probabilities in core, RESULTS solves with the usual options, and loads the network only once.
        if guess is None or options != SolveOptions():
            self.session.send(solve_command(options), watch=watch)
        return self.solution(watch)

    def solution(self, watch: Watch | None = None) -> Solution:
        return Solution(self.description, read_answers(self.session.send("RESULTS DIGITS=17", watch=watch)))

    def shape(self) -> bytes:
        """A digest that is the same for two networks if one compilation serves both."""
        return structure_key(flatten(load_description(self.session.supervisor.areas)))

    def probabilities(self) -> Vector:
        solved = read_probabilities(self.session.supervisor.areas)
        assert solved is not None
        return solved.vector

    def vector(self) -> StateVector:
        """The state area and the state probability area, once there is a solution."""
        import numpy as np

        from qas_core.structures.states import read_states

        stored, table = read_states(self.session.supervisor.areas)
        variables = {
            f"{part.name}.{name}": (index, place)
            for index, part in enumerate(flatten(self.description).parts)
            for place, name in enumerate(part.variables)
            if part.states.shape[place] > 1
        }
        columns = {variable: column for column, variable in enumerate(stored)}
        values = np.zeros((len(table), len(variables)), np.int64)
        for column, variable in enumerate(variables.values()):
            if variable in columns:
                values[:, column] = table[:, columns[variable]]
        return StateVector(tuple(variables), values, self.probabilities())


def solve_command(options: SolveOptions) -> str:
    options.check()
    at = "" if options.at is None else f" AT={number_text(options.at)}"
    return (
        f"SOLVE METHOD={options.method} TOLERANCE={number_text(options.tolerance)} "
        f"ITERATIONS={options.max_iterations}{at}"
    )


def _edits(before: Description, after: Description) -> list[str] | None:
    """The commands that turn one reading of a file into another, or None if more than values differ."""
    if not before.elements or before.results != after.results:
        return None
    edits = [
        f"PARAM {new.name} = {new.setting.text}"
        for old, new in zip(before.params, after.params, strict=True)
        if old.setting.text != new.setting.text
    ]
    for was, now in zip(before.elements, after.elements, strict=True):
        texts = {name: setting.text for name, setting in was.settings.items()}
        changed = [f"{name}={new.text}" for name, new in now.settings.items() if texts.get(name) != new.text]
        if changed:
            edits.append(f"ASSIGN {now.number} {' '.join(changed)}")
    return edits
