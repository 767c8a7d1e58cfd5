"""Batches, huge groups, limits and threads."""

import itertools
import math
import random
import signal
import threading

import networkx as nx
import numpy as np
import pytest

import isotrace


@pytest.fixture(scope="module")
def endless():
    """The cells and lines of a random Latin square: far more work for the scheme 1d than these tests allow."""
    order, generator = 70, random.Random(1)
    rows = [[(row + column) % order for column in range(order)] for row in range(order)]
    for _ in range(2000):
        # Swaps two rows along one cycle of their symbols, then turns the square to switch columns too.
        (first, second), start = generator.sample(rows, 2), generator.randrange(order)
        cycle = [start]
        while (column := first.index(second[cycle[-1]])) != start:
            cycle.append(column)
        for column in cycle:
            first[column], second[column] = second[column], first[column]
        rows = [list(column) for column in zip(*rows, strict=True)]
    cells = [(row, column) for row in range(order) for column in range(order)]
    edges = [((r, c), line) for r, c in cells for line in (f"r{r}", f"c{c}", f"s{rows[r][c]}")]
    return isotrace.Graph.of(nx.Graph(edges))


SLOW_CALLS = [
    lambda graph, **limits: isotrace.certificate(graph, scheme="1d", **limits),
    lambda graph, **limits: isotrace.certificate(graph, scheme="1d", threads=2, **limits),
    lambda graph, **limits: isotrace.classes([graph] * 4, scheme="1d", threads=2, **limits),
]


@pytest.mark.parametrize("call", SLOW_CALLS)
def test_a_timeout_ends_the_search(endless, call):
    with pytest.raises(TimeoutError):
        call(endless, timeout=0.05)
    assert isotrace.automorphisms(nx.cycle_graph(50), scheme="1d").order == 100


@pytest.mark.parametrize("call", SLOW_CALLS)
def test_another_thread_runs_meanwhile_and_ctrl_c_ends_the_search(endless, call):
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.1, signal.raise_signal, [signal.SIGINT])
    try:
        with pytest.raises(KeyboardInterrupt) as raised:
            timer.start()
            call(endless, timeout=60)
        assert raised.value.__context__ is None
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)


def test_a_timeout_holds_for_tiny_graphs_and_endless_input():
    with pytest.raises(TimeoutError):
        isotrace.certificate("Bg", timeout=0)
    with pytest.raises(TimeoutError):
        isotrace.classes(itertools.repeat("Bg"), timeout=0.05)


def test_threads_change_no_answer():
    graph = nx.paley_graph(61).to_undirected()
    assert isotrace.certificate(graph, threads=3) == isotrace.certificate(graph)


@pytest.mark.parametrize("threads", [1, 3, None])
def test_classes_of_all_matrices(threads):
    bits = np.arange(1 << 15)[:, None] >> np.arange(15) & 1
    stack = np.zeros((len(bits), 6, 6), bool)
    rows, columns = np.triu_indices(6, 1)
    stack[:, rows, columns] = bits
    stack |= stack.transpose(0, 2, 1)
    firsts, expected = {}, []
    for index, matrix in enumerate(stack[::7]):
        expected.append(firsts.setdefault(isotrace.certificate(matrix), index))
    assert len(set(isotrace.classes(stack, threads=threads))) == 156
    assert isotrace.classes(stack[::7], threads=threads) == expected
    assert isotrace.classes(iter(stack[::7]), threads=threads) == expected


def test_a_stack_may_mix_kinds_of_graphs():
    stack = np.array([*itertools.product([0.0, 1.0, 2.0], repeat=4)]).reshape(-1, 2, 2)
    keys = [*map(isotrace.certificate, stack)]
    assert isotrace.classes(stack) == [*map(keys.index, keys)]


def test_classes_tell_apart_what_graph6_cannot_hold():
    edge = [(0, 1)]
    graphs = [
        isotrace.Graph(2, edge),
        isotrace.Graph(2, edge * 2),
        isotrace.Graph(2, [(0, 1), (1, 0)], directed=True),
        isotrace.Graph(2, [(0, 1, 1)]),
        isotrace.Graph(2, [(0, 1, "a")]),
        isotrace.Graph({0: "a", 1: "a"}, edge),
        isotrace.Graph({0: 1, 1: 1}, edge),
        *map(nx.path_graph, [0, 16, 17, 64, 65]),
    ]
    assert isotrace.classes(graphs * 2) == [*range(len(graphs))] * 2
    assert list(isotrace.unique(graphs * 2)) == graphs
    assert isotrace.classes([]) == isotrace.classes(np.zeros((0, 3, 3))) == []


def test_unique_is_lazy():
    paths = (nx.path_graph(count // 2) for count in itertools.count())
    assert list(map(len, itertools.islice(isotrace.unique(paths), 4))) == [0, 1, 2, 3]


def test_a_huge_group():
    group = isotrace.automorphisms(nx.star_graph(3000))
    assert group.order == math.factorial(3000)
    assert repr(group) == "<isotrace.Group of order about 4.149e9130 on 3001 vertices, with 2 orbits>"
    first = list(itertools.islice(group, 5))
    assert len({tuple(element.values()) for element in first}) == 5 and all(element in group for element in first)
    assert not any(other in group for other in [None, {}, dict.fromkeys(range(3001), 1), {**first[0], 1: []}])
