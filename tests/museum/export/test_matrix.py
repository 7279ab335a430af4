"""The Matrix Market file, read back by scipy, with its table of states."""

import csv
from pathlib import Path

import numpy as np
import pytest
from scipy.io import mmread

from museum.export import files
from tests.museum.export.networks import CHANCE_START, case, random_case, small_case_paths
from tests.reference.solver import closed_classes, long_run, solve_text


def read_table(path="net.states.csv"):
    with Path(path).open(encoding="utf-8") as stream:
        headings, *rows = csv.reader(stream)
    assert len(set(headings)) == len(headings)
    return dict(zip(headings, np.array(rows, float).T, strict=True))


def check(path, results):
    generator, table = mmread(path).toarray(), read_table()
    assert table["state number"].tolist() == list(range(1, len(generator) + 1))
    assert generator.sum(axis=1) == pytest.approx(0, abs=1e-12 * abs(generator).max())
    rates = generator - np.diag(generator.diagonal())
    chances = long_run(rates, table["start probability"], closed_classes(rates))
    for result in results:
        if result["kind"] == "expectation":
            mean = chances @ table.get(result["of"], np.zeros_like(chances))
            assert mean == pytest.approx(result["value"], rel=1e-8, abs=1e-8)


def test_one_server_is_a_birth_and_death_chain(export):
    generator, table = mmread(export("single-server", "net.mtx", "--set", "lambda=0.5")).toarray(), read_table()
    order = np.argsort(table["line"] + table["cpu"])
    rates = np.diag([0.5] * 6, 1) + np.diag([1.0] * 6, -1)
    assert np.array_equal(generator[np.ix_(order, order)], rates - np.diag(rates.sum(axis=1)))
    assert table["start probability"][order].tolist() == [1, 0, 0, 0, 0, 0, 0]


def test_cases_and_random_networks_have_their_means(export):
    chance_start = CHANCE_START, solve_text(CHANCE_START)["results"]
    for text, results in (
        *map(case, small_case_paths("vocabulary")),
        chance_start,
        *filter(None, map(random_case, range(4))),
    ):
        check(export(text, "net.mtx"), results)


def test_no_two_states_look_alike_in_the_table(export):
    export(
        "arrival a rate=1\npool p servers=2 rate=1\nserver s rate=1 phases=2\nexit e\nconnect a->p->s->e\n", "net.mtx"
    )
    _, _, *columns = (table := read_table()).values()
    assert list(table)[2:] == ["p", "p.busy", "p.held", "s", "s.stage", "s.phase"]
    assert len(set(zip(*columns, strict=True))) == len(columns[0]) == 3 + 2 * 6


@pytest.mark.parametrize("before", [True, False])
def test_a_matrix_that_cannot_be_written_leaves_the_old_pair(export, monkeypatch, before):
    def write(path, data, real=files.write_atomically):
        if path.suffix == ".mtx":
            raise OSError(28, "No space left on device")
        real(path, data)

    if before:
        export("single-server", "net.mtx")
    old = {path: path.read_bytes() for path in Path().iterdir()}
    monkeypatch.setattr(files, "write_atomically", write)
    assert export("deadlock", "net.mtx", status=2).startswith("net.mtx: it cannot be saved: no space left")
    assert {path: path.read_bytes() for path in Path().iterdir()} == old
