"""What is history in the solution phase, and what is ours."""

from emulator.grades import Source, documented, inferred, modern_aid, reconstructed

CLAIMS: tuple[tuple[str, Source], ...] = (
    ("The equilibrium is found by multiplying a vector by A over and over", documented("TR-14 eqs. 7.1 and 7.7")),
    ("The matrix in core has no diagonal: the solver sums each row to get d", documented("TR-14 eqs. 7.3 and 7.4")),
    ("Δ is .99 over the largest d", documented("TR-14 eq. 7.6")),
    (
        "The solver takes a tolerance and an iteration count, and leaves an error estimate and a return condition",
        documented("TR-14 table 7.1"),
    ),
    ("The working probability area lasts only while the solver runs", documented("TR-14 section 7")),
    ("The first iterate is the start state", reconstructed("TR-14 section 7 says only that it is suitably chosen")),
    ("The iteration judges its error by how fast its steps shrink", reconstructed("TR-14's figure 7.1 is lost")),
    ("Method auto: elimination, sparse factors and BiCGSTAB", modern_aid("TR-14 has one method")),
    ("Results at a given time, and the chance and mean time of a jam", modern_aid("TR-14 finds only the equilibrium")),
)

DEPARTURES: tuple[tuple[str, Source], ...] = (
    ("A is Δ(Q - D) + I, where eq. 7.5 prints Q + D", inferred("TR-14 eqs. 7.3 and 7.7 have the minus sign")),
    (
        "Before the iteration reports, its error is measured against method auto, since small steps can hide a large "
        "error",
        modern_aid("TR-14 section 7 does not say how the error is estimated"),
    ),
    (
        "Method 1969 expands the outline into arrays once, and only method 360 walks it in every iteration",
        modern_aid("for speed"),
    ),
    (
        "A solve may start from a guess in the working probability area, or from the answer for an earlier time",
        modern_aid("TR-14 section 7 foresees no systematic repeated runs"),
    ),
)

OPEN_QUESTIONS: tuple[str, ...] = (
    "What was QAS's first iterate, and what did it give for a chain with several closed classes?",
    "How did QAS estimate its convergence error? TR-14 refers to the RQA-1 report, which we have not seen.",
)
