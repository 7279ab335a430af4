"""The arithmetic of deferred evaluation (TR-14 9.3): how each rate and probability follows from the parameters.

The compiler never works with numbers, only with line numbers in this table. A line refers only to earlier lines, so
one pass evaluates them all.
"""

import numpy as np
from numpy.typing import NDArray

from emulator import hexfloat
from emulator.areas import Area
from emulator.fields import Bits, Code, LongFloat, Pointer, Spare, Word
from emulator.grades import reconstructed
from emulator.layout import Record, Tail
from emulator.memory import CoreError
from qas_core.definition.flat import Quantity
from qas_core.errors import Refusal

OPERATIONS = ("constant", "parameter", "+", "-", "*", "/")
CONSTANT, PARAMETER, ADD, SUBTRACT, MULTIPLY, DIVIDE = range(len(OPERATIONS))
ZERO, ONE = 0, 1


class ArithmeticLine(Record):
    """One step in working out a rate, a probability or a count of tasks."""

    source = reconstructed("TR-14 9.3 proposes an arithmetic description and gives no format")
    operation = Code("what to do", OPERATIONS)
    left = Bits(24, "the line of the left operand, or the address of a parameter's value")
    spare = Spare(8)
    right = Bits(24, "the line of the right operand")
    value = LongFloat("a constant, or what the line last came to")


class ArithmeticBlock(Record):
    """All the lines of arithmetic, numbered from 0."""

    source = ArithmeticLine.source
    tail = Tail("the lines", ArithmeticLine)


class ArithmeticTable(Record):
    """The root of the arithmetic area."""

    source = ArithmeticLine.source
    line_count = Word("how many lines")
    lines = Pointer("the lines", "ArithmeticBlock", owns=True, count="line_count")


class Arithmetic:
    """The table, loaded. Equal calculations share a line, so equal line numbers mean equal values for ever."""

    def __init__(self, area: Area) -> None:
        self._area = area
        table = area.root(ArithmeticTable)
        self._stored = table.line_count
        data = area.memory.read(table.lines, self._stored * ArithmeticLine.size)
        rows = np.frombuffer(data, np.uint8).reshape(-1, ArithmeticLine.size)
        columns = (ArithmeticLine.column(rows, name).tolist() for name in ("operation", "left", "right"))
        self._lines: list[tuple[int, int, int]] = list(zip(*columns, strict=True))
        self._values: list[float] = hexfloat.decode_array(
            ArithmeticLine.column(rows, "value").astype(np.uint64)
        ).tolist()
        self._known: dict[tuple[int, int, int] | float, int] = {
            self._values[number] if line[0] == CONSTANT else line: number for number, line in enumerate(self._lines)
        }
        self.constant(0)
        self.constant(1)

    def __len__(self) -> int:
        return len(self._lines)

    def constant(self, value: float) -> int:
        number = self._known.get(value)
        if number is None:
            number = self._known[value] = len(self._lines)
            self._lines.append((CONSTANT, 0, 0))
            self._values.append(float(value))
        return number

    def quantity(self, quantity: Quantity) -> int:
        if quantity.operator:
            left, right = (self.quantity(operand) for operand in quantity.operands)
            return self._apply(OPERATIONS.index(quantity.operator), left, right)
        return self._line((PARAMETER, quantity.cell, 0)) if quantity.cell else self.constant(quantity.value)

    def add(self, left: int, right: int) -> int:
        left, right = min(left, right), max(left, right)
        return right if left == ZERO else self._apply(ADD, left, right)

    def subtract(self, left: int, right: int) -> int:
        return left if right == ZERO else ZERO if left == right else self._apply(SUBTRACT, left, right)

    def multiply(self, left: int, right: int) -> int:
        left, right = min(left, right), max(left, right)
        return ZERO if left == ZERO else right if left == ONE else self._apply(MULTIPLY, left, right)

    def divide(self, left: int, right: int) -> int:
        """The divisor is a sum of positive terms."""
        return ONE if left == right else left if right == ONE or left == ZERO else self._apply(DIVIDE, left, right)

    def evaluate(self) -> NDArray[np.float64]:
        """What each line comes to with the parameters that are now in the network area."""
        values, memory = self._values, self._area.memory
        for number, (operation, left, right) in enumerate(self._lines):
            if operation == PARAMETER:
                values[number] = hexfloat.decode(memory.unsigned(left, 8))
            elif operation != CONSTANT:
                if max(left, right) >= number:
                    raise CoreError(f"line {number} of the arithmetic refers to a later one")
                values[number] = _calculate(operation, values[left], values[right])
        return np.array(values)

    def store(self, *, evaluated: bool = False) -> None:
        """Write the table back if it has grown, or if it has been `evaluated` afresh."""
        if self._stored == len(self) and not evaluated:
            return
        operation, left, right = np.array(self._lines).T
        values = np.array(self._values)
        if not (np.abs(values) <= hexfloat.LARGEST).all():
            raise Refusal("a rate works out past 7e75, the largest number of the 360. Use a shorter unit of time.")
        table = self._area.root(ArithmeticTable)
        if self._stored != len(self):
            if self._stored:
                self._area.free(table.lines, ArithmeticBlock.length_for(self._stored))
            table.lines = table.line_count = self._stored = 0
            table.lines = self._area.get(ArithmeticBlock.length_for(len(self)), ArithmeticBlock.alignment)
            table.line_count = self._stored = len(self)
        rows = ArithmeticLine.pack(len(self), operation=operation, left=left, right=right, value=values)
        self._area.memory.write(table.lines, rows.tobytes())

    def _apply(self, operation: int, left: int, right: int) -> int:
        if self._lines[left][0] == self._lines[right][0] == CONSTANT:
            value = _calculate(operation, self._values[left], self._values[right])
            if not value or hexfloat.SMALLEST <= abs(value) <= hexfloat.LARGEST:
                return self.constant(value)
        return self._line((operation, left, right))

    def _line(self, line: tuple[int, int, int]) -> int:
        number = self._known.get(line)
        if number is None:
            number = self._known[line] = len(self._lines)
            self._lines.append(line)
            self._values.append(0.0)
        return number


def _calculate(operation: int, left: float, right: float) -> float:
    if operation == MULTIPLY:
        return left * right
    if operation == DIVIDE:
        return left / right if right else 0.0  # both have underflowed: the share of something that never happens
    return left + right if operation == ADD else left - right
