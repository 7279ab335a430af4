"""How much of the results phase is history."""

from emulator.grades import Source, documented, modern_aid

CLAIMS: tuple[tuple[str, Source], ...] = (
    ("Results are the probabilities times a matrix Γ, kept as an outline", documented("TR-14 eq. 8.1 and section 8.2")),
    ("Distribution, expectation, probability, rate, flow and endocondition", documented("TR-14 table 8.1")),
    ("The rate of loss, and the warning of a jam", modern_aid("for engineers")),
)
DEPARTURES: tuple[tuple[str, Source], ...] = (
    (
        "Each event carries a tally of the tasks that it moves, from which flows follow",
        modern_aid("TR-14 8.2 offers two ways, each of which compiles again"),
    ),
    ("QAS works out a wait itself", modern_aid("TR-14 8.2 leaves the functions of eq. 8.2 to SELMA")),
)
OPEN_QUESTIONS: tuple[str, ...] = ()
