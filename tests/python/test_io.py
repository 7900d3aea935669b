"""Reading and writing files."""

import io
from fractions import Fraction

import pytest
from oracle import random_arcs

import pflow

PIPES = "from,to,capacity\nspring,mill,0.1\nspring,mill,0.2\nmill,town,0.5\n"


def test_names_and_decimals():
    graph = pflow.read(io.StringIO(PIPES))
    assert graph.labels == ["mill", "spring", "town"]
    solution = graph.solve("spring", "town", flows=True)
    assert (solution.exact_value, solution.value) == (Fraction(3, 10), 0.3)
    assert solution.flows.tolist() == [0.1, 0.2, 0.3]
    (well,) = graph.add_nodes(1)
    graph.add_arcs(well, graph.node("town"), 2)
    assert [graph.solve(well, "town").value for _ in range(2)] == [2, 2]
    with pytest.raises(ValueError, match="no node 'sea'"):
        graph.solve("spring", "sea")


@pytest.mark.parametrize("name", ["graph.max", "graph.max.gz", "graph.max.zst"])
def test_round_trip(rng, tmp_path, name):
    graph = pflow.Graph.from_arcs(*random_arcs(rng, 20, 200))
    pflow.write(graph, tmp_path / name, source=0, sink=19)
    again = pflow.read(tmp_path / name)
    assert (again.source, again.sink, again.labels) == (0, 19, list(range(1, 21)))
    assert again.solve().value == graph.solve(0, 19).value


def test_a_failed_write_keeps_the_old_file(tmp_path):
    (tmp_path / "graph.bbk").write_text("old")
    with pytest.raises(pflow.CancelledError):
        graph = pflow.Graph.from_arcs(0, 1, 1)
        pflow.write(graph, tmp_path / "graph.bbk", source=0, sink=1, progress=lambda _: False)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_errors_and_warnings(tmp_path):
    with pytest.raises(FileNotFoundError):
        pflow.read(tmp_path / "missing.max")
    with pytest.raises(ValueError, match="input:4: "):
        pflow.read(io.BytesIO(b"p max 2 1\nn 1 s\nn 2 t\na 1 2 x\n"))
    with pytest.warns(UserWarning, match="arcs"):
        short = pflow.read(io.BytesIO(b"p max 2 2\nn 1 s\nn 2 t\na 1 2 5\n"), allow_short=True)
    assert short.solve().value == 5


def test_metis():
    triangle = pflow.read(io.StringIO("3 3\n2 3\n1 3\n1 2\n"), format="metis")
    assert triangle.solve(0, 2).value == 2
