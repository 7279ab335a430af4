import pytest

from tests.selma9.visitor import Visitor


@pytest.fixture
def visitor():
    return Visitor()


@pytest.fixture
def shop(visitor):
    """A visitor with arrival1 -> queue1 -> server1 -> exit1 on the tube."""
    visitor.open_text(
        "arrival arrival1 rate=0.8 at=160,740\nqueue queue1 size=5 at=380,740\nserver server1 rate=1 at=600,740\n"
        "exit exit1 at=820,740\nconnect arrival1 -> queue1 -> server1 -> exit1\n"
    )
    return visitor
