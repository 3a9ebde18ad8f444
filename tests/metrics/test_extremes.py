import json

import networkx as nx
import pytest

from reachdiam import Graph, InputError, periphery, radius
from reachdiam.metrics import far_pairs, landmark_bounds
from reachdiam.metrics import radius as radius_module
from tests.oracle import SHAPES, WEIGHTS, adjacency, all_distances, close, random_graph


def candidates_of(rows):
    strong = {v: frozenset(w for w in row if v in rows[w]) for v, row in rows.items()}
    most = max(map(len, strong.values()), default=0)
    if most > 1:
        return "largest-component", [v for v, row in rows.items() if any(len(strong[w]) == most for w in row)]
    entered = {w for v, row in rows.items() for w in row if w != v}
    sources = [v for v, row in rows.items() if len(row) > 1 and v not in entered]
    return "sources" if sources else "none", sources


def assert_lists_all_with(value, listed, eccentricities):
    """Floats that differ by rounding must tie, and those that differ by a little more may."""
    slack = value if isinstance(value, float) else 0
    must, may = ({v for v, e in eccentricities.items() if abs(e - value) <= slack * share} for share in (1e-14, 1e-10))
    assert must <= set(listed) <= may
    assert listed == tuple(sorted(set(listed)))


def assert_matches_brute_force(graph):
    for direction, oriented in ("out", graph), ("in", graph.reversed()):
        rows = all_distances(oriented)
        eccentricity = {v: max(row.values()) for v, row in rows.items()}
        rule, candidates = candidates_of(rows)
        least, found = min(map(eccentricity.get, candidates), default=0), radius(graph, direction=direction)
        assert (found.value, found.rule, found.candidates) == (close(least), rule, len(candidates))
        assert_lists_all_with(least, found.center, {v: eccentricity[v] for v in candidates})
        most, found = max(eccentricity.values()), periphery(graph, direction=direction)
        assert found.value == close(most)
        assert_lists_all_with(most, found.periphery, eccentricity)


@pytest.mark.parametrize("shape", SHAPES)
def test_small_graphs(shape):
    for seed in range(12):
        assert_matches_brute_force(random_graph(seed, shape=shape))


@pytest.mark.parametrize("weights", WEIGHTS)
def test_many_rounds_of_small_batches(monkeypatch, weights):
    for module in radius_module, far_pairs:
        monkeypatch.setattr(module, "BLOCK", 1)
    monkeypatch.setattr(radius_module, "_OPENING", 1)
    monkeypatch.setattr(radius_module, "_FEWEST_LANES", 0)
    monkeypatch.setattr(far_pairs, "_LANES_A_SEARCH", 2)
    monkeypatch.setattr(far_pairs, "_FEW", 1)
    monkeypatch.setattr(landmark_bounds, "_ALL_PAIRS", 1)
    monkeypatch.setattr(landmark_bounds, "_MOST_GROUPS", 6)
    for seed, shape in enumerate(SHAPES * 2):
        assert_matches_brute_force(random_graph(seed, 30 + 2 * seed, shape, weights))


@pytest.mark.parametrize("shape", ["ring", "dense", "two-way"])
def test_a_strongly_connected_graph_has_networkxs_radius_centre_and_periphery(shape):
    for seed in range(5):
        arcs = adjacency(random_graph(seed, 40, shape, "small"))
        peer = nx.DiGraph((u, v, {"weight": length}) for u in arcs for v, length in arcs[u].items())
        peer = peer.subgraph(max(nx.strongly_connected_components(peer), key=len))
        found = radius(peer, "weight")
        assert (found.value, set(found.center)) == (
            nx.radius(peer, weight="weight"),
            set(nx.center(peer, weight="weight")),
        )
        assert set(periphery(peer, "weight").periphery) == set(nx.periphery(peer, weight="weight"))


def test_every_largest_component_has_its_candidates():
    result = radius([(1, 2), (2, 1), (0, 1), (5, 6), (6, 5), (6, 7)])
    assert (result.value, result.center, result.candidates) == (1, (1, 2, 6), 5)


def test_floats_that_differ_by_rounding_tie():
    edges = [("a", "b", 0.1), ("b", "c", 0.2), ("x", "y", 0.3)]
    assert set(radius(edges, True).center) == set(periphery(edges, True).periphery) == {"a", "x"}


def test_a_grid_needs_few_searches():
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(61, 61))
    center, rim = radius(grid), periphery(grid)
    assert (center.value, center.center, rim.value, rim.periphery) == (60, (1860,), 120, (0, 60, 3660, 3720))
    assert max(center.searches, rim.searches) < 100


@pytest.mark.parametrize("vertices", [(), ("a", "b")])
def test_no_edges(vertices):
    graph = Graph.from_edges(vertices[:1], vertices[:1], vertices=vertices)
    center, rim = radius(graph), periphery(graph)
    assert (center.value, center.center, center.candidates, center.rule) == (0, (), 0, "none")
    assert (rim.value, rim.periphery) == (0, vertices)


@pytest.mark.parametrize("function", [radius, periphery])
def test_the_attributes_are_the_json_keys(function):
    result = function([("a", "b"), ("b", "c")])
    assert json.loads(json.dumps(result.to_dict())).keys() == vars(result).keys()
    with pytest.raises(InputError, match="choose from out, in"):
        function([(1, 2)], direction="both")
