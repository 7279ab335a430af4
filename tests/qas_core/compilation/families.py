"""Networks of any size, each of a kind that is hard for the algebra in its own way."""


def _text(*groups):
    return "\n".join(line for group in groups for line in ([group] if isinstance(group, str) else group)) + "\n"


def _stations(count, size, first_tasks=0, settings=""):
    for n in range(count):
        yield f"queue q{n} size={size} tasks={0 if n else first_tasks} {settings}"
        yield f"server s{n} rate={1 + n / 10}"
        yield f"connect q{n} -> s{n}"


_OPEN = ("arrival door rate=0.9", "exit done")
_RESULTS = ("result distribution q0", "result flow q0.out")


def line(stations, size):
    links = (f"connect s{n} -> q{n + 1}" for n in range(stations - 1))
    return _text(
        _OPEN, "connect door -> q0", _stations(stations, size), links, f"connect s{stations - 1} -> done", _RESULTS
    )


def ring(stations, tasks):
    links = (f"connect s{n} -> q{(n + 1) % stations}" for n in range(stations))
    return _text(_stations(stations, tasks, tasks), links, _RESULTS)


def mesh(stations, tasks):
    """Every station may send a task to every station."""
    branches = ", ".join(f"q{n} 1/{stations}" for n in range(stations))
    return _text(_stations(stations, tasks, tasks), (f"random s{n} -> {branches}" for n in range(stations)), _RESULTS)


def burst(branches, size, first_size=None):
    """One event can push many tasks through a random branch."""
    return _text(
        _OPEN,
        f"queue front size={first_size or size}",
        _stations(branches, size),
        "connect door -> front",
        "random front -> " + ", ".join(f"q{n} 1/{branches}" for n in range(branches)),
        (f"connect s{n} -> done" for n in range(branches)),
        _RESULTS,
    )


def conwip(stations, tasks):
    """A line that lets a task in only while it holds few."""
    inside = " + ".join(f"q{n} + s{n}" for n in range(stations))
    return line(stations, tasks).replace("connect door -> q0", f"connect door -> q0 while {inside} < {tasks}")


def fork_join(branches, size):
    queues, servers = (", ".join(f"{kind}{n}" for n in range(branches)) for kind in "qs")
    return _text(_OPEN, _stations(branches, size), f"fork door -> {queues}", f"join {servers} -> done", _RESULTS)


def tellers(servers, size):
    names = ", ".join(f"s{n}" for n in range(servers))
    return _text(
        _OPEN,
        f"queue q0 size={size}",
        (f"server s{n} rate={(1 + n) / servers}" for n in range(servers)),
        ("connect door -> q0", f"overflow q0 -> {names}", f"merge {names} -> done"),
        _RESULTS,
    )


def queues(count, size):
    """Tasks fall through a chain of queues in no time."""
    return _text(
        _OPEN,
        "server cpu rate=1",
        (f"queue q{n} size={size}" for n in range(count)),
        "connect door -> " + " -> ".join(f"q{n}" for n in range(count)) + " -> cpu -> done",
        _RESULTS,
    )


def servers(count):
    """Servers that block one another."""
    chain = " -> ".join(f"s{n}" for n in range(count))
    elements = (f"server s{n} rate=1" for n in range(count))
    return _text(_OPEN, "queue q0 size=1", elements, f"connect door -> q0 -> {chain} -> done", _RESULTS)


def pieces(count):
    """Pieces side by side, each with one state."""
    return _text(f"source a{n}\nserver s{n} rate=1\nexit e{n}\nconnect a{n} -> s{n} -> e{n}" for n in range(count))


def pools(count, size):
    chain = " -> ".join(f"p{n}" for n in range(count))
    elements = (f"pool p{n} servers={size} rate={1 + n}" for n in range(count))
    return _text(_OPEN, "queue q0 size=2", elements, f"connect door -> q0 -> {chain} -> done", _RESULTS)


def erlang(stations, size, phases):
    return line(stations, size).replace("\nconnect q", f" phases={phases}\nconnect q")


def jackson(stations, size):
    """An open mesh whose queues lose tasks."""
    branches = ", ".join(f"q{n} 1/{stations + 1}" for n in range(stations)) + f", done 1/{stations + 1}"
    routes = (f"random s{n} -> {branches}" for n in range(stations))
    return _text(_OPEN, _stations(stations, size, 0, "full=lose"), "connect door -> q0", routes, _RESULTS)


def priorities(classes, size):
    elements = (f"arrival a{n} rate=0.2\nqueue q{n} size={size}\nconnect a{n} -> q{n}" for n in range(classes))
    names = ", ".join(f"q{n}" for n in range(classes))
    return _text(elements, "server cpu rate=1\nexit done", f"merge {names} -> cpu", "connect cpu -> done", _RESULTS)
