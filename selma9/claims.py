"""How much of SELMA is history. Of its own report, CONCOMP Technical Report 23, only the errata sheet was to hand."""

from emulator.grades import Source, documented, inferred, modern_aid, reconstructed

_ERRATA = "CONCOMP Technical Report 23, errata sheet"

CLAIMS: tuple[tuple[str, Source], ...] = (
    (
        "SELMA, in the 339's PDP-9, keeps the diagram and its display files, and recognises the user's commands",
        documented("TR-14 section 1"),
    ),
    ("SELMA may have run far ahead by the time that QAS reports an error", documented("TR-14 section 2")),
    ("SELMA tells input ports from output ports", documented("TR-14 section 3.2")),
    ("Its parts include queues, servers, merges, and random and priority branches", documented(_ERRATA)),
    ("It is worked by light buttons, and some commands end at the keyboard", documented(_ERRATA)),
    ("QAS sends the numbers of a result, and SELMA draws the graph", documented(f"TR-14 section 8.2; {_ERRATA}")),
    ("A DETAIL light button takes a maximum and a minimum", documented(_ERRATA)),
    ("These are the range of the plot", inferred(_ERRATA)),
    ("A model is saved in, and fetched from, a file on the 360", documented(f"TR-14 section 9.2; {_ERRATA}")),
    ("One part of SELMA is a command exchanger", documented(_ERRATA)),
    (
        "The symbols, the layout of the screen, the other light buttons, and the use of the push buttons",
        reconstructed("no picture of SELMA was found"),
    ),
    (
        "The tracking cross, the raster that finds the pen, and the display file's pages and subroutines",
        reconstructed("usual practice on displays of this kind"),
    ),
    (
        "Undo, automatic layout and routing, the hints, the keypad on the tube, and recovery of unsaved work",
        modern_aid("for newcomers"),
    ),
    ("The slider, and plots of a result against a parameter", modern_aid("TR-14 section 9.3 asks for the means")),
    ("RUN, which shows simulated tasks on the drawing", modern_aid("QAS did not simulate")),
    ("GROUP, which makes part of a drawing into one symbol", modern_aid("TR-21 section 3.2.1 proposes it")),
)
DEPARTURES: tuple[tuple[str, Source], ...] = (
    (
        "SELMA is Python and not PDP-9 code. Only its display file is in the PDP-9's core",
        reconstructed("no listing of SELMA was found"),
    ),
    (
        "Drawing and results share one screen, where the original had phases with light buttons of their own",
        modern_aid(_ERRATA),
    ),
    (
        "Commands are words. The original's seem to have been two code bytes and their arguments",
        reconstructed(_ERRATA),
    ),
    (
        "The display file may fill 32K words, and the pen's field of view narrows to pick the nearest target",
        modern_aid("for large drawings and for fingers"),
    ),
)
OPEN_QUESTIONS: tuple[str, ...] = (
    "What did SELMA's screen and symbols look like, and what were its light buttons? CONCOMP Technical Report 23 "
    "should show them.",
    "Was an element chosen from a menu, as here, or sketched with the pen and recognised?",
)
