"""How much of the line is history."""

from emulator.grades import Source, documented, inferred, modern_aid, reconstructed

CLAIMS: tuple[tuple[str, Source], ...] = (
    ("SELMA tells QAS of each edit by dataphone, and QAS lags behind it", documented("TR-14 sections 1 and 2")),
    ("The 339 has no files: networks are kept at the 360", documented("TR-14 section 9.2")),
    (
        "The data sets are 201As: synchronous, half duplex, 2000 bits a second",
        inferred("CONCOMP Technical Reports 8 and 15, and Memorandum 15"),
    ),
    ("Blocks carry a CRC-16", inferred("CONCOMP Memorandum 19 describes a unit that computes it")),
    ("Turning the line round takes 150 ms", reconstructed("a usual figure for the 201A; no source was found")),
    (
        "The framing, alternating block numbers, acknowledgements and time-out",
        reconstructed("after IBM's binary synchronous protocol"),
    ),
    ("The no-delay switch, the noise control, the monitor and calls over TCP", modern_aid("for visitors and classes")),
)
DEPARTURES: tuple[tuple[str, Source], ...] = (
    (
        "The console is wired straight to QAS, with no Data Concentrator and no MTS between them",
        reconstructed("CONCOMP Technical Report 8 describes the Data Concentrator"),
    ),
)
OPEN_QUESTIONS: tuple[str, ...] = (
    "What framing, acknowledgements and time-outs did the 339's line really use? CONCOMP Technical Reports 8, 15 "
    "and 28 should say, but only their opening pages were to hand.",
)
