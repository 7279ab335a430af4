"""The network structure of TR-14 3.3 and 3.4, against a model made of dicts."""

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from qas_core.areas import NETWORK
from qas_core.generation.loading import load_description
from qas_core.generation.network import Network, tail_text
from qas_core.structures.network import ElementBlock
from tests.qas_core.supervisor.operating import Operator

PORTS = {"source": ["out"], "exit": ["in"], "queue": ["in", "out"], "server": ["in", "out"]}
PARAMETERS = {"queue": "size", "server": "rate"}
NUMBERS = [1, 2, 3, 4, 5, 6, 40, 300]
NAMES = ["a", "A", "b", "line", "LINE", "queue", "größe", "очередь", "x_1", "y"]

numbers, names, types = st.sampled_from(NUMBERS), st.sampled_from(NAMES), st.sampled_from(list(PORTS))
connection_numbers = st.sampled_from([3, 1, 90, 2])
branches = st.lists(numbers, min_size=1, max_size=2, unique=True)


class Drawing(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.qas = Operator()
        self.empty = self.qas.areas[NETWORK].used()
        self.types, self.names, self.values = {}, {}, {}
        self.connections = {}  # number: (givers, takers)
        self.results = []

    def attempt(self, command, allowed):
        assert self.qas.send(command)[-1] == ("OK" if allowed else "FAILED"), command
        return allowed

    def owner_of(self, name):
        return next((number for number, taken in self.names.items() if taken.lower() == name.lower()), None)

    def ports_in(self, connections):
        return {
            (element, port)
            for sides in connections
            for port, side in zip(("out", "in"), sides, strict=True)
            for element in side
        }

    @initialize(order=st.permutations(NUMBERS), first=branches, second=branches)
    def begin(self, order, first, second):
        """Most commands can succeed only once there is something to work on."""
        for number in order[1:]:
            self.create(number, ("queue", "server")[number % 2], f"e{number}")
        self.connect(1, order[1], first, merges=False)
        self.connect(2, order[2], second, merges=True)
        self.ask(order[3])

    @rule(number=numbers, kind=types, name=names)
    def create(self, number, kind, name):
        if self.attempt(f"CREATE {number} {kind} {name}", number not in self.types and not self.owner_of(name)):
            self.types[number], self.names[number] = kind, name

    @rule(number=numbers, name=names)
    def rename(self, number, name):
        if self.attempt(f"RENAME {number} {name}", number in self.types and self.owner_of(name) in (None, number)):
            self.names[number] = name

    @rule(number=numbers, parameter=st.sampled_from(["size", "rate"]), value=st.none() | st.integers(1, 255))
    def assign(self, number, parameter, value):
        if self.attempt(
            f"ASSIGN {number} {parameter}={value or ''}", PARAMETERS.get(self.types.get(number)) == parameter
        ):
            self.values[number] = {parameter: value} if value else {}

    @rule(number=numbers)
    def destroy(self, number):
        connected = any(element == number for element, _ in self.ports_in(self.connections.values()))
        if self.attempt(f"DESTROY {number}", number in self.types and not connected):
            del self.types[number], self.names[number]
            self.values.pop(number, None)
            self.results = [element for element in self.results if element != number]

    @rule(number=connection_numbers, one=numbers, many=branches, merges=st.booleans())
    def connect(self, number, one, many, merges):
        self.join("CONNECT", number, one, many, merges)

    @rule(number=st.sampled_from([1, 2]), one=numbers, many=branches, merges=st.booleans())
    def alter(self, number, one, many, merges):
        self.join("ALTER", number, one, many, merges)

    def join(self, verb, number, one, many, merges):
        givers, takers = (many, [one]) if merges else ([one], many)
        taken = self.ports_in(sides for other, sides in self.connections.items() if other != number)
        allowed = (
            (number in self.connections) == (verb == "ALTER")
            and all(
                port in PORTS.get(self.types.get(element), ()) for element, port in self.ports_in([(givers, takers)])
            )
            and not any((giver, "out") in taken for giver in givers)
        )
        arrow = " -> ".join(", ".join(map(str, side)) for side in (givers, takers))
        if self.attempt(f"{verb} {number} {'merge' if merges else 'overflow'} {arrow}", allowed):
            self.connections[number] = givers, takers

    @rule(number=connection_numbers)
    def disconnect(self, number):
        if self.attempt(f"DISCONNECT {number}", number in self.connections):
            del self.connections[number]

    @rule(number=numbers, port=st.sampled_from(["in", "out"]))
    def disconnect_port(self, number, port):
        if self.attempt(f"DISCONNECT {number}.{port}", port in PORTS.get(self.types.get(number), ())):
            kept = self.connections.items()
            self.connections = {each: sides for each, sides in kept if (number, port) not in self.ports_in([sides])}

    @rule(number=numbers)
    def ask(self, number):
        if self.attempt(f"RESULT expectation {number}", number in self.types):
            self.results.append(number)

    @rule(number=numbers)
    def withdraw(self, number):
        if self.attempt(f"UNRESULT expectation {number}", number in self.results):
            self.results = [element for element in self.results if element != number]

    @invariant()
    def core_holds_the_model(self):
        loaded = load_description(self.qas.areas)
        assert [
            (each.number, each.type_name, each.name, {name: given.value for name, given in each.settings.items()})
            for each in loaded.elements
        ] == [(each, self.types[each], self.names[each], self.values.get(each, {})) for each in sorted(self.types)]
        assert [
            (each.number, ([end.element for end in each.givers], [end.element for end in each.takers]))
            for each in loaded.connections
        ] == sorted(self.connections.items())
        assert [each.element for each in loaded.results] == self.results

    @invariant()
    def r_holds_the_unconnected_ports(self):
        ring = Network(self.qas.areas).unconnected
        found = [(ElementBlock(port.memory, port.element).number, tail_text(port)) for port in ring]
        every = {(number, port) for number, kind in self.types.items() for port in PORTS[kind]}
        assert sorted(found) == sorted(every - self.ports_in(self.connections.values()))

    @invariant()
    def the_symbol_table_finds_each_element(self):
        network = Network(self.qas.areas)
        assert [number for number in NUMBERS if network.elements.find(number)] == sorted(self.types)
        found = [network.element_names.find(name) for name in NAMES]
        assert [block and block.number for block in found] == list(map(self.owner_of, NAMES))

    def teardown(self):
        assert not self.qas.faults()
        self.qas.do(*(f"DISCONNECT {number}" for number in self.connections))
        self.qas.do(*(f"DESTROY {number}" for number in self.types))
        assert self.qas.areas[NETWORK].used() == self.empty


TestDrawing = Drawing.TestCase
TestDrawing.settings = settings(max_examples=16, stateful_step_count=40)
