"""The first pass: give every statement, symbol and literal its address."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from emulator.s360.assembler.constants import Constant, read_constant
from emulator.s360.assembler.encoding import look_up
from emulator.s360.assembler.expressions import Scope, UnknownSymbol, Value
from emulator.s360.assembler.program import MOST_ADVISED, Mistake, nearest
from emulator.s360.assembler.statements import Statement, read_statement

LARGEST_PROGRAM = 1 << 16
CONTROL_SECTION = ""
_ADDRESS_SPACE = 1 << 24
_NO_OPERATION = b"\x07\x00"


@dataclass
class Placed:
    """A line, with what the first pass learnt of it."""

    number: int
    text: str
    generated: bool = False
    statement: Statement | None = None
    location: Value | None = None
    constants: list[tuple[Value, Constant]] = field(default_factory=list)
    literals: dict[str, Value] = field(default_factory=dict)
    padding: bytes = b""


class Placement:
    def __init__(self, origin: int, library: Mapping[str, str]) -> None:
        self.origin = self.end = origin
        self.lines: list[Placed] = []
        self.symbols: dict[str, Value] = {}
        self.mistakes: list[tuple[int, str]] = []
        self.ended = False
        self._library = library
        self._copied: set[str] = set()
        self._section = CONTROL_SECTION
        self._counters = {CONTROL_SECTION: origin}
        self._highest = dict(self._counters)
        self._waiting_literals: dict[str, tuple[Constant, list[Placed]]] = {}
        self._directives: dict[str, Callable[[Placed, Statement], None]] = {
            **dict.fromkeys(("START", "CSECT"), self._control_section),
            **dict.fromkeys(("DC", "DS"), self._storage),
            **dict.fromkeys(("USING", "DROP", "TITLE", "SPACE", "EJECT", "PRINT"), lambda line, statement: None),
            "DSECT": self._dummy_section,
            "EQU": self._equate,
            "ORG": self._move_counter,
            "CNOP": self._pad,
            "COPY": self._copy,
            "LTORG": self._literal_pool,
            "END": self._end,
        }

    def place(self, number: int, text: str, generated: bool = False) -> None:
        line = Placed(number, text, generated)
        self.lines.append(line)
        try:
            if statement := read_statement(text):
                if self.ended:
                    raise Mistake("this statement comes after END")
                line.location = self._here()
                self._directives.get(statement.operation, self._instruction)(line, statement)
                line.statement = statement
        except UnknownSymbol as mistake:
            self.mistakes.append((number, f"{mistake} above this line, as it must be here"))
        except Mistake as mistake:
            self.mistakes.append((number, str(mistake)))

    def _here(self, length: int = 1) -> Value:
        return Value(self._counters[self._section], self._section, length)

    def _scope(self) -> Scope:
        return Scope(self.symbols, self._here())

    def _move_to(self, address: int) -> None:
        if self._section == CONTROL_SECTION:
            if address - self.origin > LARGEST_PROGRAM:
                raise Mistake(f"a program may have {LARGEST_PROGRAM:,} bytes at most")
            self.end = max(self.end, address)
        if address > _ADDRESS_SPACE:
            raise Mistake("this passes the last 24-bit address")
        self._counters[self._section] = address
        self._highest[self._section] = max(self._highest.get(self._section, 0), address)

    def _reserve(self, size: int, alignment: int, length: int) -> Value:
        self._counters[self._section] += -self._counters[self._section] % alignment
        start = self._here(length)
        self._move_to(start.number + size)
        return start

    def _define(self, name: str, value: Value) -> None:
        if name in self.symbols:
            raise Mistake(f"{name} is defined twice")
        if name:
            self.symbols[name] = value

    def _instruction(self, line: Placed, statement: Statement) -> None:
        found = look_up(statement.operation)
        length = found[0].length if found else 0
        line.location = self._reserve(length, 2, length)
        if not found and look_up(statement.name):
            raise Mistake(f"{statement.name} starts in column 1, so it is taken for a name: put a blank before it")
        self._define(statement.name, line.location)
        if not found:
            raise Mistake(
                f"{statement.operation} is not a System/360 instruction, or a directive of this assembler, "
                "which has no macros"
            )
        for operand in statement.operands:
            if operand.startswith("="):
                constant = read_constant(operand[1:], self._scope())
                if not constant.values or not constant.size:
                    raise Mistake(f"the literal {operand} needs a value")
                # A literal that uses the location counter differs from line to line, so it cannot be shared.
                key = f"{operand} (line {line.number})" if constant.type in "AY" and "*" in operand else operand
                self._waiting_literals.setdefault(key, (constant, []))[1].append(line)

    def _storage(self, line: Placed, statement: Statement) -> None:
        try:
            _require(statement, "a constant, such as F'1'", 1, len(statement.operands))
            for operand in statement.operands:
                constant = read_constant(operand, self._scope())
                line.constants.append((self._reserve(constant.size, constant.alignment, constant.lengths[0]), constant))
            line.location = line.constants[0][0]
        finally:  # even after a mistake, so that every use of the name is not reported as another
            self._define(statement.name, line.constants[0][0] if line.constants else self._here())

    def _control_section(self, line: Placed, statement: Statement) -> None:
        self._section = CONTROL_SECTION
        line.location = self._here()
        if self.symbols.get(statement.name) != Value(self.origin, CONTROL_SECTION):
            if statement.name and self.end > self.origin:
                raise Mistake("a program has one control section: name it on its first statement")
            self._define(statement.name, line.location)

    def _dummy_section(self, line: Placed, statement: Statement) -> None:
        if not statement.name:
            raise Mistake("a DSECT needs a name")
        if statement.name not in self._counters:
            self._define(statement.name, Value(0, statement.name))
            self._counters[statement.name] = self._highest[statement.name] = 0
        self._section = statement.name
        line.location = self._here()

    def _equate(self, line: Placed, statement: Statement) -> None:
        _require(statement, "one expression", 1, 1)
        if not statement.name:
            raise Mistake("EQU needs a name in column 1")
        line.location = self._scope().value(statement.operands[0])
        self._define(statement.name, line.location)

    def _move_counter(self, line: Placed, statement: Statement) -> None:
        _require(statement, "one address, or none", 0, 1)
        highest = Value(self._highest[self._section], self._section)
        line.location = self._scope().value(statement.operands[0]) if statement.operands else highest
        lowest = self.origin if self._section == CONTROL_SECTION else 0
        if line.location.section != self._section or line.location.number < lowest:
            raise Mistake("ORG needs an address in the section that it stands in")
        self._move_to(line.location.number)

    def _pad(self, line: Placed, statement: Statement) -> None:
        _require(statement, "a byte and a boundary, such as 0,4", 2, 2)
        offset, boundary = (self._scope().number(operand, "an operand of CNOP", 0, 8) for operand in statement.operands)
        if boundary not in (4, 8) or offset not in range(0, boundary, 2):
            raise Mistake("CNOP takes an even byte within a boundary of 4 or 8")
        line.location = self._reserve(0, 2, 1)
        line.padding = _NO_OPERATION * ((offset - line.location.number) % boundary // 2)
        self._reserve(len(line.padding), 2, 1)
        self._define(statement.name, line.location)

    def _copy(self, line: Placed, statement: Statement) -> None:
        """Unlike IBM's, this COPY goes back to the section that it interrupted, and copies a member once only."""
        _require(statement, "the name of a library member", 1, 1)
        member, section = statement.operands[0].upper(), self._section
        if member not in self._library:
            advice = nearest(member, self._library) if len(self.mistakes) < MOST_ADVISED else ""
            raise Mistake(f"the library has no member {member}{advice}")
        if member not in self._copied:
            self._copied.add(member)
            for text in self._library[member].splitlines():
                self.place(line.number, text, generated=True)
        self._section = section

    def _literal_pool(self, line: Placed, statement: Statement) -> None:
        self._section = CONTROL_SECTION
        waiting, self._waiting_literals = self._waiting_literals, {}
        line.location = self._reserve(0, 8 if waiting else 1, 1)
        self._define(statement.name, line.location)
        # Sizes that are multiples of 8 come first, then of 4, then of 2, so that each lands on its boundary.
        for key, (constant, users) in sorted(waiting.items(), key=lambda item: -_boundary(item[1][0].size)):
            address = self._reserve(constant.size, 1, constant.lengths[0])
            for user in users:
                user.literals[key.removesuffix(f" (line {user.number})")] = address
            pooled = Placed(users[0].number, f"{'':15}{key}", True, Statement("", "=", ()), users[0].location)
            pooled.constants.append((address, constant))
            self.lines.append(pooled)

    def _end(self, line: Placed, statement: Statement) -> None:
        self.ended = True
        _require(statement, "the address of the first instruction, or nothing", 0, 1)
        self._counters[CONTROL_SECTION] = self.end
        self._literal_pool(line, statement)


def _boundary(size: int) -> int:
    return min(size & -size, 8)


def _require(statement: Statement, what: str, fewest: int, most: int) -> None:
    if not fewest <= len(statement.operands) <= most:
        raise Mistake(f"{statement.operation} takes {what}")
