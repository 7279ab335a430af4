import numpy as np
import pygame
import pytest
from scipy.sparse import csr_matrix

from emulator.clock import SECOND
from museum.machine_room.matrix.picture import ENTRY
from tests.museum.machine_room.visiting import CASES, Visitor

# M/M/1/6 with arrivals at 0.8 and service at 1
ANSWER = 0.8 ** np.arange(7) / (0.8 ** np.arange(7)).sum()
RATES = np.diag([0.8] * 6, 1) + np.diag([1.0] * 6, -1)


def test_the_picture_has_the_matrix_of_a_single_server():
    runs = Visitor("single-server", view="Matrix").view.runs
    assert np.allclose(csr_matrix((runs.values, (runs.rows, runs.columns))).toarray(), RATES)


def test_an_entry_leads_to_its_outline_lines_and_they_lead_back():
    visitor = Visitor("single-server", view="Matrix")
    view, pane = visitor.view, visitor.pane
    chosen = view.runs.run_of(view.entry)
    unlit = np.argwhere((pygame.surfarray.array3d(pane.canvas.surface) == ENTRY).all(2))
    x, y = unlit[unlit[:, 1].argmin()] + 5
    visitor.click((pane.rect.x + int(x), pane.rect.y + int(y)))
    assert view.runs.run_of(view.entry) != chosen
    assert "6 entries of rate 1" in visitor.words
    assert "from state 2 to state 1" in visitor.words
    assert {"41100000", "0002FFFF", "6×, 1 apart"} <= set(visitor.texts)
    visitor.click(visitor.window.find(f"Run {chosen + 1}"))
    assert "6 entries of rate 0.8" in visitor.words


def test_each_run_is_what_its_lines_say_and_the_sparse_size_is_scipy_s():
    visitor = Visitor(CASES / "large" / "line-2x30.qas", view="Matrix")
    runs = visitor.view.runs
    for run in range(len(runs)):
        value, block, *indexing = runs.lines(run, with_value=True)
        rows = [block.first_row - 1]
        for line in indexing:
            rows = [row + line.step * turn for row in rows for turn in range(line.repeats or 256)]
        entries = runs.entries(run)
        assert runs.rows[entries].tolist() == sorted(rows)
        assert runs.columns[entries].tolist() == [(row + block.offset) % 65536 for row in sorted(rows)]
        assert runs.values[entries] == pytest.approx(value.value, rel=1e-6)
    sparse = csr_matrix((runs.values, (runs.rows.astype(np.int32), runs.columns.astype(np.int32))))
    assert f"{sparse.data.nbytes + sparse.indices.nbytes + sparse.indptr.nbytes:,} bytes" in visitor.texts
    while "Zoom in" in visitor.keys:
        visitor.press("Zoom in", "Previous run")
        assert visitor.faults() == []


def test_a_new_rate_shows_in_the_matrix():
    visitor = Visitor("single-server", view="Matrix")
    visitor.tell_qas("SOLVE", "ASSIGN 4 rate=3")
    assert set(visitor.view.runs.values.round(9)) == {0.8, 3}


def test_a_step_of_the_iteration_is_equation_7_7():
    visitor = Visitor("single-server", view="Iteration")
    step = np.eye(7) + 0.99 / 1.8 * (RATES - np.diag(RATES.sum(1)))
    visitor.press("Step", "Step", "Step")
    assert visitor.view.iterate.vector == pytest.approx(np.linalg.matrix_power(step, 3)[0])
    visitor.press("Start again")
    assert visitor.view.iterate.vector.tolist() == [1, 0, 0, 0, 0, 0, 0]


def test_the_probabilities_converge_to_the_formula():
    visitor = Visitor("single-server", view="Iteration")
    visitor.press("Watch")
    visitor.wait(12 * SECOND)
    assert np.abs(visitor.view.iterate.vector - ANSWER).sum() < 1.1e-9
    assert "settled" in visitor.words
    assert "Stop" not in visitor.keys


def test_a_network_of_one_state_has_no_entries_and_nothing_to_iterate():
    visitor = Visitor(view="Matrix")
    visitor.tell_qas("CREATE 1 arrival a rate=1", "CREATE 2 exit b", "CONNECT 1 connect 1 -> 2")
    assert "no entries" in visitor.words
    visitor.press("Iteration")
    assert "Iteration 0: settled" in visitor.words
