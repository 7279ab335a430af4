"""How much of the saving and restoring of networks is history."""

from emulator.grades import Source, documented, modern_aid

CLAIMS: tuple[tuple[str, Source], ...] = (
    ("Networks are saved to files at the 360, and restored from them", documented("TR-14 9.2")),
    ("The `.qas` language, with its params, comments and `use`", modern_aid("TR-14 gives no text form of a network")),
)
