import time

from emulator import ebcdic


def ask(host, *commands):
    for command in commands:
        host.submit(ebcdic.encode(command))
    replies = []

    def collect():
        host.wait(0.05)
        replies.extend(ebcdic.decode(reply) for reply in host.run(100_000))
        return not host.busy

    eventually(collect)
    return replies


def eventually(condition):
    deadline = time.monotonic() + 60
    while not (outcome := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.002)
    return outcome
