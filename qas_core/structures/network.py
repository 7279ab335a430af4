"""The records of the network area: the network structure, type structure and symbol table of TR-14 3.3 and 3.4."""

from emulator.fields import Address, Bits, Byte, Code, Half, LongFloat, Pointer, RingHead, RingLink, Spare, Word
from emulator.grades import documented, inferred, modern_aid, reconstructed
from emulator.layout import Record, Tail
from qas_core.structures.text import Character

# A code in core is a place in one of these lists, so they may grow only at their ends.
CONNECTION_KINDS = ("connect", "overflow", "merge", "random", "fork", "join", "sync")
RESULT_KINDS = ("distribution", "expectation", "probability", "rate", "flow", "endocondition", "wait", "loss")
RELATIONS = ("<", "<=", ">", ">=")

_FROM_FILE = modern_aid("TR-14 9.2 gives a saved network no form, and ours is text")
_NAMED = modern_aid("TR-14 3.4 suggests consecutive integers for names")
_AS_TEXT = modern_aid("TR-14 4.5 has a routine written for each type, and gives no form to the definition phase")
_ONE_WORD_RING = documented("TR-14 3.3: a set is a one-word ring head, and its members have one-word links")
_DIRECTED = modern_aid("TR-14 3.2: QAS was not to know an input port from an output")


class SymbolTable(Record):
    """The network area's own table. It finds the master objects, and every object that SELMA names by number."""

    source = reconstructed("TR-14 3.4; figure 3.4 is lost")
    network = Pointer(
        "the network block N", "NetworkBlock", documented("TR-14 3.4 suggests it as the first symbol"), owns=True
    )
    unconnected = RingHead(
        "R, the set of unconnected ports", "PortBlock", documented("TR-14 3.4"), owns=False, via="unconnected"
    )
    elements = Pointer("the elements by number", "PointerVector", owns=True)
    connections = Pointer("the connections by number", "PointerVector", owns=True)
    types = Pointer("the types by number", "PointerVector", owns=True)
    definitions = RingHead("the type structure", "DefinitionBlock")
    element_names = Pointer("the elements by name", "NameIndex", _NAMED, owns=True)
    param_names = Pointer("the params by name", "NameIndex", _NAMED, owns=True)
    type_names = Pointer("the types by name", "NameIndex", _NAMED, owns=True)
    statements = RingHead("a definition that has not yet reached its end, newest first", "StatementBlock", _AS_TEXT)
    file = Pointer("the file that the network came from", "FileBlock", _FROM_FILE, owns=True)


class NetworkBlock(Record):
    """The network N: a set of elements and a set of connections (eq. 2.2). Every ring has its newest member first."""

    source = reconstructed("TR-14 3.3; figure 3.2 is lost")
    elements = RingHead("the set of elements", "ElementBlock", _ONE_WORD_RING)
    connections = RingHead("the set of connections", "ConnectionBlock", _ONE_WORD_RING)
    results = RingHead(
        "the result specifications", "SpecificationBlock", reconstructed("TR-14 8.1 offers rings or a table")
    )
    params = RingHead("the named numbers", "ParameterBlock", modern_aid("TR-14 9.3 proposes variables"))
    result_count = Word("how many result specifications there are")
    title = Pointer("the caption", "TextBlock", _FROM_FILE, owns=True)


class ElementBlock(Record):
    """An element: its type τ, its parameter list ρ and its set of ports P (eq. 3.3)."""

    source = reconstructed("TR-14 3.3; figure 3.2 is lost")
    ring = RingLink("the next element of the network", source=_ONE_WORD_RING)
    type_number = Byte("τ-line: the type's number, or 00 for a literal type", documented("TR-14 4.4"))
    literal_type = Address("τ-line: the type block of a literal type", source=documented("TR-14 4.4"))
    parameters = RingHead("ρ, the parameter list", "ParameterBlock")
    ports = RingHead("P, the set of ports", "PortBlock", _ONE_WORD_RING)
    number = Half(
        "the number by which SELMA knows it", reconstructed("TR-14 table 3.3 searches the symbol table for it")
    )
    spare = Spare(16)
    name = Pointer("its name", "TextBlock", _NAMED, owns=True)
    place = Pointer("where it is drawn", "PlaceBlock", reconstructed("TR-14 9.2"), owns=True)
    line = Word("the line of the file that declared it", _FROM_FILE)


class PlaceBlock(Record):
    """Where an element stands on SELMA's paper. QAS keeps it because the PDP-9 cannot save a drawing."""

    source = reconstructed("TR-14 9.2")
    x = LongFloat("distance from the left")
    y = LongFloat("distance from the bottom")


