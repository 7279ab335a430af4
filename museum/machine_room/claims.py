"""How much of the machine room is history."""

from emulator.grades import Source, modern_aid

ROOM = modern_aid("for students")

CLAIMS: tuple[tuple[str, Source], ...] = (
    ("The machine room: its pictures of records, free core, rectangles, the matrix and the display file", ROOM),
)
DEPARTURES: tuple[tuple[str, Source], ...] = ()
OPEN_QUESTIONS: tuple[str, ...] = ()
