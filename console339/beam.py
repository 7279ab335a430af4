"""Moving the beam: the dots of a vector, the edges of the paper, and what the pen sees of them."""

from console339.encodings import SCREEN, Conditions, Nanoseconds, Status1
from console339.registers import Registers
from console339.strokes import BLINK, DARK, dot, first_where


def move(registers: Registers, dx: int, dy: int, lit: int) -> None:
    """Draw a vector from where the beam is, as far as its end or the first halt."""
    x, y, scale = registers.x, registers.y, registers.scale
    end_x, end_y = x + (dx << scale), y + (dy << scale)
    dots = max(abs(dx), abs(dy), 1)
    look = _look(registers, lit)
    registers.uses_of_pen += registers.pen_enabled
    on_paper = 0 <= end_x < registers.x_paper and 0 <= end_y < registers.y_paper
    pen = registers.pen
    # A pen that is disabled, and has sensed light already, can make nothing of more.
    watched = pen.down and look != DARK and (registers.pen_enabled or not registers.pen_sensed)
    if not on_paper or (watched and pen.may_see(min(x, end_x), min(y, end_y), max(x, end_x), max(y, end_y))):
        registers.rest_of_vector = (x, y, dx, dy, 1, dots, look)
        finish_vector(registers)
        return
    registers.strokes.append((x, y, dx, dy, 1, dots, scale, look))
    registers.nanoseconds += dots * (Nanoseconds.DARK_STEP if look == DARK else Nanoseconds.LIT_STEP)
    registers.x, registers.y = end_x, end_y


def move_to_edge(registers: Registers, dx: int, dy: int, lit: int) -> None:
    """Vector continue: go on in this direction to the last dot on the paper. It raises no edge flag."""
    dots = max(abs(dx), abs(dy))
    if not dots:
        move(registers, 0, 0, lit)
        return
    repeats = max(registers.x_paper, registers.y_paper) // dots + 1
    x, y, dx, dy = registers.x, registers.y, dx * repeats, dy * repeats
    last = _first_off_paper(registers, x, y, dx, dy, 1, dots * repeats) - 1
    registers.uses_of_position += 1
    registers.uses_of_pen += registers.pen_enabled
    registers.rest_of_vector = (x, y, dx, dy, 1, last, _look(registers, lit))
    finish_vector(registers)


def place(registers: Registers, x: int, y: int, lit: int) -> None:
    """Put the beam straight on a point."""
    registers.x, registers.y = x, y
    registers.uses_of_position += 1
    if _look(registers, lit) != DARK:
        move(registers, 0, 0, lit)


def finish_vector(registers: Registers) -> None:
    """Draw `rest_of_vector` one stroke at a time. A halt leaves the remainder there."""
    assert registers.rest_of_vector is not None
    x, y, dx, dy, first, last, look = registers.rest_of_vector
    scale = registers.scale
    while first <= last and registers.running:
        first_x, first_y = dot(x, y, dx, dy, scale, first)
        wrap_x = first_x % registers.x_paper - first_x
        wrap_y = first_y % registers.y_paper - first_y
        if wrap_x or wrap_y:
            x, y = x + wrap_x, y + wrap_y
            cross_edge(registers, horizontal=bool(wrap_x), vertical=bool(wrap_y))
        end = _first_off_paper(registers, x, y, dx, dy, first, last) - 1 if registers.running else first
        if look != DARK and (seen := _first_seen(registers, x, y, dx, dy, first, end)):
            registers.pen_sensed = True
            registers.uses_of_flags += 1
            if registers.pen_enabled and not registers.pen_blind:
                registers.halt(Status1.PEN_HIT)
                end = seen
        registers.strokes.append((x, y, dx, dy, first, end, scale, look))
        registers.nanoseconds += (end - first + 1) * (Nanoseconds.DARK_STEP if look == DARK else Nanoseconds.LIT_STEP)
        registers.x, registers.y = dot(x, y, dx, dy, scale, end)
        first = end + 1
    registers.rest_of_vector = (x, y, dx, dy, first, last, look) if first <= last else None


def cross_edge(registers: Registers, *, horizontal: bool, vertical: bool) -> None:
    registers.uses_of_position += 1
    if not registers.conditions & Conditions.NO_EDGE_FLAGS:
        registers.halt(Status1.HORIZONTAL_EDGE * horizontal | Status1.VERTICAL_EDGE * vertical)


def _look(registers: Registers, lit: int) -> int:
    if lit or registers.conditions & Conditions.LIGHT_EVERY_POINT:
        return registers.intensity | BLINK if registers.blink else registers.intensity
    return DARK


def _first_off_paper(registers: Registers, x: int, y: int, dx: int, dy: int, first: int, last: int) -> int:
    def off_paper(number: int) -> bool:
        at_x, at_y = dot(x, y, dx, dy, registers.scale, number)
        return not (0 <= at_x < registers.x_paper and 0 <= at_y < registers.y_paper)

    return first_where(first, last, off_paper) if off_paper(last) else last + 1


def _first_seen(registers: Registers, x: int, y: int, dx: int, dy: int, first: int, last: int) -> int | None:
    pen, scale = registers.pen, registers.scale
    if not pen.down:
        return None
    # The longer axis takes one step for each dot, so only these dots can be in view.
    along, delta = (pen.x - x, dx) if abs(dx) >= abs(dy) else (pen.y - y, dy)
    if delta:
        along = along if delta > 0 else -along
        first, last = max(first, along - pen.aperture >> scale), min(last, along + pen.aperture >> scale)
    for number in range(first, last + 1):
        at_x, at_y = dot(x, y, dx, dy, scale, number)
        if at_x < SCREEN and at_y < SCREEN and pen.sees(at_x, at_y):
            return number
    return None
