"""The results matrix area: Γ of TR-14 eq. 8.1, an outline whose block-lines name a column outright (8.2)."""

from emulator.fields import Bits, Half, Pointer, Spare, Word
from emulator.grades import modern_aid, reconstructed
from emulator.layout import Record, Tail


class ResultColumns(Record):
    """The columns of Γ that one result specification has."""

    source = reconstructed("TR-14 8.2")
    first = Half("the first column, counting from 0")
    columns = Half("how many")


class ResultsTable(Record):
    """The root of the results matrix area."""

    source = ResultColumns.source
    outline = Pointer("Γ", "OutlineBlock", owns=True)
    index = Pointer("which columns belong to each specification", "ResultsIndex", owns=True, count="result_count")
    result_count = Word("how many specifications")
    spare = Spare(32)
    specifications = Bits(64, "a digest of the specifications", modern_aid("shows whether Γ is still the one wanted"))


class ResultsIndex(Record):
    """The columns of each result specification, in order."""

    source = ResultColumns.source
    tail = Tail("one entry for each specification", ResultColumns)
