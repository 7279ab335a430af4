"""The simulator is no part of the history."""

from emulator.grades import Source, modern_aid

CLAIMS: tuple[tuple[str, Source], ...] = (
    (
        "`qas simulate`, with its intervals and waiting times",
        modern_aid("TR-14's QAS solves a chain, and runs no trials"),
    ),
    ("The RUN command, and its STEP and AT records", modern_aid("for the visitor")),
)

DEPARTURES: tuple[tuple[str, Source], ...] = (
    (
        "The simulator keeps its state outside core. Between RUN commands, the caller holds it as a token",
        modern_aid("so that a run changes nothing in QAS"),
    ),
)

OPEN_QUESTIONS: tuple[str, ...] = ()
