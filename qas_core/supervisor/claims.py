"""How much of the supervisor and its commands is history."""

from emulator.grades import Source, documented, modern_aid, reconstructed

CLAIMS: tuple[tuple[str, Source], ...] = (
    ("Commands are queued, and treated in the order of their arrival", documented("TR-14 section 2")),
    ("No command is fatal, and any may come in any order", documented("TR-14 sections 2 and 9.1")),
    ("A teletypewriter may take SELMA's place", documented("TR-14 section 2 mentions it as a possibility")),
    ("An edit clears the areas that it makes inconsistent", documented("TR-14 table 9.1")),
    ("Asking for probabilities compiles first if need be", documented("TR-14 9.1 offers this, or an error")),
    (
        "What CREATE, CONNECT, ASSIGN, DISCONNECT, DESTROY, RESULT, UNRESULT, COMPILE, SOLVE, PREPARE and RESULTS do",
        documented("TR-14 tables 3.2, 5.1, 7.1, 8.2, 8.3 and 9.1"),
    ),
    ("DEFINE, OPEN and SAVE", reconstructed("TR-14 section 2 has their phases, and gives them no commands")),
    ("The spelling of every command and reply", reconstructed("TR-14 gives the arguments of each, and no syntax")),
    ("Networks are saved by name, with all that redraws them", documented("TR-14 9.2")),
    ("A saved network is text", modern_aid("TR-14 table 9.1 leaves the documentation commands undetermined")),
    ("The other commands, the reports of progress, and names and params", modern_aid("for a person at the teletype")),
)
DEPARTURES: tuple[tuple[str, Source], ...] = (
    (
        "A missing parameter is refused like any other mistake",
        reconstructed("TR-14 table 4.2 makes it fatal, and 3.2 allows either course"),
    ),
    (
        "New rates or odds keep the matrices, where table 9.1 clears them",
        reconstructed("TR-14 9.3 proposes deferred evaluation"),
    ),
    (
        "Only networks are saved as named files. Matrices and probabilities are saved in a core image, with all else",
        modern_aid("TR-14 9.2 would save any one structure"),
    ),
    (
        "All of QAS's routines are always present, with no overlays",
        modern_aid("TR-14 section 2 links to each phase through MTS"),
    ),
)
OPEN_QUESTIONS: tuple[str, ...] = (
    "How were the commands really spelt, and what did the finished QAS keep of the 1967 proposal? CONCOMP Technical "
    "Report 22 describes the implementation, and was not to hand.",
)
