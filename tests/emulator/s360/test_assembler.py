import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from emulator.fields import Address, Bits, Byte, Chars, Half, LongFloat, Pointer
from emulator.grades import reconstructed
from emulator.layout import LAYOUTS, Record, Tail
from emulator.s360.assembler import AssemblyFailed, assemble
from emulator.s360.assembler.dsects import library
from emulator.s360.disassembler import disassemble


def code_of(source, origin=0):
    return assemble(source, origin).code.hex().upper()


@pytest.mark.parametrize(
    ("operands", "expected"),
    [
        ("F'1,-2'", "00000001FFFFFFFE"),
        ("H'-32768'", "8000"),
        ("FL3'5'", "000005"),
        ("C'IT''S A'", "C9E37DE240C1"),
        ("CL4'AB',CL1'AB'", "C1C24040C1"),
        ("C'A,B'", "C16BC2"),
        ("3X'A'", "0A0A0A"),
        ("(1+1)XL2'12345'", "23452345"),
        ("B'101'", "05"),
        ("X'01',F'2'", "0100000000000002"),
        ("A(*,L'HERE),AL1(255),Y(-1)", "0000000000000004FF00FFFF"),
        ("P'-123',PL3'45',Z'-12'", "123D00045CF1D2"),
        ("E'1',E'-118.625',E'.1'", "41100000C276A0004019999A"),
        ("D'.1',D'0'", "401999999999999A0000000000000000"),
        ("E'.99999999',E'2.5E2'", "4110000042FA0000"),
    ],
)
def test_constants(operands, expected):
    assert code_of(f"HERE DC {operands}   a remark, with a ' in it") == expected


def test_using_picks_the_least_displacement_until_it_is_dropped():
    source = """
PROG     START 0
         USING PROG,12
         USING WORD,3
         L     1,WORD
         DROP  3
         L     1,WORD(5)
WORD     DS    F
"""
    assert code_of(source, 0x500000) == "58103000" + "5815C008" + "00000000"


def test_a_second_base_register_covers_the_next_4096_bytes():
    assert code_of(" USING *,10,11\n B FAR\n DS 4100X\nFAR DS 0H")[:8] == "47F0B008"


def test_lengths_come_from_the_first_operand_unless_given():
    source = " USING *,12\n MVC A,B\n MVC A+1(2),B\n PACK A,B\nA DS CL5\nB DS CL3"
    assert code_of(source)[:36] == "D204C012C017" + "D201C013C017" + "F242C012C017"


def test_literals_are_shared_and_pooled_by_size():
    source = " USING *,12\n CLC =C'ABC',=H'2'\n L 1,=F'1'\n A 1,=F'1'\n LD 0,=D'1'"
    instructions = "D502C026C024" + "5810C020" + "5A10C020" + "6800C018" + "000000000000"
    assert code_of(source) == instructions + "4110000000000000" + "00000001" + "0002" + "C1C2C3"


def test_ltorg_starts_a_new_pool_and_the_location_counter_is_that_of_the_instruction():
    source = " USING *,12\n L 1,=A(*)\n L 1,=A(*)\n LTORG\n L 1,=F'7'"
    assert code_of(source) == "5810C0085810C00C" + "0000000000000004" + "5810C018" + "00000000" + "00000007"


def test_a_dsect_makes_no_code_and_is_reached_through_its_own_register():
    source = "ITEM DSECT\nFLAG DS X\nNEXT DS A\nMAIN CSECT\n USING ITEM,7\n L 7,NEXT\n TM FLAG,B'10000000'"
    assert code_of(source, 0x1000) == "58707004" + "91807000"


