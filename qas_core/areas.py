"""The names of QAS's areas (TR-14 table 9.1), and which of them depend on which."""

SUPERVISOR = "SUPERVSR"
NETWORK = "NETWORK"
WORKING_NETWORK = "WORKNET"
ARITHMETIC = "VALUES"
STATE_MAPPING = "STATEMAP"
TRANSITION_MATRIX = "MATRIX"
STATE_PROBABILITY = "STATEPRB"
WORKING_PROBABILITY = "WORKPRB"
RESULTS_MATRIX = "RESULTS"
PROGRAM = "PROGRAM"

PURPOSES = {
    SUPERVISOR: "the queue of commands",
    NETWORK: "the network as it was drawn, its types and its result specifications",
    WORKING_NETWORK: "the copy of the network that the compiler takes apart",
    ARITHMETIC: "how each rate follows from the parameters",
    STATE_MAPPING: "the states, and the number of each",
    TRANSITION_MATRIX: "the outline of the matrix of transition intensities",
    STATE_PROBABILITY: "the probability of each state",
    WORKING_PROBABILITY: "the solver's previous iterate",
    RESULTS_MATRIX: "the outline of the matrix that turns probabilities into results",
    PROGRAM: "System/360 machine code",
}

SOLVED = (STATE_PROBABILITY, WORKING_PROBABILITY)
COMPILED = (WORKING_NETWORK, ARITHMETIC, STATE_MAPPING, TRANSITION_MATRIX, RESULTS_MATRIX, *SOLVED)
