"""Opening and saving by name. The files are at the 360 (TR-14 section 9.2)."""

from collections.abc import Callable
from functools import partial

from selma9.dialogue.choice import Choice
from selma9.dialogue.desk import Desk
from selma9.dialogue.keypad import Keypad
from selma9.exchange.exchanger import Fault, Reply
from selma9.network.diagram import EditError
from selma9.picture.buttons import Button


def open_file(desk: Desk, name: str) -> None:
    """A solve that is under way would hold the file up, and its answers are no longer wanted."""
    desk.rest()
    desk.solver.cancel()
    desk.bench.open(name)
    desk.say("")


def choose_file_to_open(desk: Desk) -> None:
    items: list[Button] = []

    def listed(reply: Reply) -> None:
        own = reply.all("FILE")
        items.extend(Button(name, partial(open_file, desk, name)) for name in own)
        items.extend(
            Button(name, partial(open_file, desk, name), "example") for name in reply.all("EXAMPLE") if name not in own
        )

    by_name = Button("BY NAME", partial(_ask_name, desk, "Open", "", partial(open_file, desk)), key="n")
    desk.enter(Choice(desk, "Tap a network to open it.", lambda: items, columns=4, extras=lambda: [by_name]))
    desk.bench.exchanger.send("FILES", listed)


def choose_name_to_save(desk: Desk) -> None:
    """Saving over any file but the drawing's own needs a second tap."""
    own = desk.diagram.file
    existing: list[str] = []

    def save(name: str) -> None:
        def saved(warnings: list[Fault]) -> None:
            desk.say(" ".join([f"Saved as {name}.", *(desk.sentence(warning.text) for warning in warnings)]))

        desk.rest()
        desk.bench.save(name, saved)

    def check(name: str) -> None:
        if name == own or name.casefold() not in map(str.casefold, existing):
            save(name)
        else:
            hint = f"There is already a file called {name}. Replace it?"
            desk.enter(Choice(desk, hint, lambda: [Button("REPLACE", partial(save, name))], columns=4))

    def items() -> list[Button]:
        this_one = [Button(own, partial(check, own), "this drawing", lit=True)] * bool(own)
        others = [Button(name, partial(check, name)) for name in existing if name != own]
        return [*this_one, Button("NEW NAME…", partial(_ask_name, desk, "Save as", own, check)), *others]

    desk.enter(Choice(desk, "Save under which name?", items, columns=4))
    desk.bench.exchanger.send("FILES", lambda reply: existing.extend(reply.all("FILE")))


def _ask_name(desk: Desk, prompt: str, old: str, then: Callable[[str], None]) -> None:
    def accept(name: str) -> None:
        if not name:
            raise EditError("Give the file a name.")
        then(name.removesuffix(".qas"))

    desk.enter(Keypad(desk, prompt, old, accept, letters=True))
