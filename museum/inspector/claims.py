"""How much of the inspector is history."""

from emulator.grades import Source, modern_aid

CLAIMS: tuple[tuple[str, Source], ...] = (
    ("Core images, and the decoding and checking of their records", modern_aid("for students")),
)
DEPARTURES: tuple[tuple[str, Source], ...] = ()
OPEN_QUESTIONS: tuple[str, ...] = ()
