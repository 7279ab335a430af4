"""Run the first pass, then the second, which turns each placed statement into bytes."""

import re
from collections.abc import Mapping

from emulator.s360.assembler.encoding import BASE_REACH, Encoder, look_up
from emulator.s360.assembler.expressions import Scope, UnknownSymbol, Value
from emulator.s360.assembler.placement import CONTROL_SECTION, Placed, Placement
from emulator.s360.assembler.program import MOST_ADVISED, AssemblyFailed, Line, Mistake, Program, nearest

_SHOW_NO_ADDRESS = frozenset({"USING", "DROP", "TITLE", "SPACE", "EJECT", "PRINT", "COPY", "END"})


def assemble(source: str, origin: int = 0, library: Mapping[str, str] | None = None) -> Program:
    """Assemble for loading at `origin`, a doubleword boundary. `library` holds the text of what COPY may name."""
    placement = Placement(origin, library or {})
    texts = source.replace("\r\n", "\n").rstrip().split("\n")
    for number, text in enumerate(texts, 1):
        placement.place(number, text.expandtabs().rstrip())
    if not placement.ended:
        placement.place(len(texts), f"{'':9}END", generated=True)
    return _Generation(placement).program()


class _Generation:
    def __init__(self, placement: Placement) -> None:
        self.placement = placement
        self.code = bytearray(placement.end - placement.origin)
        self.entry = placement.origin
        self.bases: dict[int, Value] = {}

    def program(self) -> Program:
        lines, mistakes = [], list(self.placement.mistakes)
        for placed in self.placement.lines:
            try:
                lines.append(self._line(placed))
            except UnknownSymbol as mistake:
                advice = self._advice(mistake.name) if len(mistakes) < MOST_ADVISED else ""
                mistakes.append((placed.number, f"{mistake}{advice}"))
            except Mistake as mistake:
                mistakes.append((placed.number, str(mistake)))
        if mistakes:
            raise AssemblyFailed(mistakes)
        symbols = {name: value.number for name, value in self.placement.symbols.items()}
        return Program(self.placement.origin, bytes(self.code), self.entry, symbols, tuple(lines))

    def _advice(self, name: str) -> str:
        if register := re.fullmatch(r"[RF](1[0-5]|[0-9])", name, re.IGNORECASE):
            return f". A register is a number: write {register[1]}, or add the line {name} EQU {register[1]}"
        return nearest(name, self.placement.symbols)

    def _line(self, placed: Placed) -> Line:
        line = Line(placed.number, placed.text, generated=placed.generated)
        if placed.statement is None or placed.location is None:
            return line
        _, operation, operands = placed.statement
        scope, location, code = Scope(self.placement.symbols, placed.location), placed.location, placed.padding
        if found := look_up(operation):
            code = Encoder(scope, self.bases, placed.literals).encode(operation, *found, operands)
        elif operation == "=":  # in a literal, * is the address of the instruction that uses it
            location, constant = placed.constants[0]
            code = constant.assemble(scope)
        elif operation == "DC" and location.section == CONTROL_SECTION:
            for start, constant in placed.constants:
                code = code.ljust(start.number - location.number, b"\0")
                code += constant.assemble(scope._replace(location=start))
        elif operation == "USING":
            self._use(scope, operands)
        elif operation == "DROP":
            for register in [scope.number(operand, "a register", 0, 15) for operand in operands] or list(self.bases):
                self.bases.pop(register, None)
        elif operation == "END" and operands:
            entry = scope.value(operands[0])
            if entry.section != CONTROL_SECTION:
                raise Mistake("END takes the address of the first instruction to run")
            self.entry = entry.number
        if operation in _SHOW_NO_ADDRESS:
            return line
        if location.section != CONTROL_SECTION:
            return line._replace(address=location.number & 0xFFFFFF)
        offset = location.number - self.placement.origin
        self.code[offset : offset + len(code)] = code
        return line._replace(address=location.number, code=code, instruction=found is not None)

    def _use(self, scope: Scope, operands: tuple[str, ...]) -> None:
        if len(operands) < 2:
            raise Mistake("USING takes an address and the register that holds it, such as USING *,12")
        base = scope.value(operands[0])
        for count, operand in enumerate(operands[1:]):
            register = scope.number(operand, "a base register", 0, 15)
            if register == 0 and base.number:
                raise Mistake("register 0 cannot be a base: the processor takes it for zero")
            self.bases[register] = base._replace(number=base.number + count * BASE_REACH)
