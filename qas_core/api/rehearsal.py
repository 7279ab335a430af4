"""A quick refusal for a network whose params and results alone would take seconds to put into core."""

from qas_core.definition.types import TypeTable
from qas_core.description import Description, Element, Setting
from qas_core.documentation.phrases import number_text
from qas_core.supervisor.listing import formulas
from qas_core.supervisor.session import Session
from qas_core.syntax.connections import with_values

MANY_COMMANDS = 2000


def rehearse(description: Description, file: str) -> None:
    """Compiles the bare network first, on a 360 of its own, with a plain number for every value."""
    if len(description.params) + len(description.results) < MANY_COMMANDS:
        return
    types = TypeTable(description.definitions)

    def with_numbers(element: Element) -> Element:
        values = formulas(element, types.signature(element.type_name))
        return element._replace(settings={**element.settings, **{name: _number(each) for name, each in values.items()}})

    session = Session(file=file)
    session.load(
        description._replace(
            params=(),
            results=(),
            elements=tuple(map(with_numbers, description.elements)),
            connections=tuple(with_values(connection, _number) for connection in description.connections),
        )
    )
    session.send("COMPILE")


def _number(setting: Setting) -> Setting:
    return setting._replace(text=number_text(setting.value))
