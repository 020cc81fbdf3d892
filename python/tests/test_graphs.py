"""Each kind of object gives the graph that it holds, or is refused."""

import io

import networkx
import numpy
import pandas
import pytest

import matchcert
from matchcert import InputError, MatchcertWarning, read_graph

VOTES = networkx.DiGraph()
VOTES.add_weighted_edges_from([(1, 2, 6), (2, 3, 5), (3, 1, 3)])
SQUARE = networkx.to_pandas_adjacency(VOTES)
ARCS = networkx.to_pandas_edgelist(VOTES)
DOUBLED = networkx.MultiDiGraph()
DOUBLED.add_weighted_edges_from([("a", "b", 5), ("a", "b", 4), ("b", "a", 7)])


def weighted_arcs(source, **options):
    graph = read_graph(source, **{"weighted": True} | options)
    return sorted((*arc[:2], weight) for arc, weight in zip(graph.arcs, graph.weights, strict=True))


@pytest.mark.parametrize(
    "source",
    [
        VOTES.edges,
        VOTES.in_edges,
        VOTES.edges(data=True),
        VOTES.edges(data="weight"),
        VOTES.adj,
        networkx.to_dict_of_dicts(VOTES),
        {1: {2: 6}, 2: {3: 5}, 3: {1: 3}},
        SQUARE[[2, 1, 3]],
        SQUARE.sort_index(ascending=False),
        SQUARE.convert_dtypes(),
        SQUARE.astype("float32"),
        ARCS.pivot(index="source", columns="target", values="weight"),
        ARCS.pivot(index="target", columns="source", values="weight"),
    ],
)
def test_every_form_of_a_weighted_graph(source):
    assert weighted_arcs(source) == [(1, 2, 6), (2, 3, 5), (3, 1, 3)]


@pytest.mark.parametrize(
    "source",
    [DOUBLED.edges, DOUBLED.edges(keys=True, data=True), DOUBLED.adj, networkx.to_dict_of_dicts(DOUBLED)],
)
def test_every_form_of_a_multigraph(source):
    assert weighted_arcs(source) == [("a", "b", 4), ("a", "b", 5), ("b", "a", 7)]
    assert matchcert.feedback_arc_set(source, weighted=True).arcs == [("b", "a", 0)]


def test_a_matrix_that_pandas_read_from_a_file():
    square = pandas.read_csv(io.StringIO(SQUARE.to_csv()), index_col=0)
    assert weighted_arcs(square) == [("1", "2", 6), ("2", "3", 5), ("3", "1", 3)]


def test_an_arc_that_pandas_took_for_the_header_is_kept():
    with pytest.warns(MatchcertWarning, match="read as the first row"):
        assert len(read_graph(pandas.read_csv(io.StringIO("a,b\nb,c\nc,a\n"))).arcs) == 3


def test_tuples_at_both_ends_are_vertices():
    steps = networkx.to_pandas_edgelist(networkx.DiGraph([((0, 1), (1, 0)), ((1, 0), (0, 1))]))
    assert read_graph(steps).vertices == ["(0, 1)", "(1, 0)"]


def test_a_table_of_wins_need_not_be_square():
    wins = pandas.crosstab(
        pandas.Series(list("abc"), name="winner"), pandas.Series(list("baa"), name="loser")
    )
    assert weighted_arcs(wins) == [("a", "b", 1), ("b", "a", 1), ("c", "a", 1)]


def test_only_the_even_diagonal_of_comparisons_is_no_loops():
    with pytest.warns(MatchcertWarning, match="diagonal is ignored"):
        assert weighted_arcs(numpy.array([[0.5, 0.7], [0.3, 0.5]])) == [(0, 1, 0.7), (1, 0, 0.3)]
    assert weighted_arcs(pandas.DataFrame([["-", 7], [3, "-"]])) == [(0, 1, 7), (1, 0, 3)]
    assert weighted_arcs(numpy.array([[2, 7], [0, numpy.nan]])) == [(0, 0, 2), (0, 1, 7)]
    assert read_graph(numpy.eye(2, dtype=bool)).arcs == [(0, 0), (1, 1)]


