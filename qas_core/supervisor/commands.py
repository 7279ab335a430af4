"""Every command of the line: its routine, and what HELP says of it."""

from collections.abc import Callable
from typing import NamedTuple

from qas_core.errors import Refusal
from qas_core.names import quote, suggestion
from qas_core.supervisor import editing, filing, listing, params, solving
from qas_core.supervisor.request import Replies, Request, Work


class Command(NamedTuple):
    routine: Callable[[Request], Replies | Work]
    example: str
    summary: str
    details: tuple[str, ...] = ()
    long: bool = False  # CANCEL stops it


def find_command(verb: str) -> Command:
    if verb not in COMMANDS:
        raise Refusal(f"{quote(verb)} is not a command.{suggestion(verb, COMMANDS, 'HELP lists them.')}")
    return COMMANDS[verb]


def _help(request: Request) -> Replies:
    if request.text:
        command = find_command(request.text.upper())
        lines = [command.example, f"  {command.summary}.", *(f"  {line}" for line in command.details)]
    else:
        width = max(len(command.example) for command in COMMANDS.values())
        lines = [f"{command.example:{width}}  {command.summary}" for command in COMMANDS.values()]
        lines.append("To begin, try OPEN single-server and then RESULTS.")
    return [f"TEXT {line}" for line in lines]


def _cancel(request: Request) -> Replies:
    """It did its work as it arrived."""
    request.expect_nothing()
    return []


COMMANDS = {
    "CREATE": Command(
        editing.create,
        "CREATE 3 queue line size=5",
        "Create an element",
        (
            "Give a new number, a type, a name, and any parameters.",
            "at=400,512 places it on the console's paper. TYPES lists the types.",
            "Later commands may call the element by its number or its name.",
        ),
    ),
    "ASSIGN": Command(
        editing.assign,
        "ASSIGN 3 size=8 tasks=",
        "Assign parameter values",
        ("A value is a number, or arithmetic on params such as 2*mu.", "An empty value returns one to its default."),
    ),
    "RENAME": Command(editing.rename, "RENAME 3 lobby", "Change an element's name", ("The answers stand.",)),
    "MOVE": Command(editing.move, "MOVE 3 400,512", "Change an element's place", ("The answers stand.",)),
    "DESTROY": Command(
        editing.destroy,
        "DESTROY 3",
        "Destroy an element",
        ("DISCONNECT its ports first. The results that refer to it go too.",),
    ),
    "CONNECT": Command(
        editing.connect,
        "CONNECT 2 connect 3 -> 4",
        "Make a connection",
        (
            "Give a new number, then a statement with one arrow:",
            "  connect 3 -> 4         overflow 2 -> 3, 5     merge 3, 6 -> 4",
            "  random 4 -> 5 p, 6 1-p fork 4 -> 5, 6         join 5, 6 -> 7",
            "  sync 3 2, 6 -> 7       connect 3 -> 4 while 4 + 5 < 2",
            "3.out names a port outright. Lower numbers move their tasks first.",
        ),
    ),
    "ALTER": Command(
        editing.alter,
        "ALTER 2 overflow 3 -> 4, 5",
        "Change a connection",
        ("It may get other branches, odds, kind or test, and keeps its number.",),
    ),
    "DISCONNECT": Command(
        editing.disconnect,
        "DISCONNECT 2",
        "Destroy a connection",
        ("DISCONNECT 3.out destroys the connections at a port.",),
    ),
    "TITLE": Command(editing.title, "TITLE A small shop", "Set the caption", ("TITLE alone removes it.",)),
    "PARAM": Command(
        params.param,
        "PARAM mu = 0.8",
        "Set a named number",
        ("Every value that uses it follows. New rates and odds need no new compilation.",),
    ),
    "UNPARAM": Command(params.unparam, "UNPARAM mu", "Remove a named number", ("No value may still use it.",)),
    "RESULT": Command(
        editing.result,
        "RESULT expectation 3",
        "Ask for a result",
        (
            "Of an element: distribution, expectation, rate, wait, loss.",
            "Of some of its states: RESULT probability 3 1..2",
            "Of a port: RESULT flow 3.out, RESULT endocondition 3.in",
        ),
    ),
    "UNRESULT": Command(
        editing.unresult,
        "UNRESULT expectation 3",
        "Withdraw a result",
        ("UNRESULT 3 withdraws all of an element's, and UNRESULT alone every one.",),
    ),
    "DEFINE": Command(
        editing.define,
        "DEFINE type door",
        "Send one statement of a new type",
        (
            "The type exists once its end is accepted. For example:",
            "  DEFINE type door",
            "  DEFINE queue hall size=2",
            "  DEFINE port in = hall.in",
            "  DEFINE port out = hall.out",
            "  DEFINE end",
            "After a mistake, start again from DEFINE type.",
        ),
    ),
    "UNDEFINE": Command(
        editing.undefine,
        "UNDEFINE door",
        "Remove a type",
        (
            "Nothing may still use it.",
            "A definition of that name that has no end yet is dropped instead.",
        ),
    ),
    "CLEAR": Command(editing.clear, "CLEAR", "Start a new, empty network"),
    "COMPILE": Command(solving.compile_network, "COMPILE", "Build the states and the matrix", long=True),
    "SOLVE": Command(
        solving.solve,
        "SOLVE METHOD=1969",
        "Calculate the state probabilities",
        (
            "It compiles first if need be. RESULTS then sends the answers.",
            "METHOD is auto, 1969 (TR-14's iteration) or 360 (that, in machine code).",
            "TOLERANCE=1e-6 and ITERATIONS=500 say when to stop.",
            "AT=5 solves for time 5 instead of the long run.",
        ),
        long=True,
    ),
    "PREPARE": Command(solving.prepare_results, "PREPARE", "Prepare the results matrix", long=True),
    "RESULTS": Command(
        solving.results,
        "RESULTS DIGITS=8",
        "Send the answers",
        ("It solves first if need be.", "ALL adds the results that each type reports unasked."),
        long=True,
    ),
    "RUN": Command(
        solving.run,
        "RUN 20 SEED=1",
        "Simulate some autoevents",
        ("FROM=token carries on from the AT record that ended an earlier RUN.",),
        long=True,
    ),
    "CANCEL": Command(
        _cancel, "CANCEL", "Stop the long work under way", ("It acts at once. Edits that are waiting are kept.",)
    ),
    "FILES": Command(filing.list_files, "FILES", "List the files and the examples"),
    "OPEN": Command(
        filing.open_file, "OPEN single-server", "Restore a network", ("It replaces the present one, and is listed.",)
    ),
    "SAVE": Command(
        filing.save_file,
        "SAVE shop",
        "Save the network as shop.qas",
        ("An opened file keeps its comments and order.", "Any other file of that name is kept, as shop-old.qas."),
    ),
    "LIST": Command(listing.list_network, "LIST", "Show the commands that would build it"),
    "TYPES": Command(listing.list_types, "TYPES", "Describe every type"),
    "HELP": Command(_help, "HELP CONNECT", "Explain a command"),
}
