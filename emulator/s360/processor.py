"""The instruction cycle. The supervisor is the host's: an interruption stores the old PSW and returns to the caller."""

from enum import Enum
from typing import NamedTuple

from emulator.memory import ADDRESS_MASK, Memory
from emulator.s360.execution import Action, prepare
from emulator.s360.fields import decode
from emulator.s360.interruptions import Code, ProgramInterruption, SupervisorCall
from emulator.s360.state import State

# Where the model 67 leaves the interruption code and the old PSW, in real core.
SVC_CODE, SVC_OLD_PSW = 0x10, 0x20
PROGRAM_CODE, PROGRAM_OLD_PSW = 0x12, 0x28
# These leave the PSW at the instruction, so that it can run again once its page is there.
_NULLIFYING = (Code.SEGMENT_TRANSLATION, Code.PAGE_TRANSLATION)


class Reason(Enum):
    LIMIT = "instruction limit"
    ADDRESS_STOP = "address stop"
    SUPERVISOR_CALL = "supervisor call"
    PROGRAM_INTERRUPTION = "program interruption"


class Stop(NamedTuple):
    reason: Reason
    at: int  # the instruction that interrupted; otherwise the next one
    code: int = 0  # the SVC's number, or the program interruption's Code
    failing_address: int | None = None  # for a missing segment or page, the first address of the page

    def describe(self) -> str:
        if self.reason is not Reason.PROGRAM_INTERRUPTION:
            return f"SVC {self.code}" if self.reason is Reason.SUPERVISOR_CALL else self.reason.value
        return Code(self.code).describe() + ("" if self.failing_address is None else f" ({self.failing_address:06X})")


class Processor(State):
    def __init__(self, memory: Memory, *, translating: bool = True, problem_state: bool = True) -> None:
        super().__init__(memory, translating=translating, problem_state=problem_state)
        self._decoded: dict[int, tuple[Action, int, int]] = {}  # by address: action, next address, time
        self.storage.on_store_into_code = self._forget_code

    def run(self, limit: int, stop_at: int | None = None) -> Stop:
        """Execute until an interruption, `limit` instructions, or the PSW's arrival at `stop_at`.

        The host may change core between runs. If it moves a page, it must call `purge`.
        """
        if any(self.storage.doubleword(number) != held for number, held in self.storage.code_doublewords.items()):
            self._forget_code()
        decoded, stop = self._decoded, -1 if stop_at is None else stop_at
        address = at = following = self.address
        count = elapsed = 0
        try:
            for count in range(1, limit + 1):  # noqa: B007 (read below, however the loop ends)
                at = following = address
                try:
                    action, following, time = decoded[at]
                except KeyError:
                    action, following, time = decoded[at] = self._decode(at)
                elapsed += time
                target = action()
                address = following if target is None else target
                if address == stop:
                    return Stop(Reason.ADDRESS_STOP, address)
            return Stop(Reason.LIMIT, address)
        except SupervisorCall as call:
            address, ending = following, Stop(Reason.SUPERVISOR_CALL, at, call.number)
        except ProgramInterruption as interruption:
            address = at if interruption.code in _NULLIFYING else following
            ending = Stop(Reason.PROGRAM_INTERRUPTION, at, interruption.code, interruption.address)
        finally:
            self.address, self.length_code = address, (following - at & ADDRESS_MASK) // 2
            self.instructions += count
            self.time += elapsed
        self._store_old_psw(ending)
        return ending

    def purge(self) -> None:
        """Forget every translation, as loading control register 0 does."""
        self.storage.associative.clear()
        self._forget_code()

    def _decode(self, address: int) -> tuple[Action, int, int]:
        halfwords = self.storage.instruction_halfwords(address)
        self.storage.code_doublewords.update({real >> 3: self.storage.doubleword(real >> 3) for real in halfwords})
        instruction = decode(b"".join(self.storage.core[real : real + 2] for real in halfwords))
        length = 2 * len(halfwords)
        following = address + length & ADDRESS_MASK
        return prepare(self, instruction, following, length), following, self.time_of(instruction) if instruction else 0

    def _forget_code(self) -> None:
        self._decoded.clear()
        self.storage.code_doublewords.clear()

    def _store_old_psw(self, stop: Stop) -> None:
        by_call = stop.reason is Reason.SUPERVISOR_CALL
        code_at, psw_at = (SVC_CODE, SVC_OLD_PSW) if by_call else (PROGRAM_CODE, PROGRAM_OLD_PSW)
        self.storage.core[code_at : code_at + 2] = stop.code.to_bytes(2)
        self.storage.core[psw_at : psw_at + 8] = self.psw.to_bytes(8)
