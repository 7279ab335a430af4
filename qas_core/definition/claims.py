"""How much of the element types, and of defining them, is history."""

from emulator.grades import Source, documented, modern_aid, reconstructed

CLAIMS: tuple[tuple[str, Source], ...] = (
    ("A type is a state set, autoevents and exoevents", documented("TR-14 4.4")),
    ("The states and events of the queue, server, source and exit", documented("TR-14 table 4.1")),
    ("A type is evaluated for an element's values only when the compiler needs it", documented("TR-14 4.5")),
    ("New types are defined by a series of commands", reconstructed("TR-14 section 2 names the phase, but no command")),
    ("The notation for types", modern_aid("TR-14 4.5 has a routine written for each type")),
    ("A sub-network as a type", modern_aid("after TR-21 3.2.1; not known to have been in QAS")),
    (
        "Arrivals, pools, Erlang phases, restarted service and `while`",
        modern_aid("after TR-21 2.1.1, 3.2.1 and 3.3; not known to have been in QAS"),
    ),
    ("Fork, join and sync", modern_aid("after Oliveira, Cabral, Ferneda and Brasileiro's ALLOS")),
    ("A queue that loses tasks when it is full", modern_aid("the usual cure for a loop that jams")),
)
DEPARTURES: tuple[tuple[str, Source], ...] = (
    (
        "The built-in types are written in the same notation as a user's, and one routine evaluates them all",
        modern_aid("TR-14 4.5 has one type-evaluation routine for each type"),
    ),
    (
        "Source and exit are two types, as a port either gives or takes",
        modern_aid("TR-14 4.4 treats them as one, the source-exit"),
    ),
)
OPEN_QUESTIONS: tuple[str, ...] = (
    "Was the definition phase ever built? TR-14 section 2 lists it, yet 4.5 adds a type by writing a routine.",
)