def test_equ_org_cnop_and_end():
    program = assemble("A DC 2F'1'\nN EQU (*-A)/4*3-1\n ORG A+3\n DC AL1(N)\n ORG\n CNOP 4,8\ngo br 14\n END GO", 0x800)
    assert program.code.hex().upper() == "00000005" + "00000001" + "07000700" + "07FE"
    assert program.entry == 0x80C


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (" LOAD 1,2", "LOAD is not a System/360 instruction"),
        (" L 1,NOWHERE", "NOWHERE is not defined"),
        (" L 1,FIRST", "no base register reaches FIRST"),
        (" L 1,4096(2)", "from 0 to 4095, not 4096"),
        (" L 1, 4(2)", "none after a comma"),
        (" L 1,4(2", "parentheses"),
        (" L 1,FIRST(0,2)", "must be a number"),
        (" LR 1,16", "from 0 to 15, not 16"),
        (" LR 1", "LR R1,R2"),
        ("LR 1,2", "column 1"),
        (" LD 1,0", "0, 2, 4 and 6"),
        (" MR 3,4", "must be even"),
        (" MVC 0(257,1),0(2)", "from 0 to 256"),
        (" LM 1,2,0(3,4)", "no index"),
        ("FIRST DS F", "defined twice"),
        (" DC H'32768'", "does not fit in 2 bytes"),
        (" DC F'1.5'", "not a value of type F"),
        (" DC D'1E80'", "outside the range"),
        (" DC E'1E-80'", "outside the range"),
        (" DC C'AB", "not closed"),
        (" DC C'λ'", "EBCDIC has no character λ"),
        (" DC F", "needs a value"),
        (" DC A(FIRST+FIRST)", "neither a number nor one address"),
        (" DS 9999999XL999", "65,536 bytes at most"),
        ("X EQU LATER\nLATER EQU 1", "above this line"),
        (" COPY NOTHING", "no member NOTHING"),
        (" LA 1," + "(" * 99 + "1" + ")" * 99, "nest"),
    ],
)
def test_a_mistake_names_its_line(line, words):
    with pytest.raises(AssemblyFailed) as failure:
        assemble(f"FIRST DS F\n* a comment\n{line}")
    ((number, message),) = failure.value.mistakes
    assert number == 3
    assert words in message


def test_every_mistake_is_reported_in_order():
    with pytest.raises(AssemblyFailed) as failure:
        assemble(" L 1,MISSING\n LR 1,2\n WHAT\n END\n LR 1,2")
    assert [number for number, _ in failure.value.mistakes] == [1, 3, 5]


WORDS = [
    "",
    "A",
    "B",
    "*",
    "1",
    "=F'1'",
    "=A(*)",
    "L'A",
    "(",
    ")",
    ",",
    ",",
    "'",
    "+",
    "-",
    "/",
    "0F",
    "C'",
    "A(",
    "XL",
]
OPERATIONS = ["DC", "DS", "EQU", "ORG", "USING", "DROP", "DSECT", "CSECT", "LTORG", "CNOP", "END", "L", "MVC", "B", "="]
LINES = st.tuples(
    st.sampled_from(["", "", "A", "B"]), st.sampled_from(OPERATIONS), st.lists(st.sampled_from(WORDS)).map("".join)
).map(" ".join)


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.lists(LINES, min_size=1, max_size=4))
def test_muddled_source_is_assembled_or_refused_by_line(lines):
    try:
        listed = [line.number for line in assemble("\n".join(lines)).lines]
    except AssemblyFailed as failure:
        listed = [number for number, _ in failure.mistakes]
    assert set(listed) <= set(range(1, len(lines) + 1))


def test_listing():
    program = assemble("* one\nGO       USING *,15\n         L     1,=F'9'  nine", 0x500000)
    assert list(program.listing())[1:] == [
        "                            1 * one",
        "                            2 GO       USING *,15",
        "500000 5810 F008            3          L     1,=F'9'  nine",
        "                            3+         END",
        "500008 00000009             3+               =F'9'",
    ]
    assert program.line_at(0x500002).number == 3


def test_disassembly_spells_branches_and_leaves_other_bytes_as_constants():
    lines = disassemble(bytes.fromhex("07FE 4780C010 D20710002008 0000 2811 58"), 0x100)
    assert [(line.address, line.text) for line in lines] == [
        (0x100, "BR    14"),
        (0x102, "BE    16(,12)"),
        (0x106, "MVC   0(8,1),8(2)"),
        (0x10C, "DC    X'0000'"),
        (0x10E, "DC    X'2811'"),
        (0x110, "DC    X'58'"),
    ]


def test_a_dsect_follows_the_declared_layout():
    class Specimen(Record):
        """A record with a field of every awkward kind."""

        source = reconstructed("for this test")
        kind = Byte("a byte")
        target = Address("three bytes")
        high = Bits(3, "three bits")
        low = Bits(13, "thirteen bits")
        name = Chars(3, "three characters")
        odd = Half("off its boundary")
        filler = Byte("a byte")
        link = Pointer("a word")
        weight = LongFloat("a doubleword")
        tail = Tail("the items", Record)

    del LAYOUTS["Specimen"]
    source = " COPY SPECIMEN\n USING SPECIMEN,4\n MVC SPECIMEN_NAME,SPECIMEN_ODD\n L 1,SPECIMEN_LINK"
    program = assemble(source, library=library([Specimen]))
    assert program.code.hex().upper() == "D20240064009" + "5810400C"
    offsets = [program.symbols[f"SPECIMEN_{name}"] for name in ("TARGET", "HIGH", "LOW", "WEIGHT", "SIZE", "TAIL")]
    assert offsets == [1, 4, 4, 16, 24, 24]
