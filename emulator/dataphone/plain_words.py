"""What each record means, for a visitor who reads the monitor. docs/records.md defines the records."""

import re
from functools import lru_cache

_MOST_NAMES = 2000

# The first pattern that matches wins. A group called `element` holds numbers, which are shown as names.
_SENTENCES = (
    (r"CREATE \d+ (?P<type>[aeiou]\S*) (?P<name>\S+).*", "Add an {type} called {name}"),
    (r"CREATE \d+ (?P<type>\S+) (?P<name>\S+).*", "Add a {type} called {name}"),
    (r"ASSIGN (?P<element>\d+) (?P<values>.*)", "Give {element} {values}"),
    (r"RENAME (?P<element>\d+) (?P<name>\S+)", "Rename {element} as {name}"),
    (r"MOVE (?P<element>\d+).*", "Move {element} on the paper"),
    (r"DESTROY (?P<element>\d+)", "Remove {element}"),
    (r"CONNECT \d+ \w+ (?P<element>[^>]*?) ?-> ?(?P<element2>.*?)(?: while .*)?", "Join {element} to {element2}"),
    (r"ALTER .*", "Change a connection"),
    (r"DISCONNECT .*", "Break a connection"),
    (r"TITLE (?P<text>.*)", "Call the network “{text}”"),
    (r"PARAM (?P<name>[^\s=]+) ?= ?(?P<value>.*)", "Let {name} be {value}"),
    (r"UNPARAM (?P<name>.*)", "Forget the number {name}"),
    (r"RESULT (?P<kind>\w+) (?P<element>\S+).*", "Ask for the {kind} of {element}"),
    (r"UNRESULT.*", "Withdraw a question"),
    (r"DEFINE .*", "Describe a new kind of element"),
    (r"UNDEFINE (?P<name>.*)", "Forget the kind of element called {name}"),
    (r"CLEAR", "Start on a clean sheet"),
    (r"COMPILE", "Turn the drawing into equations"),
    (r"SOLVE.*", "Solve the equations"),
    (r"PREPARE", "Get ready to work out the answers"),
    (r"RESULTS.*", "Work out the answers and send them"),
    (r"RUN (?P<count>\d+).*", "Play out {count} events by chance"),
    (r"CANCEL", "Stop working on that"),
    (r"FILES", "Which networks are on file?"),
    (r"OPEN (?P<name>.*)", "Fetch {name} from the files"),
    (r"SAVE (?P<name>.*)", "File this network as {name}"),
    (r"LIST", "Send the whole network"),
    (r"TYPES", "Which kinds of element are there?"),
    (r"HELP.*", "Explain the commands"),
    (r"LINE (?P<line>\d+)", "About line {line} of the file"),
    (r"OK", "Done"),
    (r"FAILED", "That could not be done"),
    (r"CANCELLED", "Stopped, as asked"),
    (r"ERROR \S+ (?P<text>.*)", "Cannot: {text}"),
    (r"WARNING \S+ (?P<text>.*)", "Take care: {text}"),
    (r"PROGRESS (?P<percent>\d+) ?(?P<text>.*)", "{percent}% done: {text}"),
    (r"SOLVED STATES=(?P<states>\d+).*", "Solved: the network has {states} states"),
    (r"STUCK (?P<element>.*)", "A task can be stuck for ever in {element}"),
    (r"ANSWER distribution (?P<element>\S+) .*", "The chance of each state of {element}"),
    (r"ANSWER \w+ (?P<element>\S+) .*?= (?P<value>[^\s;]+) ?; ?(?P<text>.*)", "{element}: {text} is {value}"),
    (r"ANSWER (?P<kind>\w+) (?P<element>\S+) .*?= (?P<value>\S+).*", "The {kind} of {element} is {value}"),
    (r"VALUE .*", "What a formula comes to"),
    (r"TYPE (?P<name>\S+).*", "One kind of element is the {name}"),
    (r"STROKE (?P<name>\S+).*", "One line of the symbol for {name}"),
    (r"FILE (?P<name>.*)", "On file: {name}"),
    (r"EXAMPLE (?P<name>.*)", "Built in: {name}"),
    (r"STEP \S+ - .*", "The network starts"),
    (r"STEP \S+ (?P<element>\d+) .*", "Something happens at {element}"),
    (r"AT .*", "A bookmark, to play on from here"),
    (r"TEXT ?(?P<text>.*)", "{text}"),
)
_PREFIX = re.compile(r"^(IS|LINE \d+) ", re.IGNORECASE)
_NAMING = re.compile(r"(?:CREATE (\d+) \S+|RENAME (\d+)) (\S+)", re.IGNORECASE)
_ELEMENT = re.compile(r"(\d+)(?:\.\w+)?[^,]*")


@lru_cache(maxsize=128)
def _sentences_for(verb: str) -> list[tuple[re.Pattern[str], str]]:
    return [
        (re.compile(pattern, re.IGNORECASE), sentence)
        for pattern, sentence in _SENTENCES
        if re.split("[^A-Z]", pattern)[0] == verb
    ]


class Interpreter:
    """Elements cross the line as numbers, so this listens for their names as it goes."""

    def __init__(self) -> None:
        self._names: dict[str, str] = {}

    def explain(self, record: str) -> str:
        text = " ".join(record.split())
        text = _PREFIX.sub("", text)
        words = self._sentence(text)
        if naming := _NAMING.match(text):
            if len(self._names) >= _MOST_NAMES:
                del self._names[next(iter(self._names))]
            self._names[naming[1] or naming[2]] = naming[3]
        return words

    def _sentence(self, text: str) -> str:
        for pattern, sentence in _sentences_for(text.partition(" ")[0].upper()):
            if found := pattern.fullmatch(text):
                parts = found.groupdict().items()
                return sentence.format_map(
                    {key: self._named(part) if key.startswith("element") else part for key, part in parts}
                )
        return "A record that the monitor does not know"

    def _named(self, numbers: str) -> str:
        return ", ".join(self._names.get(number, f"element {number}") for number in _ELEMENT.findall(numbers))
