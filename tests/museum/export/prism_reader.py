"""A reader of the part of PRISM's language that the export uses, written from that language's rules."""

import re
from typing import NamedTuple

import numpy as np

from tests.reference.solver import closed_classes, long_run

IDENTIFIER = r"[A-Za-z_][A-Za-z0-9_]*"


class Model(NamedTuple):
    """The chance of each state, and the value there of each formula and reward."""

    probabilities: np.ndarray
    formulas: dict
    rewards: dict


def read_model(text):
    assert text.isascii()
    text = re.sub(r"//.*", "", text)
    assert text.split()[0] == "ctmc"
    constants = {name: float(value) for name, value in re.findall(rf"const double ({IDENTIFIER}) = (\S+);", text)}
    ranges, start, commands = {}, {}, []
    for statement in re.search(r"^module \w+$(.*)^endmodule$", text, re.S | re.M)[1].split(";")[:-1]:
        if found := re.fullmatch(rf"\s*({IDENTIFIER}) : (?:\[(\d+)\.\.(\d+)\]|bool) init (\w+)", statement):
            assert found[1] not in ranges | constants
            ranges[found[1]] = range(int(found[2] or 0), int(found[3] or 1) + 1)
            start[found[1]] = _expression(found[4])({})
        else:
            guard, rate, updates = re.fullmatch(r"\s*\[\] (.+) -> (\S+) : (.+)", statement).groups()
            changes = (
                re.fullmatch(r"\((\w+)'=(.+)\)", update).groups() for update in updates.split(" & ") if update != "true"
            )
            commands.append((_expression(guard), _expression(rate), {name: _expression(to) for name, to in changes}))
    states, rates = _explore(start, commands, constants, ranges)
    formulas = {}
    for name, body in re.findall(rf"^formula ({IDENTIFIER}) = (.+);$", text, re.M):
        assert name not in formulas | ranges | constants
        formulas[name] = np.array(list(map(_expression(body), states)))
    scopes = [state | {name: values[at] for name, values in formulas.items()} for at, state in enumerate(states)]
    rewards = {}
    for name, body in re.findall(rf'^rewards "({IDENTIFIER})"(.+?;\s+)endrewards$', text, re.S | re.M):
        assert name not in rewards
        items = [list(map(_expression, item.split(" : "))) for item in body.split(";")[:-1]]
        rewards[name] = np.array([sum(value(scope) for guard, value in items if guard(scope)) for scope in scopes])
    return Model(long_run(rates, np.eye(len(states))[0], closed_classes(rates)), formulas, rewards)


def _explore(start, commands, constants, ranges):
    states, numbers, moves = [start], {tuple(start.values()): 0}, []
    for row, state in enumerate(states):
        assert any(guard(state) for guard, _, _ in commands), "Storm gives no rewards where no command is enabled"
        for guard, rate, updates in commands:
            if guard(state):
                target = state | {name: update(state) for name, update in updates.items()}
                assert all(value in ranges[name] for name, value in target.items())
                column = numbers.setdefault(tuple(target.values()), len(states))
                states += [target] * (column == len(states))
                moves.append((row, column, rate(constants)))
    rates = np.zeros((len(states), len(states)))
    for row, column, rate in moves:
        rates[row, column] += rate
    return states, rates


def _expression(text):
    """Turned into Python, with each name looked up in a dictionary."""
    assert re.fullmatch(r"[\w\s.+*()<>=&!?:-]+", text)
    text = re.sub(r"(?<![<>])=", "==", text.strip()).replace("&", "and").replace("!", "not ")
    while "?" in text:
        text = re.sub(r"\(([^()]+) \? ([^()]+) : ([^()]+)\)", r"{\2 if \1 else \3}", text)
    words = {"and": "and", "not": "not", "if": "if", "else": "else", "true": "1", "false": "0"}
    text = re.sub(rf"(?<![\w.]){IDENTIFIER}", lambda word: words.get(word[0], f"scope[{word[0]!r}]"), text)
    return eval("lambda scope: " + text.replace("{", "(").replace("}", ")"))
