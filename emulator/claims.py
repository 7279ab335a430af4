"""How much of the 360's memory and its free-core manager is history."""

from emulator.grades import Source, documented, inferred, modern_aid, reconstructed

_MODEL_67 = "the SIMH IBM 360 simulator's Model 67"

CLAIMS: tuple[tuple[str, Source], ...] = (
    ("QAS runs on a time-shared IBM 360/67, under MTS", documented("TR-14 section 1")),
    (
        "A 24-bit address is a segment, a page and one of its 4096 bytes",
        documented(f"accounts of the model 67, and {_MODEL_67}"),
    ),
    ("The bits of a segment entry and of a page entry", inferred(_MODEL_67)),
    ("Floats have an excess-64 exponent of 16", documented("IBM System/360 Principles of Operation")),
    ("The supervisor keeps a table of areas, and each area its own table of pointers", documented("TR-14 section 2")),
    (
        "Each area has segments of its own. Their numbers, and the places of the tables in low core",
        reconstructed("TR-14 section 2 says only that segments suit its overlays"),
    ),
    (
        "ALLOC, GET and FREE keep free blocks in rings by size, split them, and join neighbours",
        documented("TR-14 Appendix A"),
    ),
    ("A block in use has no reserved bits, and never moves", documented("TR-14 Appendix A")),
    (
        "The sizes in each category, and the words of a free block",
        reconstructed("TR-14 Appendix A leaves the sizes to the user; figures A1 to A3 are lost"),
    ),
    ("Characters outside EBCDIC are written as escapes", modern_aid("for names in any script")),
)
DEPARTURES: tuple[tuple[str, Source], ...] = (
    (
        "Each region has a bit map of its free words",
        reconstructed("TR-14 Appendix A joins free neighbours, but a block in use can look just like a free one"),
    ),
    ("Every page stays in core: there is no paging, and no MTS", modern_aid("TR-14 6.1 expects dynamic paging")),
)
OPEN_QUESTIONS: tuple[str, ...] = (
    "How did FREE know that a neighbour was free, when a block in use has no reserved bits? Figure A3 should show it.",
)
