import pytest

import qas_core
from qas_core import Network, Refusal
from qas_core.api import rehearsal
from qas_core.supervisor.session import Session

SHOP = """\
param p = 0.25
param places = 1 + 2
arrival door rate=2*p
queue line size=places
server till rate=4*p
exit done
connect door -> line -> till
random till -> done 1-p, done p
result flow done
"""
TOO_LARGE = """\
param places = 255
arrival door rate=1
queue a size=places
server first rate=1
queue b size=places
server second rate=1
exit done
connect door -> a -> first -> b -> second -> done
"""


@pytest.fixture
def loaded(monkeypatch):
    """How many params each network that went into core had."""
    counts, load = [], Session.load
    monkeypatch.setattr(rehearsal, "MANY_COMMANDS", 1)
    monkeypatch.setattr(Session, "load", lambda self, what: (counts.append(len(what.params)), load(self, what))[1])
    return counts


def test_a_network_that_is_too_large_is_refused_before_its_params_are_loaded(loaded):
    with pytest.raises(Refusal, match="65535 states"):
        qas_core.solve(Network.parse(TOO_LARGE))
    assert loaded == [0]


def test_any_other_is_then_loaded_whole(loaded):
    solution = qas_core.solve(Network.parse(SHOP))
    assert loaded == [0, 2]
    assert solution["flow done"] == pytest.approx(0.5 * 30 / 31)  # M/M/1/4 at a load of a half
