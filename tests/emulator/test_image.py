"""The file format of docs/images.md."""

import os
import struct
import zlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from emulator.atomic import write_atomically
from emulator.image import ImageError, decode_image, encode_image, load_image, save_image
from emulator.memory import Memory


def small_core():
    memory = Memory()
    memory.resize_segment(5, 2)
    memory.write(0x501FFC, b"last")
    return memory


IMAGE = encode_image(small_core())


def sealed(body):
    return body + struct.pack(">I", zlib.crc32(body))


def test_the_file_is_as_the_manual_says():
    assert IMAGE[:26].hex(" ", -8) == "89514153434f5245 0000000100000005 0000000100020100 0101"
    assert len(IMAGE) == 26 + 5 * 4096 + 4 and IMAGE[-8:-4] == b"last" and sealed(IMAGE[:-4]) == IMAGE


def test_a_saved_machine_comes_back_the_same(tmp_path):
    save_image(small_core(), tmp_path / "a.core")
    memory = load_image(tmp_path / "a.core")
    assert memory.read(0x501FFC, 4) == b"last" and encode_image(memory) == IMAGE


@given(st.integers(1, len(IMAGE) - 1))
def test_a_cut_image_is_refused(length):
    with pytest.raises(ImageError, match="cut short"):
        decode_image(IMAGE[:length])


@given(st.integers(0, 40) | st.integers(0, len(IMAGE) - 1), st.integers(0, 7))
def test_any_changed_bit_is_refused(place, bit):
    data = bytearray(IMAGE)
    data[place] ^= 1 << bit
    with pytest.raises(ImageError):
        decode_image(bytes(data))


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (b"", "not a core image"),
        (b"queue line size=5\n", "not a core image"),
        (IMAGE + b"\n", "altered"),
        (IMAGE[:5000] + b"x" + IMAGE[5001:], "altered"),
        (IMAGE[:11] + b"\2" + IMAGE[12:], "version 2.*newer release"),
        (IMAGE[:11] + b"\2" + bytes(9), "version 2.*newer release"),
        (sealed(IMAGE[:12] + bytes(4)), "damaged"),
        (sealed(IMAGE[:24] + b"\xff\xff" + IMAGE[26:-4]), "damaged"),
        (sealed(IMAGE[:24] + b"\x01\x00" + IMAGE[26:-4]), "damaged"),
        (sealed(IMAGE[:26] + bytes(4096) + IMAGE[4122:-4]), "damaged"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_what_each_refusal_says(data, said):
    with pytest.raises(ImageError, match=said):
        decode_image(data)


def test_a_folder_is_neither_read_nor_replaced(tmp_path):
    with pytest.raises(ImageError, match="cannot read"):
        load_image(tmp_path)
    with pytest.raises(ImageError, match="not a plain file"):
        save_image(small_core(), tmp_path)


def test_a_write_that_fails_leaves_the_old_file_and_no_other(tmp_path, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    (path := tmp_path / "a").write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", interrupt)
    with pytest.raises(KeyboardInterrupt):
        write_atomically(path, b"new")
    assert path.read_bytes() == b"old" and list(tmp_path.iterdir()) == [path]


def test_a_write_follows_a_link_and_keeps_permissions(tmp_path):
    (path := tmp_path / "a").write_bytes(b"old")
    path.chmod(0o640)
    (link := tmp_path / "b").symlink_to(path)
    write_atomically(link, b"new")
    assert link.is_symlink() and path.read_bytes() == b"new" and path.stat().st_mode & 0o777 == 0o640
