"""How much of the 339 is history. No DEC bit diagram was to hand, so no encoding is proven bit-accurate."""

from emulator.grades import Source, documented, inferred, modern_aid, reconstructed

_MANUAL = "DEC 338 Programmed Buffered Display programming manual (1967)"
_SIMULATOR = "the unfinished 338 simulator on the DISPLAY-8 branch of charlesUnixPro/simh"
_BELL = "Bell and Newell, Computer Structures, chapter 25"

CLAIMS: tuple[tuple[str, Source], ...] = (
    (
        "The display is a second processor that fetches from the PDP-9's core",
        documented("DEC 339 user's manual and the 338 brochure"),
    ),
    ("It has a control state and a data state, left by an escape", documented(f"{_MANUAL}, 1.1; {_BELL}")),
    (
        "A display word is the low 12 bits of an 18-bit word",
        inferred("so it was on Michigan's PDP-7 and 338, by CONCOMP's report on their interface"),
    ),
    ("The opcodes of control state", documented(f"{_MANUAL}, and {_SIMULATOR}")),
    ("The seven data modes, four scales and eight intensities", documented(f"339 brochure, and {_SIMULATOR}")),
    ("13-bit coordinates, on paper eight screens wide", documented(f"339 brochure, and {_SIMULATOR}")),
    (
        "The fields of each word, the push-down list, flags, status words and the 338's IOT codes",
        inferred(_SIMULATOR),
    ),
    ("The VC38 character generator's table and registers", inferred(_SIMULATOR)),
    ("Twelve push buttons and a manual interrupt", documented("338 brochure and DEC 339 user's manual")),
    ("The buttons light, and each bank of six has a clear button", reconstructed("no source was opened")),
    ("The pen sees only dots that are lit", inferred(_BELL)),
    (
        "A sense indicator that any pen hit sets",
        inferred("CONCOMP's report on the light pen sense indicator, which was added to its 338"),
    ),
    ("A step takes 0.3 µs dark and 1.2 µs lit, and a random point 35 µs", inferred(f"{_BELL}, for the 338")),
    ("A fetch takes 4.5 µs", inferred(f"{_SIMULATOR}, citing 1.1.10 of the manual")),
    (
        "Scale spreads a vector's dots; the beam steps and then lights; a hit halts it at the dot",
        reconstructed("no source gives the dot pattern"),
    ),
    (
        "The two middle paper sizes, vector continue, graphplot's escape, and blinking twice a second",
        reconstructed("no source was opened"),
    ),
    (
        "The tube's P7 phosphor: a blue flash, and a yellow glow that falls to a tenth in 0.4 s",
        reconstructed("usual for DEC's displays; the colours and brightness curve are chosen by eye"),
    ),
    ("The stroke font, and the assembler's notation", reconstructed("our own, with some of DEC's names as recalled")),
    ("The pictures of the console, the dataphone and the 360", modern_aid("sketches, not drawn from photographs")),
)
DEPARTURES: tuple[tuple[str, Source], ...] = (
    (
        "Unless Flicker is on, a whole frame is drawn each sixtieth of a second, however long the display file",
        modern_aid("the 339 flickered below about 30 frames a second"),
    ),
    (
        "The PDP-9's program is Python, which gives IOTs by name. There is no PDP-9 processor",
        modern_aid("none of SELMA's code survives for us"),
    ),
    (
        "The program can read the pen's switch and set its aperture, and the pen sees a blinking line in both phases",
        modern_aid("so that a finger can be the pen"),
    ),
    (
        "A short vector's sign bit means negative, compare skips on a difference, and a push saves before it loads",
        reconstructed(f"{_SIMULATOR} has each the other way, and has plain slips nearby"),
    ),
    (
        "There are no slave tubes, search or zoom options. Their words, and opcode 7, do nothing",
        reconstructed("the DEC 339 user's manual lists them as options"),
    ),
)
OPEN_QUESTIONS: tuple[str, ...] = (
    "Are the 339's bit fields as we have them? DEC's own bit diagrams would settle it, and any change goes in "
    "`console339/encodings.py`.",
    "What were the PDP-9's IOT codes for the 339, and how long did its fetches and control instructions take?",
    "Which dots did the binary rate multiplier light along a vector, and did vector continue raise the edge flag?",
    "Did Michigan's 339 have the sense indicator of CONCOMP's 338, and which of its two bits was which?",
    "Which bits of a character table's control entry stepped the scale and intensity? Here none do.",
)
