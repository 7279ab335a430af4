"""What a newcomer should do next, judged from the drawing alone."""

from selma9.dialogue.desk import Desk

_BRINGERS = {"arrival", "source"}
_WORKERS = {"server", "pool"}


def next_step(desk: Desk) -> str:
    diagram, solver = desk.diagram, desk.solver
    if not diagram.elements:
        return "Tap ARRIVAL, at the top, to bring tasks in." + " Or tap OPEN for a ready-made network." * (
            not desk.kiosk
        )
    outs, ins = desk.catalogue.open_ports(diagram)
    types = {element.type for element in diagram.elements.values()}
    if outs and not ins:
        if types <= _BRINGERS and "arrival" in types:
            return "Tap QUEUE, to give the tasks a place to wait."
        if not types & _WORKERS:
            return "Tap SERVER, to work on the tasks."
        if types & _BRINGERS and "exit" not in types:
            return "Tap EXIT, to give finished tasks a way out."
    if outs:
        return f"Tap the ring beside {diagram.elements[outs[0].element].name}, to draw its arrow."
    if ins and not types & _BRINGERS and ins[0].element == min(diagram.elements):
        return "Tap ARRIVAL, at the top, to bring tasks in."
    if ins:
        return f"Nothing feeds {diagram.elements[ins[0].element].name}. Tap the element that should, then CONNECT."
    if solver.busy:
        return "QAS is working on it, at the far end of the line." + " CANCEL stops it." * solver.slow
    if desk.faulty:
        return "Tap what blinks to change it, then SOLVE again."
    if solver.stale:
        return "The drawing has changed, so these answers are old. Tap SOLVE."
    if not solver.current:
        return "Tap SOLVE for the exact answers, or RUN to watch the tasks move."
    return "Tap an element and drag its slider, or tap RUN to watch the tasks move."