def test_columns_and_weights_can_be_named(tmp_path):
    games = pandas.DataFrame({"x": ["a", "b"], "y": ["b", "a"], "weight": [1, 2], "votes": [8, 7]})
    games.to_csv(tmp_path / "games.csv", index=False)
    for source in games, tmp_path / "games.csv":
        for columns in (
            {"source": "y", "target": "x", "ignore": "weight"},
            ["source=B", "target=A", "ignore=C"],
        ):
            assert weighted_arcs(source, weighted="votes", columns=columns) == [("a", "b", 7), ("b", "a", 8)]


def test_weights_are_rounded_only_when_asked():
    arcs = [("a", "b", 1 / 3), ("b", "a", 2 / 3)]
    with pytest.raises(InputError, match="too many digits"):
        matchcert.feedback_arc_set(arcs, weighted=True)
    for source in arcs, pandas.DataFrame(arcs, columns=["source", "target", "weight"]):
        assert weighted_arcs(source, decimals=2) == [("a", "b", 0.33), ("b", "a", 0.67)]
        assert matchcert.feedback_arc_set(source, weighted=True, decimals=2).cost == 0.33


@pytest.mark.parametrize(
    ("source", "said"),
    [
        (networkx.path_graph(3).edges, "no direction"),
        (networkx.MultiGraph(DOUBLED).edges(data=True), "no direction"),
        (list(DOUBLED.edges), "keys"),
        (dict(VOTES.edges), "arcs or vertices"),
        (SQUARE.to_dict(), "may be a matrix"),
        (SQUARE.to_dict("list"), "may be a matrix"),
        (SQUARE.to_numpy().tolist(), "rows of a matrix"),
        (ARCS.to_dict("list"), "columns of a table"),
        (ARCS.to_dict(), "columns of a table"),
        (pandas.DataFrame([(1, 2), (2, 3), (3, 1)]).sort_values(1), "index may hold names"),
        (pandas.crosstab(ARCS["source"], ARCS["target"], margins=True), "totals"),
        (-SQUARE, "no adjacency matrix"),
        ([(1, None, 2)], "no vertex"),
        (VOTES.degree, "holds no arcs"),
        (ARCS[["source", "target"]].itertuples(), "frame's index"),
        ({"a": [("b", 1)], "b": [("a", 2)]}, "a head and a weight"),
    ],
)
def test_what_could_be_another_graph_is_refused(source, said):
    with pytest.raises(InputError, match=said):
        read_graph(source, weighted=True)


def test_every_form_of_a_graph(instances):
    arcs = [(0, 1), (1, 2), (2, 0)]
    matrix = numpy.roll(numpy.eye(3), 1, axis=1)
    for graph in (
        arcs,
        iter(arcs),
        {0: [1], 1: [2], 2: [0]},
        networkx.DiGraph(arcs),
        matrix,
        pandas.DataFrame(matrix),
    ):
        assert matchcert.read_graph(graph) == matchcert.Graph([0, 1, 2], arcs)
    assert matchcert.read_graph(pandas.DataFrame(arcs, columns=["from", "to"])).arcs[1] == ("1", "2")
    assert matchcert.feedback_arc_set(instances / "triangle.edges").size == 1


def test_arcs_come_back_as_networkx_takes_them():
    graph = networkx.MultiDiGraph()
    graph.add_weighted_edges_from(
        [(1, "1", 2), (1, "1", 0.5), ("1", (0, 0), 3), ((0, 0), 1, 9)], weight="toll"
    )
    found = matchcert.feedback_arc_set(graph, weighted="toll", check=True)
    assert (found.cost, found.arcs, found.order) == (2.5, [(1, "1", 0), (1, "1", 1)], ["1", (0, 0), 1])
    graph.remove_edges_from(found.arcs)
    assert networkx.is_directed_acyclic_graph(graph)


def test_weights_are_never_dropped_or_made_up_in_silence():
    with pytest.warns(MatchcertWarning, match="weights are ignored"):
        assert matchcert.feedback_arc_set([("a", "b", 2), ("b", "a", 7)]).cost is None
    with pytest.raises(InputError, match="not every arc"):
        matchcert.feedback_arc_set([("a", "b", 2), ("b", "a")], weighted=True)


@pytest.mark.parametrize(
    "graph", [networkx.path_graph(3), ["ab", "ba"], numpy.ones((3, 2)), {"a": "bc"}, [([], 1)]]
)
def test_what_is_no_digraph_is_refused(graph):
    with pytest.raises(InputError):
        matchcert.feedback_arc_set(graph)
