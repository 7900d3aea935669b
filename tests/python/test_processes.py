"""Threads, signals, fork and multiprocessing."""

import _thread
import ctypes
import functools
import multiprocessing
import operator
import pickle
import signal
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from oracle import random_arcs

import pflow
from pflow._options import watching

pytestmark = pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")


@pytest.fixture(scope="module")
def graph():
    """Large enough for the library to start its threads."""
    made = pflow.Graph.from_arcs(*random_arcs(np.random.default_rng(1), 8000, 60000))
    made.source, made.sink = 0, 1
    return made


solve_on_two_threads = operator.methodcaller("solve", threads=2)


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_pool_after_the_parent_has_used_threads(graph, method):
    expected = solve_on_two_threads(graph)
    with multiprocessing.get_context(method).Pool(1) as pool:
        solution = pool.apply_async(solve_on_two_threads, [graph]).get(timeout=60)
    assert (solution.value, solution.threads) == (expected.value, expected.threads)
    assert np.array_equal(solution.source_side, expected.source_side)
    assert solve_on_two_threads(graph).value == expected.value


def test_threads_share_a_graph(graph):
    with ThreadPoolExecutor(3) as pool:
        values = list(pool.map(lambda sink: graph.solve(0, sink, threads=2).value, range(1, 4)))
    assert values == [graph.solve(0, sink).value for sink in range(1, 4)]


def test_a_signal_that_is_pending_when_the_library_calls_back():
    """Both steps run in one call of C, so no Python code comes between them."""
    answers = []
    report = ctypes.pointer(pflow._options._Report())
    with pytest.raises(KeyboardInterrupt), watching(None) as callback:
        steps = [_thread.interrupt_main, functools.partial(callback, report)]
        answers.extend(map(operator.methodcaller("__call__"), steps))
    assert answers == [None, False]


def test_ctrl_c_stops_a_solve(graph):
    phases = []

    def interrupt(progress):
        phases.append(progress.phase)
        signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        graph.solve(progress=interrupt)
    assert phases == ["build"]


def test_progress(graph):
    reports = []
    graph.solve(flows=True, progress=reports.append)
    assert {"build", "cut", "flow"} <= {report.phase for report in reports}
    with pytest.raises(pflow.CancelledError):
        graph.solve(progress=lambda _: False)
    with pytest.raises(ZeroDivisionError):
        graph.solve(progress=lambda _: 1 / 0)


def test_what_lives_in_the_library_refuses_to_be_pickled(datasets):
    with pytest.raises(TypeError, match="pickle"):
        pickle.dumps(pflow.read(datasets / "small.max"))
