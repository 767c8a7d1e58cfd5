"""What a group does with vertices and values, against brute force; and the enumeration of graphs."""

import collections
import itertools
import pickle
import random
import signal
import threading

import networkx as nx
import pytest

import isotrace
from isotrace import Constant, Cycle, Oriented, Structure, automorphisms, enumerate_graphs

SUBJECTS = [
    nx.grid_2d_graph(2, 3),
    nx.complete_bipartite_graph("abc", "xy"),
    isotrace.Graph({5: "C", 3: "C", 1: "O", 0: "C"}, [(5, 1), (3, 1), (0, 1)], directed=True),
    Structure("edcba", Cycle("abcde", reversible=True)),
]


@pytest.fixture(params=SUBJECTS)
def group(request):
    return automorphisms(request.param)


def vertices_of(group):
    return list(next(iter(group)))


def test_least_generators(group):
    vertices = vertices_of(group)
    expected, reached = [], [next(iter(group))]
    for element in sorted(group, key=lambda each: [vertices.index(each[v]) for v in vertices]):
        if element not in reached:
            expected.append(element)
            for known in reached:
                products = ({v: generator[known[v]] for v in vertices} for generator in expected)
                reached.extend(product for product in products if product not in reached)
    assert group.least_generators == expected


def test_the_action_on_values(group):
    first, second, *_, last = vertices_of(group)
    shapes = [
        lambda image: image[first],
        lambda image: {image[first], image[last]},
        lambda image: [image[first], image[second]],
        lambda image: {image[first]: "red", image[last]: 0.5},
        lambda image: Cycle([image[first], image[second], image[last]]),
    ]
    for shape in shapes:
        images = [shape(element) for element in group]
        x, orbit = images[0], list(group.orbit(images[0]))
        assert all(image in orbit for image in images) and len(orbit) * images.count(x) == group.order
        assert group.representative(x) in orbit
        assert all(group.representative(image) == group.representative(x) for image in orbit)
        keeping = [element for element in group if shape(element) == x]
        for stabilizer in (group.stabilizer(x), pickle.loads(pickle.dumps(group.stabilizer(x)))):
            assert [element for element in group if element in stabilizer] == keeping
            assert stabilizer.order == len(keeping) == sum(element in keeping for element in stabilizer)
            assert stabilizer.stabilizer(second).order == sum(element[second] == second for element in keeping)


def test_a_number_that_is_no_vertex():
    group = automorphisms(nx.path_graph(3))
    assert list(group.orbit({0: Constant(2)})) == [{0: Constant(2)}, {2: Constant(2)}]


def test_subsets_and_colorings(group):
    vertices = vertices_of(group)

    def orbits(colorings):
        return [min(tuple(coloring[image[v]] for v in vertices) for image in group) for coloring in colorings]

    every = [dict(zip(vertices, colors, strict=True)) for colors in itertools.product(range(3), repeat=len(vertices))]
    assert sorted(orbits(group.colorings(3))) == sorted(set(orbits(every)))
    for size in range(len(vertices) + 2):
        found = orbits({v: v in subset for v in vertices} for subset in group.subsets(size))
        subsets = itertools.combinations(vertices, size)
        assert sorted(found) == sorted(set(orbits({v: v in subset for v in vertices} for subset in subsets)))


def test_random_elements_are_uniform_and_seeded():
    group, rng = automorphisms(nx.cycle_graph("abcd")), random.Random(1)
    seen = collections.Counter(tuple(group.random_element(rng).values()) for _ in range(1600))
    assert seen.keys() == {tuple(element.values()) for element in group} and min(seen.values()) > 150
    assert group.random_element(random.Random(2)) == group.random_element(random.Random(2))
    assert group.random_element() in group


def test_nothing_lists_a_huge_group():
    group = automorphisms(isotrace.Graph(300))
    assert group.stabilizer({1, 2}).order * 300 * 299 // 2 == group.order
    assert len(set(itertools.islice(group.orbit((1, 2, 3)), 10))) == 10
    assert len(list(group.subsets(3))) == 1 and group.random_element(random.Random(1)) in group


def test_the_methods_of_a_group_obey_its_timeout():
    # Thirty long oriented values flip independently, which takes 2^30 steps.
    group = automorphisms(isotrace.Graph(210), timeout=0.2)
    endless = {Oriented(range(first, first + 7)) for first in range(0, 210, 7)}
    # A subset grows by one vertex for each solve, so even the first takes 1,800 solves.
    rings = automorphisms(isotrace.Graph(3600, [(v, v - v % 12 + (v + 1) % 12) for v in range(3600)]), timeout=0.2)
    halves = rings.subsets(1800)
    for call in (lambda: group.stabilizer(endless), lambda: group.representative(endless), lambda: next(halves)):
        with pytest.raises(TimeoutError):
            call()
    # Each call has the whole time anew.
    assert group.stabilizer(0).order * 210 == group.order


def test_bad_arguments():
    group = automorphisms(nx.path_graph("abc"))
    for call in (lambda: group.stabilizer("z"), lambda: group.orbit(7), lambda: group.subsets(-1)):
        with pytest.raises(ValueError):
            call()
    for keywords in ({"edges": (3, 2)}, {"degree": -1}, {"edges": range(0, 6, 2)}, {"shard": (3, 2)}, {"n": 65}):
        with pytest.raises(ValueError):
            enumerate_graphs(**{"n": 4} | keywords)


def as_networkx(graph):
    return nx.compose(nx.empty_graph(graph.vertices), nx.Graph(graph.edges))


@pytest.mark.parametrize(
    ("keywords", "holds"),
    [
        ({}, lambda g: True),
        ({"connected": True, "edges": (6, 8)}, lambda g: nx.is_connected(g) and 6 <= g.size() <= 8),
        ({"edges": range(3), "degree": (None, 1)}, lambda g: g.size() < 3 and all(d <= 1 for _, d in g.degree)),
        ({"degree": 3}, lambda g: all(d == 3 for _, d in g.degree)),
        ({"bipartite": True}, nx.is_bipartite),
        ({"triangle_free": True, "square_free": True}, lambda g: nx.girth(g) > 4),
        ({"keep": lambda graph: nx.is_chordal(as_networkx(graph))}, nx.is_chordal),
    ],
)
def test_enumeration_gives_the_graphs_of_the_atlas(keywords, holds):
    expected = sorted(isotrace.certificate(each) for each in nx.graph_atlas_g() if len(each) == 6 and holds(each))
    assert sorted(map(isotrace.certificate, enumerate_graphs(6, **keywords))) == expected
    assert sum(enumerate_graphs(6, shard=(i, 3), count=True, **keywords) for i in range(3)) == len(expected)


def test_enumeration_is_lazy_and_can_be_stopped():
    assert len(next(enumerate_graphs(30)).vertices) == 30
    with pytest.raises(ZeroDivisionError):
        list(enumerate_graphs(50, keep=lambda graph: 1 / (45 - len(graph.vertices))))
    with pytest.raises(TimeoutError):
        enumerate_graphs(14, count=True, timeout=0.05)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            threading.Timer(0.1, signal.raise_signal, [signal.SIGINT]).start()
            enumerate_graphs(14, count=True, timeout=60)
    finally:
        signal.signal(signal.SIGINT, previous)
