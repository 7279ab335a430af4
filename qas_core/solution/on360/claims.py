"""What is history in the solver routine, and what is our guess."""

from emulator.grades import Source, documented, modern_aid, reconstructed

CLAIMS: tuple[tuple[str, Source], ...] = (
    (
        "The solver forms d and Δ, copies the iterate, and adds the flows in and out onto it",
        documented("TR-14 section 7, eq. 7.7"),
    ),
    (
        "The outline is walked with the rate in a register, and the longest indexing-line innermost",
        documented("TR-14 6.2 and 6.3"),
    ),
    ("Every instruction of the solver routine, and its use of long floating point", reconstructed("no code survives")),
    ("The routine's test of convergence, and its reports by SVC", reconstructed("TR-14's figure 7.1 is lost")),
    ("Method 360's estimate of the wait, from a short trial in numpy", modern_aid("for the visitor")),
)

DEPARTURES: tuple[tuple[str, Source], ...] = (
    (
        "The routine keeps the rates times Δ in a table beside the outline, which it leaves unchanged",
        reconstructed("TR-14 section 7 forms ΔQ but does not say where"),
    ),
)

OPEN_QUESTIONS: tuple[str, ...] = ("Did QAS iterate in short or in long floating point?",)
