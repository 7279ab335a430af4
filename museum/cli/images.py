"""`qas solve` and core images: stopping part way, saving, and carrying on."""

from collections.abc import Mapping
from pathlib import Path

from emulator.image import ImageError, save_image
from museum.inspector.images import open_image
from qas_core.api.solver import Solver
from qas_core.compilation.compiler import STEP_NAMES
from qas_core.documentation.files import STANDARD_INPUT
from qas_core.errors import Refusal
from qas_core.generation.loading import load_description
from qas_core.names import fold, listed, quote, suggestion
from qas_core.steps import Progress
from qas_core.supervisor.loop import Supervisor
from qas_core.supervisor.session import Session

_BEFORE_ALL = "generate"
_STEPS = (_BEFORE_ALL, *STEP_NAMES, "solve")


class Stop:
    """Watches for `absorb`, for the third with `absorb:3`, or for the third step of any kind with `3`."""

    def __init__(self, text: str) -> None:
        name, colon, count = text.strip().lower().partition(":")
        if name.isdecimal() and not colon:
            name, count = "", name
        elif name not in _STEPS:
            advice = suggestion(name, _STEPS, f"The steps are {listed(_STEPS)}.")
            raise Refusal(f"there is no step called {quote(name)}.{advice}")
        if (colon or count) and not (count.isdecimal() and len(count) < 10 and int(count) > 0):
            raise Refusal(f"{quote(text)} is not a step. Count from 1, as in absorb:3.")
        self._name = name
        self._remaining = 0 if name == _BEFORE_ALL else int(count or 1)

    @property
    def reached(self) -> bool:
        return self._remaining == 0

    def __call__(self, progress: Progress) -> bool:
        if progress.step and self._name in ("", progress.step):
            self._remaining -= 1
        return self.reached


def check_image_path(name: str) -> None:
    if name.lower().endswith(".qas"):
        raise Refusal("an image saved under this name would replace a network. End the name with .core.", file=name)
    if not name or not Path(name).parent.is_dir():
        raise Refusal("there is no such folder to save the image in. Make it first.", file=name)


def save(solver: Solver, name: str) -> None:
    try:
        save_image(solver.session.supervisor.memory, Path(name))
    except ImageError as error:
        raise Refusal(f"{error} Choose another name.", file=name) from None


def resume(name: str, overrides: Mapping[str, str]) -> Solver:
    """The 360 in an image. With new values, what it was in the middle of is cancelled."""
    if name == STANDARD_INPUT:
        raise Refusal("a core image cannot be read from standard input. Name its file.")
    session = Session(Supervisor(open_image(name)), name)
    session.finish_edits()
    if overrides:
        session.send("CANCEL", *(_override(session, *pair) for pair in overrides.items()))
    return Solver(session, load_description(session.supervisor.areas))


def _override(session: Session, name: str, value: str) -> str:
    description = load_description(session.supervisor.areas)
    owner, _, setting = name.partition(".")
    commands = {fold(param.name): f"PARAM {param.name} = {value}" for param in description.params}
    if setting:
        commands = {
            fold(element.name): f"ASSIGN {element.number} {setting}={value}" for element in description.elements
        }
    if fold(owner) not in commands:
        what = "element" if setting else "param"
        raise Refusal(f"the image has no {what} {quote(owner)} to set.{suggestion(owner, commands)}", file=session.file)
    return commands[fold(owner)]
