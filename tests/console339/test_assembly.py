"""The assembler and the disassembler."""

import random

import pytest

from console339.assembly.assembler import AssemblyError, assemble, listing
from console339.assembly.disassembler import describe, disassemble
from console339.assembly.loader import load
from emulator.clock import Clock
from tests.console339.rig import octal, tick

SQUARE = """# square.339
top,    SC1 INT 4
        POINT CSB CCB EDS
        XY 256 256 ESC
        PJMP square     / a comment
        JUMP top
square, VEC EDS
        DRAW 100 0
        DRAW 0 100
        DRAW -100 0
        DRAW 0 -100 ESC
        POP
"""
SQUARE_WORDS = octal("0414 1107 0400 4400 2010 1010 2000 1000 1121 4000 0144 4144 0000 4000 2144 6144 4000 3000")


def words_of(text):
    return [word for row in assemble(text).rows for word in row.words]


def mistakes(text):
    with pytest.raises(AssemblyError) as caught:
        assemble(text)
    return caught.value.mistakes


@pytest.mark.parametrize(
    ("text", "words"),
    {
        **{"SC1": "0400", "SC2": "0500", "SC4": "0600", "SC8": "0700", "LPON": "0060", "LPOF": "0040", "INT 5": "0015"},
        **{"POINT": "1100", "INCR": "1110", "VEC": "1120", "VECON": "1130", "SVEC": "1140", "CHAR": "1150"},
        **{"GRAPH": "1160", "EDS": "1001", "CCB": "1002", "CSB": "1004", "STOP": "1400", "CLEARHIT": "1200"},
        **{"JUMP 54321": "2005 4321", "PJMP 17 SC2 LPON": "2570 0017", "POP": "3000", "NOP": "0000"},
        **{"POP KEEPMODE KEEPSCALE KEEPINT EDS": "3017", "SKIPOFF 0 5": "4041", "SKIPON 7 CLEAR INVERT": "5720"},
        **{"COMPARE 1 52": "6152", "SKIP SKIPOUT": "6260", "SKIPHIT0": "6210", "SKIPHIT1": "6204"},
        **{"CLEARSEEN": "6202", "SKIPUNSEEN": "6201", "SCUP INTDN": "6354", "SCDN INTUP": "6370"},
        **{"BKON": "6302", "BKOF": "6301", "XY - 8 LIT": "4010 2000", "MOVE -1 2 ESC": "0002 6001"},
        **{"SDRAW -15 1": "4137", "SMOVE 1 -2 ESC": "2241", "STEPS NE 3 S 0 DARK": "7106", "PLOTX 9 ESC": "6011"},
        **{"PLOTY 1023": "1777", "WORD 1 7777": "0001 7777", "SHAPE 2401 SHORT": "2401"},
    }.items(),
)
def test_each_statement(text, words):
    assert words_of(text) == words_of(text.lower()) == octal(words)


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_a_whole_file(ending):
    assert assemble(SQUARE.replace("\n", ending)).core.read(0o1000, 18) == SQUARE_WORDS


def test_the_listing_has_addresses_and_words_beside_the_source():
    assert listing(assemble(SQUARE))[4] == "01004  2010 1010            PJMP square     / a comment"


def test_the_disassembler_follows_the_state_and_mode():
    texts = [statement.text for statement in disassemble(assemble(SQUARE).core, 0o1000, 0o1022)]
    assert texts[:5] == ["SC1 INT 4", "POINT CSB CCB EDS", "XY 256 256 ESC", "PJMP 1010", "JUMP 1000"]
    assert texts[5:] == ["VEC EDS", "DRAW 100 0", "DRAW 0 100", "DRAW -100 0", "DRAW 0 -100 ESC", "POP"]


@pytest.mark.parametrize("mode", [None, *range(7)])
def test_whatever_is_disassembled_assembles_to_the_same_words(mode):
    rng = random.Random(mode or 0)
    items = [
        (word, rng.getrandbits(12))[: 2 if mode in (0, 2, 3) or (mode is None and word >> 9 == 2) else 1]
        for word in rng.sample(range(0o10000), 600)
    ]
    assert words_of("\n".join(describe(item, mode) for item in items)) == [word for item in items for word in item]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("JMUP top", "Did you mean JUMP"),
        ("JUMP nowhere", "no line has the label NOWHERE"),
        ("JUMP", "needs a label"),
        ("JUMP 9", "octal"),
        ("top, NOP", "already in use"),
        ("DRAW 1024 0", "from 0 to 1023"),
        ("SDRAW 16 0", "from 0 to 15"),
        ("DRAW 1, 2", "comma"),
        ("XY 1", "write XY x y"),
        ("INT 8", "from 0 to 7"),
        ("SC1 SC2", "cannot share a word"),
        ("VEC INT 3", "cannot share a word"),
        ("KEEPINT", "must go with POP"),
        ("SKIPON 5 6", "one bank"),
        ("TEXT 16 hello", "in quotes"),
        ('TEXT 999 "hello"', "from 8 to 200"),
        ("TABLE 1234", "multiple of 1000"),
        ("*60000", "from 0 to 57777"),
    ],
)
def test_a_mistake_is_named_by_line(text, reason):
    [(line, message)] = mistakes(f"top, NOP\n{text}\nNOP")
    assert line == 2
    assert reason in message


def test_mistakes_of_placement():
    assert "overwrite those of line 1" in mistakes("NOP\n*1000\nNOP")[0].message
    assert "next 4K field" in mistakes("*7777\nJUMP 0")[0].message
    assert "30,000 lines" in mistakes("\n" * 30_000 + "NOP")[0].message
    assert "1,000 characters" in mistakes("SKIPON " + "1 " * 500)[0].message
    assert "no display words" in mistakes("/ nothing\n")[0].message


def test_all_mistakes_come_at_once_and_print_safely():
    found = mistakes("FOO\nNOP\n\x1b[2J")
    assert [line for line, _ in found] == [1, 3]
    assert all(message.isprintable() for _, message in found)


def test_a_file_of_nonsense_gets_a_short_answer_and_no_false_complaint():
    found = mistakes("JUMP end\n" + "X" * 900 + "\nFOO" * 5000 + "\nend, STOP")
    assert [line for line, _ in found] == list(range(2, 22))
    assert max(len(message) for _, message in found) < 100


@pytest.mark.parametrize("ending", ["", "STOP", "JUMP 1000"])
def test_a_loaded_file_is_drawn_again_however_it_ends(ending):
    console = load(assemble(f"INT 7\nPOINT EDS\nXY 3 4 LIT ESC\n{ending}"), Clock())
    assert [tick(console).frame.points() for _ in range(3)] == [{(3, 4)}] * 3


def test_start_names_the_first_instruction():
    console = load(assemble("START b\na, POINT EDS\nXY 1 1 LIT ESC\nb, POINT EDS\nXY 2 2 LIT ESC"), Clock())
    assert tick(console).frame.points() == {(2, 2)}
