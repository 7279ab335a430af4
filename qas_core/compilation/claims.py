"""How much of the compiler is history."""

from emulator.grades import Source, documented, modern_aid, reconstructed

CLAIMS: tuple[tuple[str, Source], ...] = (
    ("A type is a state set, autoevents and exoevents, evaluated when it is needed", documented("TR-14 4.4 and 4.5")),
    ("A set of states is a union of rectangles, with a byte for each bound", documented("TR-14 4.6")),
    (
        "On a copy of the network, each connection's associates are collected, it is absorbed, and states are trimmed",
        documented("TR-14 section 5"),
    ),
    ("What simple, overflow, merge and random connections mean", documented("TR-14 5.2")),
    ("States are numbered rectangle by rectangle, in halfwords", documented("TR-14 6.1")),
    (
        "The matrix is an outline of value-lines, block-lines and indexing-lines",
        documented("TR-14 6.2; by its preface, the finished QAS did not use this directly"),
    ),
    (
        "The codes of the lines, and a low word beside each value-line",
        reconstructed("TR-14 6.2 leaves the details to be worked out"),
    ),
    ("Rates are compiled as arithmetic, and evaluated afterwards", reconstructed("TR-14 9.3 proposes it")),
)
DEPARTURES: tuple[tuple[str, Source], ...] = (
    (
        "The giver's exoevent is applied first, and the taker's to the state that results",
        modern_aid("TR-14 eq. 5.29 takes both from one state, which fails when a connection closes a loop"),
    ),
    (
        "Consolidation is repeated, so one event may move many tasks through a connection",
        modern_aid("TR-14 5.4 assumes one at most"),
    ),
    (
        "A network has a start state, and only the states that it can reach are kept",
        modern_aid("TR-14 5.5 trims only states that no event leads to"),
    ),
    (
        "Connections are absorbed in the order of their declaration, which settles races",
        modern_aid("TR-14 section 5 leaves the order arbitrary"),
    ),
    (
        "Overflows and merges may have any number of branches",
        modern_aid("TR-14 5.2 gives each three ports"),
    ),
    ("A network may be in several pieces", modern_aid("TR-14 5.6 makes that an error")),
    (
        "An event's condition is kept apart from the state set, and neighbouring rectangles are joined again",
        modern_aid("TR-14 eq. 5.8 keeps their intersection"),
    ),
    (
        "Where events multiply, a scout finds the states that can be reached, and the algebra drops the others",
        modern_aid("TR-14 section 5 works on rectangles alone"),
    ),
    (
        "The outline's blocks are found as runs of state numbers",
        modern_aid("TR-14 6.3 derives them from rectangles, and treats each crossing by itself"),
    ),
    (
        "β counts the repeats, and states are numbered from 1",
        reconstructed("as in TR-14 figure 6.2, where the formula of 6.2 has one repeat more and eq. 6.7 starts at 0"),
    ),
)
OPEN_QUESTIONS: tuple[str, ...] = (
    "What did the finished QAS use in place of sections 6 and 7? TR-14's preface says only that it did not use them "
    "directly.",
    "What network does figure 5.14 show? A queue of size 5 that feeds three servers fits its 37 recurrent and 120 "
    "transient states, but has 5 forbidden states where section 5.5 says 4.",
)