class PortBlock(Record):
    """A port. It belongs to one element, and either to the set R or to connections."""

    source = reconstructed("TR-14 3.3; figure 3.2 is lost")
    ring = RingLink("the element's next port", source=_ONE_WORD_RING)
    unconnected = RingLink("the next port of R, or 0 once it is connected", source=inferred("TR-14 3.4"))
    before = Pointer("the word of R that leads here", source=modern_aid("lets a port leave R at once"))
    element = Pointer("the element that has it", "ElementBlock")
    ends = RingHead(
        "the connections that join it",
        "EndBlock",
        modern_aid("TR-14 eq. 3.7 allows a port one connection"),
        owns=False,
        via="at_port",
    )
    direction = Code("which way tasks pass", ("in", "out"), _DIRECTED)
    spare = Spare(8)
    length = Half("how many bytes its name has", _NAMED)
    tail = Tail("its name", Character, count="length")


class ConnectionBlock(Record):
    """A connection: its type τ and the set P of the ports that it joins (eq. 3.5)."""

    source = reconstructed("TR-14 3.3; figure 3.2 is lost")
    ring = RingLink("the next connection of the network", source=_ONE_WORD_RING)
    kind = Code("τ, its type", CONNECTION_KINDS, reconstructed("TR-14 table 3.1 has the first four, and no codes"))
    spare = Spare(8)
    number = Half("the number by which SELMA knows it, and its place in the order of settling")
    ends = RingHead("P, its ports from left to right", "EndBlock")
    guard = Pointer("its `while` test", "GuardBlock", modern_aid("after TR-21's contents sensing"), owns=True)
    line = Word("the line of the file that declared it", _FROM_FILE)


class EndBlock(Record):
    """Where a connection meets a port: a member of both their rings."""

    source = modern_aid("TR-14 3.3 mentions such nubs, for members of a variable number of sets, and needs none")
    ring = RingLink("the connection's next end")
    at_port = RingLink("the next end at the same port")
    port = Pointer("the port", "PortBlock")
    connection = Pointer("the connection", "ConnectionBlock")
    amount = Pointer("this branch's odds or count of tasks", "ParameterBlock", owns=True)


class SensedElement(Record):
    """One of the elements whose tasks a `while` test counts."""

    source = modern_aid("after TR-21's contents sensing")
    element = Pointer("the element", "ElementBlock")


class GuardBlock(Record):
    """A test that opens a connection only while the tasks in some elements stand in a relation to a bound."""

    source = SensedElement.source
    bound = Pointer("the bound", "ParameterBlock", owns=True)
    relation = Code("how the sum must compare with the bound", RELATIONS)
    sensed = Bits(24, "how many elements are counted")
    tail = Tail("the elements", SensedElement, count="sensed")


class ParameterBlock(Record):
    """One value. The compiler reads the long float here, so changing these eight bytes changes the answers."""

    source = reconstructed("TR-14 3.3 has a block for each parameter list; ours has one for each parameter")
    value = LongFloat("the value; a choice such as `hold` is its place in the list of choices")
    ring = RingLink("the next parameter of the list")
    formula = Pointer("the value as it was written", "TextBlock", modern_aid("after TR-14 9.3"), owns=True)
    line = Word("the line of the file that declared a param", _FROM_FILE)
    length = Word("how many bytes its name has", _NAMED)
    tail = Tail("its name", Character, count="length")


class SpecificationBlock(Record):
    """A result that has been asked for, kept until there are states to compute it from."""

    source = reconstructed("TR-14 8.1 and table 8.1")
    ring = RingLink("the next specification")
    kind = Code(
        "its type in table 8.1",
        ("none", *RESULT_KINDS),
        reconstructed("TR-14 table 8.1 numbers types 1 to 6; 7 and 8 are ours"),
    )
    element = Address("the element", "ElementBlock")
    port = Pointer("the port, for a flow or an endocondition", "PortBlock")
    low = Word("the lowest state of a probability's interval")
    high = Word("the highest")
    line = Word("the line of the file that asked for it", _FROM_FILE)


class DefinitionBlock(Record):
    """A type. The type finder (4.5) evaluates its statements with an element's parameters."""

    source = _AS_TEXT
    ring = RingLink("the next type")
    number = Byte("the number that stands for it in a τ-line", documented("TR-14 4.4"))
    name = Address("its name", "TextBlock", owns=True)
    statements = Pointer("its statements from `type` to `end`, one a line", "TextBlock", owns=True)
    line = Word("the line of the file where it starts")


class StatementBlock(Record):
    """One statement of a definition that is still arriving."""

    source = DefinitionBlock.source
    ring = RingLink("the statement before")
    text = Pointer("the statement", "TextBlock", owns=True)
    line = Word("its line in the file")
    place = Word("its place in the definition, from 1")


class FileBlock(Record):
    """What SAVE needs in order to keep a file's comments and order, and to know the file again."""

    source = modern_aid("TR-14 9.2 leaves the documentation phase open")
    name = Pointer("the name under which it was opened", "TextBlock", owns=True)
    text = Pointer("its text as it was opened", "TextBlock", owns=True)
    opened = Word("the CRC-32 of the bytes that were opened")
    saved = Word("the CRC-32 of the bytes that were last saved")
