"""A QAS to type at, and some networks to type."""

from emulator import ebcdic
from emulator.image import encode_image
from qas_core.areas import NETWORK
from qas_core.audit.faults import find_faults
from qas_core.supervisor import Supervisor
from qas_core.supervisor.loop import OWN_FAULT
from qas_core.supervisor.replies import ENDINGS

SINGLE_SERVER = (
    "PARAM lambda = 0.8",
    "CREATE 1 source world",
    "CREATE 2 server arrive rate=lambda",
    "CREATE 3 queue line size=5",
    "CREATE 4 server cpu rate=1",
    "CREATE 5 exit lost",
    "CREATE 6 exit done",
    "CONNECT 1 connect 1 -> 2",
    "CONNECT 2 overflow 2 -> 3, 5",
    "CONNECT 3 connect 3 -> 4",
    "CONNECT 4 connect 4 -> 6",
    "RESULT expectation 3",
)
# It has every kind of record of the network area but a file's. The test lets three tasks in, and then a third of the
# arrivals go to one server: M/M/1/3 with λ = 2/3 and μ = 1.
EVERY_RECORD = (
    "TITLE Every kind of record",
    "PARAM p = 1/3",
    "DEFINE type desk",
    "DEFINE param speed",
    "DEFINE queue hall size=4",
    "DEFINE server clerk rate=speed",
    "DEFINE connect hall -> clerk",
    "DEFINE port in = hall.in",
    "DEFINE port out = clerk.out",
    "DEFINE end",
    "CREATE 1 arrival door rate=2 at=100,200",
    "CREATE 2 desk приём speed=1",
    "CREATE 7 exit done",
    "CREATE 9 exit elsewhere",
    "CONNECT 5 connect 2 -> 7",
    "CONNECT 8 random 1 -> 2 p, 9 1-p while 2 < 3",
    "RESULT expectation 2",
    "RESULT flow 7.in",
    "RESULT probability 2 0..0",
    "DEFINE type unfinished",
)


def occupancy(load, room):
    """M/M/1/K: the chance of each number of tasks inside."""
    weights = [load**tasks for tasks in range(room + 1)]
    return [weight / sum(weights) for weight in weights]


def mean_waiting(load, size=5):
    return sum(max(0, tasks - 1) * chance for tasks, chance in enumerate(occupancy(load, size + 1)))


def every_record_answers():
    chances = occupancy(2 / 3, 3)
    return [sum(tasks * chance for tasks, chance in enumerate(chances)), 1 - chances[0], chances[0]]


class Operator:
    def __init__(self, *commands, memory=None, files=None):
        self.supervisor = Supervisor(memory, files, timer=lambda: 0.0)
        self.areas, self.memory = self.supervisor.areas, self.supervisor.memory
        self.steps = []  # the name of each step of long work so far
        if commands:
            self.do(*commands)

    def submit(self, *commands):
        for command in commands:
            self.supervisor.submit(command if isinstance(command, bytes) else ebcdic.encode(command))

    def step(self):
        replies = [ebcdic.decode(reply) for reply in self.supervisor.step()]
        if self.supervisor.progress and self.supervisor.progress.step:
            self.steps.append(self.supervisor.progress.step)
        return replies

    def send(self, *commands):
        """Every reply, until the queue is empty."""
        self.submit(*commands)
        replies = []
        while self.supervisor.busy:
            replies += self.step()
        assert not any(OWN_FAULT in reply or "core is damaged" in reply for reply in replies), (commands, replies)
        return replies

    def do(self, *commands):
        """The replies to commands that must all succeed."""
        replies = self.send(*commands)
        assert set(endings(replies)) <= {"OK"}, replies
        return [reply for reply in replies if reply != "OK"]

    def refuse(self, command):
        """The errors of a command that must fail and change nothing."""
        before = self.do("LIST"), self.areas[NETWORK].used()
        *errors, ending = self.send(command)
        assert ending == "FAILED" and errors
        assert (self.do("LIST"), self.areas[NETWORK].used()) == before
        assert not self.faults()
        return "\n".join(errors)

    def answers(self):
        return answers_in(self.do("RESULTS DIGITS=17"))

    def names(self):
        return {area.name for area in self.areas}

    def faults(self):
        return find_faults(self.areas)

    def image(self):
        return encode_image(self.memory)


def endings(replies):
    return [reply for reply in replies if reply in ENDINGS]


def answers_in(replies):
    """The first figure of each."""
    figures = [reply.partition(" = ")[2].split()[0] for reply in replies if reply.startswith("ANSWER")]
    return [None if figure == "NONE" else float(figure) for figure in figures]
