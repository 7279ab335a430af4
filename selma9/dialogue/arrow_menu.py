"""The light buttons for a selected arrow, and what it does in words."""

from functools import partial

from selma9.dialogue.asking import Asking
from selma9.dialogue.choice import Choice
from selma9.dialogue.connecting import add_branch
from selma9.dialogue.desk import Desk
from selma9.dialogue.element_menu import delete_button
from selma9.dialogue.keypad import ask_number, edit_by_keypad
from selma9.dialogue.picking import Guarding, guard_in_words
from selma9.network import wiring
from selma9.network.diagram import Connection, Diagram, EditError, End, Result
from selma9.network.wiring import Branch
from selma9.picture.buttons import Button
from selma9.picture.figures import Target
from selma9.picture.wording import ordinal

_KINDS = {
    "connect": "one way, when there is room",
    "overflow": "to the first that has room",
    "random": "to one, by chance",
    "fork": "a copy to each",
    "merge": "from the first that has a task",
    "join": "one from each, made one",
    "sync": "counts, all together",
}


def arrow_in_words(desk: Desk, branch: Branch) -> str:
    connection = desk.diagram.connections[branch.connection]
    givers, takers = (", ".join(_name(desk, end) for end in side) for side in (connection.givers, connection.takers))
    test = guard_in_words(connection.guard, desk.diagram) if connection.guard else ""
    return f"{givers} → {takers}: {_KINDS[connection.kind]}. {test}".strip()


def arrow_buttons(desk: Desk, branch: Branch) -> list[Button]:
    connection = desk.diagram.connections[branch.connection]
    port = connection.ends[branch.end].port
    position = list(desk.diagram.connections).index(connection.number) + 1
    flow = Result("flow", port.element, port.name)
    return [
        Button("KIND", partial(_choose_kind, desk, connection), connection.kind, "k"),
        *_amount_buttons(desk, connection, branch),
        Button("BRANCH", partial(_branch_out, desk, connection), "one more", "b"),
        Button("WHILE", lambda: desk.enter(Guarding(desk, connection.number)), key="w", lit=bool(connection.guard)),
        Button("ORDER", partial(_reorder, desk, connection.number, position), ordinal(position)),
        Button("RESULTS", lambda: desk.enter(Asking(desk, desk.diagram.elements[port.element], flow)), key="l"),
        delete_button(desk, lambda: wiring.cut(desk.diagram, branch)),
    ]


def _name(desk: Desk, end: End) -> str:
    return desk.diagram.elements[end.port.element].name


def _amount_buttons(desk: Desk, connection: Connection, branch: Branch) -> list[Button]:
    """On the trunk of a random branch, ODDS means its first way out."""
    gives = branch.end < len(connection.givers)
    if connection.kind in ("overflow", "merge"):
        can_rise = gives == (connection.kind == "merge") and branch.end != (0 if gives else 1)
        return [Button("FIRST", partial(_put_first, desk, branch, gives), "choice", "i", enabled=can_rise)]
    if connection.kind not in ("random", "sync"):
        return []
    chosen = branch._replace(end=1) if connection.kind == "random" and gives else branch
    end = connection.ends[chosen.end]
    label, prompt = ("ODDS", "Odds of going to") if connection.kind == "random" else ("COUNT", "Tasks at a time for")

    def change(diagram: Diagram, text: str) -> Diagram:
        return wiring.set_amount(diagram, chosen, text)

    return [
        Button(
            label,
            partial(edit_by_keypad, desk, f"{prompt} {_name(desk, end)} =", end.amount or "1", change),
            end.amount or "1",
            "=",
        )
    ]


def _put_first(desk: Desk, branch: Branch, gives: bool) -> None:
    desk.edit(wiring.put_first(desk.diagram, branch))
    desk.selection = Target("branch", branch.connection, 0 if gives else 1)


def _choose_kind(desk: Desk, connection: Connection) -> None:
    possible = wiring.kinds_for(connection)
    items = [
        Button(
            kind.upper(),
            partial(_become, desk, connection, kind),
            words,
            lit=kind == connection.kind,
            enabled=kind in possible,
        )
        for kind, words in _KINDS.items()
    ]
    desk.enter(Choice(desk, "How should tasks move here?", lambda: items))


def _become(desk: Desk, connection: Connection, kind: str) -> None:
    """A lone arrow needs a second branch to become most kinds. Plain arrows to the same place will do for a merge."""
    changed = wiring.as_kind(connection, kind)
    if len(connection.ends) > 2 or kind in ("connect", "sync", connection.kind):
        desk.finish(desk.diagram.with_connections(changed))
    elif kind in wiring.GATHERING and (others := wiring.siblings(desk.diagram, connection)):
        desk.finish(wiring.gather(desk.diagram, changed, others))
        desk.selection = None
    else:
        add_branch(desk, changed, gives=kind in wiring.GATHERING)


def _branch_out(desk: Desk, connection: Connection) -> None:
    if connection.kind == "sync":
        items = [
            Button(label, partial(add_branch, desk, connection, gives))
            for label, gives in (("A GIVER", True), ("A TAKER", False))
        ]
        desk.enter(Choice(desk, "One more on which side?", lambda: items))
    else:
        kind = "overflow" if connection.kind == "connect" else connection.kind
        add_branch(desk, wiring.as_kind(connection, kind), gives=kind in wiring.GATHERING)


def _reorder(desk: Desk, number: int, position: int) -> None:
    count = len(desk.diagram.connections)

    def move(wanted: float) -> None:
        if wanted % 1 or not 1 <= wanted <= count:
            raise EditError(f"Give a whole number from 1 to {count}.")
        desk.edit(wiring.settle_at(desk.diagram, number, int(wanted) - 1))
        desk.selection = None

    ask_number(desk, f"Place in the order, of {count}:", str(position), move)
    desk.say("When two arrows could move a task at the same instant, the one earlier in the order goes first.")
