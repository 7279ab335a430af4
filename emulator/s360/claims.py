"""What is history in this processor, and what is our guess."""

from emulator.grades import Source, documented, inferred, modern_aid, reconstructed

_MANUAL = "IBM System/360 Principles of Operation"
_SECOND_HAND = "one secondary source, an emulator of the model 67"

CLAIMS: tuple[tuple[str, Source], ...] = (
    ("The instructions, their condition codes and program interruptions 1 to 15", documented(_MANUAL)),
    ("The model 67 adds BAS, BASR and LRA, and interruptions 16 and 17", documented("accounts of the model 67")),
    ("The codes of those instructions, the extended PSW, and where interruptions store it", inferred(_SECOND_HAND)),
    (
        "Long floating point has a guard digit, halve normalizes, and an exponent out of range wraps by 128",
        reconstructed("IBM's change of 1967-68, which we take Michigan's machine to have had by 1969"),
    ),
    (
        "Eight associative registers; a hit adds 150 ns and a miss 2 µs more; the oldest gives way",
        reconstructed("recollected figures, and the simplest rule of replacement"),
    ),
    (
        "A missing segment or page leaves the PSW at the instruction; LRA's condition codes are 0, 1 and 2",
        reconstructed("as on the System/370"),
    ),
    (
        "The time of each instruction, and so every figure for what a 360/67 would have taken",
        reconstructed("recollected model 65 times for fifteen instructions, and the rest by analogy"),
    ),
    ("The assembler's notation", inferred("a subset of IBM's assembler language, with longer names")),
)

DEPARTURES: tuple[tuple[str, Source], ...] = (
    (
        "The processor has no decimal arithmetic, channels, storage protection or timer, and its supervisor is Python",
        modern_aid("QAS's solver needs none of them"),
    ),
)

OPEN_QUESTIONS: tuple[str, ...] = (
    "What were the model 67's instruction times? They are in IBM's GA27-2719, which we have not seen.",
    "Did Michigan's 360/67 have the floating-point change of 1967-68 when QAS ran on it?",
    "Did an unavailable segment give interruption 16, as here, or 17?",
)
