"""How SELMA shares out PDP-9 core. Addresses are octal, as DEC wrote them."""

PUSH_DOWN_LIST = 0o100
TOP_LIST = range(0o200, 0o2000)
PEN_ROUTINES = range(0o2000, 0o3000)
SUBROUTINES = range(0o3000, 0o60000)
LETTERS = range(0o60000, 0o100000)
# The display's address counter wraps within a field, so no routine may straddle two.
FIELD_SIZE = 0o10000
