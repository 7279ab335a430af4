import random
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from emulator import ebcdic
from emulator.clock import MILLISECOND, SECOND, Clock
from emulator.dataphone import MAX_RECORD, NOISE_LEVELS, Dataphone
from emulator.dataphone.blocks import Block, crc16, frame, unframe
from emulator.dataphone.monitor import KEPT_ENTRIES
from emulator.dataphone.records import RecordTooLongError, Unpacker, pack
from emulator.dataphone.wire import garble


class Bench:
    def __init__(self, no_delay=False, seed=0):
        self.clock = Clock()
        self.phone = Dataphone(self.clock, no_delay, seed)
        self.at_host, self.at_console = [], []
        self.phone.host_end.on_record = self.at_host.append
        self.phone.console_end.on_record = self.at_console.append

    def settle(self):
        while not self.phone.idle:
            assert self.clock.now < 7200 * SECOND
            self.clock.advance(100 * MILLISECOND)


def test_crc16_has_its_published_check_value():
    assert crc16(b"123456789") == 0xBB3D


def test_a_block_is_framed_with_its_dle_doubled():
    signal = frame(Block(1, 0, b"a\x10b"))
    assert signal[:-3] == b"\x16\x16\x10\x02\x41a\x10\x10b\x10\x03"
    assert crc16(b"\x41a\x10b" + signal[-3:-1]) == 0
    assert unframe(signal) == Block(1, 0, b"a\x10b")


def test_every_flip_of_one_or_two_bits_is_caught():
    signal = frame(Block(0, 1, b"\x10\x03OK"))
    bits = int.from_bytes(signal, "little")
    for first in range(8 * len(signal)):
        for second in range(first + 1):
            assert unframe((bits ^ (1 << first | 1 << second)).to_bytes(len(signal), "little")) is None


@given(st.lists(st.sampled_from([0, 1, 254, 255, 256, 510, 700]), max_size=5), st.integers(1, 300))
def test_records_survive_being_cut_anywhere(lengths, cut):
    records = [random.Random(length).randbytes(length) for length in lengths]
    stream, unpacker = b"".join(map(pack, records)), Unpacker()
    assert [r for start in range(0, len(stream), cut) for r in unpacker.feed(stream[start : start + cut])] == records


def test_noise_flips_bits_at_the_stated_rate_and_drops_some():
    damaged = int.from_bytes(garble(bytes(50_000), 0.001, random.Random(1)), "little")
    ones_shifted_in = len(bin(damaged)) - len(bin(damaged)[2:].lstrip("1")) - 2
    assert 340 < damaged.bit_count() < 460
    assert 70 < ones_shifted_in < 130


def test_a_record_takes_the_turn_round_and_four_milliseconds_a_byte():
    bench = Bench()
    bench.phone.console_end.send(b"x" * 39)
    framing = 11
    bench.clock.advance((150 + 4 * (39 + framing)) * MILLISECOND - 1)
    assert bench.at_host == []
    bench.clock.advance(1)
    assert bench.at_host == [b"x" * 39]


def test_waiting_records_share_blocks():
    bench = Bench()
    for _ in range(100):
        bench.phone.console_end.send(b"x" * 24)
    bench.settle()
    assert 2500 / 250 < bench.clock.now / SECOND < 1.3 * 2500 / 250


def test_only_one_end_sends_at_a_time():
    bench = Bench()
    bench.phone.console_end.send(b"x" * 2500)
    bench.phone.host_end.send(b"y" * 2500)
    bench.settle()
    assert bench.clock.now > 5000 / 250 * SECOND


def test_no_delay_takes_no_time():
    bench = Bench(no_delay=True)
    bench.phone.host_end.on_record = bench.phone.host_end.send
    bench.phone.console_end.send(b"x" * 5000)
    bench.clock.advance(0)
    assert bench.at_console == [b"x" * 5000]
    assert bench.phone.idle


@pytest.mark.parametrize("no_delay", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_noise_and_hang_ups_lose_and_double_nothing(seed, no_delay):
    bench, chance = Bench(no_delay, seed), random.Random(seed)
    bench.phone.noise = NOISE_LEVELS[1 + seed % 3]
    sent = {bench.phone.console_end: [], bench.phone.host_end: []}
    for _ in range(60):
        end = chance.choice(list(sent))
        sent[end].append(chance.randbytes(chance.choice([0, 2, 20, 20, 300])))
        end.send(sent[end][-1])
        bench.clock.advance(chance.randrange(SECOND))
        if chance.random() < 0.3:
            bench.phone.hang_up() if bench.phone.connected else bench.phone.dial()
    bench.phone.dial()
    bench.settle()
    assert [bench.at_host, bench.at_console] == list(sent.values())
    assert bench.phone.monitor.troubles > 0


def test_the_same_seed_gives_the_same_call():
    def call(seed):
        bench = Bench(seed=seed)
        bench.phone.noise = 0.002
        bench.phone.console_end.send(bytes(600))
        bench.settle()
        return list(bench.phone.monitor.entries)

    assert call(1) == call(1) != call(2)


def test_a_restart_drops_what_was_meant_for_the_old_host():
    bench = Bench()
    bench.phone.console_end.on_restart = lambda: bench.phone.console_end.send(b"again")
    bench.phone.console_end.send(bytes(2000))
    bench.clock.advance(3 * SECOND)
    bench.phone.restart()
    bench.settle()
    assert bench.at_host == [b"again"]


def test_no_lamp_flashes_three_times_a_second():
    bench = Bench(no_delay=True)
    bench.phone.noise = 0.002
    chance, seen = random.Random(0), []
    for _ in range(6000):
        if chance.random() < 0.03:
            bench.phone.console_end.send(b"hello")
        bench.clock.advance(10 * MILLISECOND)
        seen.append(bench.phone.lamps)
    for lamp in ("send", "receive", "error"):
        lit = [tick for tick, (a, b) in enumerate(pairwise(seen)) if getattr(b, lamp) > getattr(a, lamp)]
        assert len(lit) > 3
        assert min(later - earlier for earlier, later in pairwise(lit)) > 100 / 3


def test_limits_are_refused():
    phone = Bench().phone
    with pytest.raises(RecordTooLongError):
        phone.console_end.send(bytes(MAX_RECORD + 1))
    with pytest.raises(ValueError, match="noise"):
        phone.noise = 0.5


def test_the_monitor_gives_bytes_and_words_and_is_bounded():
    bench = Bench(no_delay=True)
    for text in ("CREATE 3 queue line size=5", "create 4 exit done", "CONNECT 1 random 3.out -> 4 0.5, 9 0.5", "OK"):
        bench.phone.console_end.send(ebcdic.encode(text))
    bench.phone.host_end.send(ebcdic.encode("ANSWER expectation 3 = 1.3955"))
    bench.settle()
    entries = bench.phone.monitor.entries
    assert [(entry.direction, entry.words) for entry in entries] == [
        (">", "Add a queue called line"),
        (">", "Add an exit called done"),
        (">", "Join line to done, element 9"),
        (">", "Done"),
        ("<", "The expectation of line is 1.3955"),
    ]
    assert entries[3].hex == "D6 D2"
    for number in range(2 * KEPT_ENTRIES):
        bench.phone.console_end.send(random.Random(number).randbytes(30))
    bench.settle()
    assert len(entries) == KEPT_ENTRIES
    assert all(entry.text.isprintable() for entry in entries)
