import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from emulator import ebcdic, hexfloat
from emulator.clock import Clock
from emulator.memory import PAGE, PAGE_TABLES, SEGMENT, CoreError, Memory


@pytest.mark.parametrize(
    ("value", "bits"),
    [(1.0, 0x4110000000000000), (0.5, 0x4080000000000000), (-118.625, 0xC276A00000000000), (0.0, 0), (1e-100, 0)],
)
def test_hexadecimal_floats_have_the_360s_bits(value, bits):
    assert hexfloat.encode(value) == bits
    assert hexfloat.encode_array(np.array([value])).tolist() == [bits]


@given(st.floats(hexfloat.SMALLEST, hexfloat.LARGEST), st.sampled_from([1, -1]))
def test_every_double_in_range_survives_a_long_float(size, sign):
    assert hexfloat.decode(hexfloat.encode(sign * size)) == sign * size
    assert hexfloat.decode_array(hexfloat.encode_array(np.array([sign * size]))).tolist() == [sign * size]


@pytest.mark.parametrize("value", [1e76, float("inf"), float("nan")])
def test_a_float_too_large_overflows(value):
    with pytest.raises(OverflowError):
        hexfloat.encode(value)


def test_ebcdic_letters_and_digits():
    assert ebcdic.encode("QAS 67") == bytes.fromhex("D8C1E240F6F7")


@given(st.text())
def test_any_text_survives_ebcdic(text):
    assert ebcdic.decode(ebcdic.encode(text + r"\41;")) == text + r"\41;"


def test_the_tables_in_core_lead_to_the_bytes_written():
    memory = Memory()
    memory.resize_segment(9, 3)
    memory.set_word(0x902010, 0x01020304)
    steps = memory.translate(0x902010)
    assert (steps.segment, steps.page, steps.byte) == (9, 2, 0x10)
    assert steps.real != 0x902010
    assert bytes(memory.core[steps.real : steps.real + 4]) == b"\1\2\3\4"
    assert memory.copy().unsigned(0x902012, 2) == 0x0304


@pytest.mark.parametrize("address", [0x903000, 0xA00000])
def test_an_address_outside_the_pages_in_use_is_refused(address):
    memory = Memory()
    memory.resize_segment(9, 3)
    for access in (memory.word, memory.translate, lambda at: memory.gather(np.array([at]), 4)):
        with pytest.raises(CoreError):
            access(address)


def test_a_block_may_cross_into_a_segment_that_lies_elsewhere_in_core():
    memory = Memory()
    memory.resize_segment(6, 1)
    memory.resize_segment(5, SEGMENT // PAGE)
    memory.write(0x5FFFFE, b"abcd")
    assert memory.read(0x5FFFFE, 4) == b"abcd"
    assert memory.read(0x600000, 2) == b"cd"


def test_a_damaged_page_table_is_noticed_on_loading():
    memory = Memory()
    memory.core[PAGE_TABLES + 2] = 0x77
    with pytest.raises(CoreError, match="page table"):
        memory.copy()


def test_the_clock_runs_actions_in_order_of_time():
    clock, seen = Clock(), []
    for delay in (30, 10, 20, 99):
        clock.after(delay, lambda: seen.append(clock.now))
    clock.advance(50)
    assert (seen, clock.now) == ([10, 20, 30], 50)
