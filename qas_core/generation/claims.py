"""How much of the network structure is history."""

from emulator.grades import Source, documented, modern_aid, reconstructed

CLAIMS: tuple[tuple[str, Source], ...] = (
    ("The network structure, type structure and symbol table share one area", documented("TR-14 3.4")),
    ("A new element's ports join the set R, and a connection takes them out", documented("TR-14 3.4")),
    ("An element must be disconnected before it is destroyed", documented("TR-14 table 3.2")),
    ("Destroying an element destroys the result specifications that refer to it", documented("TR-14 8.1")),
    ("The order of the words in each block", reconstructed("TR-14 figures 3.2 to 3.4 are lost")),
)
DEPARTURES: tuple[tuple[str, Source], ...] = (
    (
        "A parameter list is a ring of blocks, each with its name and formula",
        modern_aid("TR-14 3.3 keeps the values of an n-tuple in one block of n words"),
    ),
    (
        "Ports have names and directions, and several connections may share an input port",
        modern_aid("TR-14 3.2 has QAS ignore direction, and eq. 3.7 allows a port one connection"),
    ),
    (
        "The symbol table's vectors grow and move, and objects can be found by name as well as number",
        modern_aid("TR-14 3.4 has one vector of pointers in a permanent place"),
    ),
    (
        "ALTER changes a connection's branches and odds, and no element has a generation parameter",
        reconstructed("TR-14 table 3.2 has one command to alter generation parameters, and assigns odds by another"),
    ),
)
OPEN_QUESTIONS: tuple[str, ...] = (
    "Did a ring word point both ways? Table 3.3 has an operator for the previous member, but a word holds only one "
    "24-bit pointer, and figure 3.3 is lost.",
)
