"""Records as a stream of bytes, which may be cut anywhere.

A record travels as pieces, each after a byte that counts it. A piece of 255 bytes says that another follows.
"""

MAX_RECORD = 1 << 20
_FULL_PIECE = 255


class RecordTooLongError(ValueError):
    def __init__(self, limit: int) -> None:
        super().__init__(f"a record may have at most {limit:,} bytes")


def pack(record: bytes) -> bytes:
    pieces = (record[start : start + _FULL_PIECE] for start in range(0, len(record) + 1, _FULL_PIECE))
    return b"".join(bytes([len(piece)]) + piece for piece in pieces)


class Unpacker:
    """Puts records together again as their bytes arrive."""

    def __init__(self, limit: int = MAX_RECORD) -> None:
        self._limit = limit
        self._unread = bytearray()
        self._record = bytearray()

    def feed(self, data: bytes) -> list[bytes]:
        """The records that these bytes complete."""
        self._unread += data
        records = []
        while self._unread and len(self._unread) > (count := self._unread[0]):
            self._record += self._unread[1 : 1 + count]
            del self._unread[: 1 + count]
            if len(self._record) > self._limit:
                raise RecordTooLongError(self._limit)
            if count < _FULL_PIECE:
                records.append(bytes(self._record))
                self._record.clear()
        return records
