"""What a newcomer should do next, judged from the drawing alone."""

from selma9.dialogue.desk import Desk

_BRINGERS = {"arrival", "source"}
_REASONS = {
    "arrival": "at the top, to bring tasks in",
    "queue": "to give the tasks a place to wait",
    "server": "to work on the tasks",
    "exit": "to give finished tasks a way out",
}


def missing_type(desk: Desk) -> str:
    """The type that the drawing needs next, if it plainly needs one."""
    diagram = desk.diagram
    outs, ins = desk.catalogue.open_ports(diagram)
    types = {element.type for element in diagram.elements.values()}
    # Each new element brings an open in port, which one of the others can feed.
    if len(outs) > len(ins):
        if types == {"arrival"}:
            return "queue"
        if types <= {"queue", *_BRINGERS}:
            return "server"
        return "exit" if "exit" not in types else ""
    needs_tasks = not types or (len(ins) > len(outs) and not types & _BRINGERS) or (len(types) == 1 and outs and ins)
    return "arrival" if needs_tasks else ""


def next_step(desk: Desk) -> str:
    diagram, solver = desk.diagram, desk.solver
    if name := missing_type(desk):
        or_open = " Or OPEN a ready-made network." * (not diagram.elements and not desk.kiosk)
        return f"Tap {name.upper()}, {_REASONS[name]}.{or_open}"
    outs, ins = desk.catalogue.open_ports(diagram)
    if outs:
        return f"Tap the ring beside {diagram.elements[outs[0].element].name}, to draw its arrow."
    if ins:
        return f"Nothing feeds {diagram.elements[ins[0].element].name}. Tap the element that should, then CONNECT."
    if solver.busy:
        return "QAS is working on it, at the far end of the line." + " CANCEL stops it." * solver.slow
    if desk.faulty:
        return "Tap what blinks to change it, then SOLVE again."
    if solver.refused:
        return "QAS has no exact answer. Change the drawing, or tap RUN to measure it."
    if solver.stale:
        return "The drawing has changed, so these answers are old. Tap SOLVE."
    if not solver.current:
        return "Tap SOLVE for the exact answers, or RUN to watch the tasks move."
    if solver.current.stuck:
        return "Tap RUN to see it jam, or tap an element to change it."
    return "Tap an element and drag its slider, or tap RUN to watch the tasks move."
