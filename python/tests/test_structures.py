"""Structures: how Python's objects become values, and that every function takes them."""

import collections
import itertools
import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import isotrace
from isotrace import Bag, Constant, Cycle, Oriented, Structure, certificate

POINTS = "abcd"
KINDS = [tuple, frozenset, Bag, Cycle, lambda items: Cycle(items, reversible=True), Oriented]
VALUES = st.recursive(
    st.sampled_from([*POINTS, 7, "x", None, Constant("a")]),
    lambda inner: st.builds(lambda kind, items: kind(items), st.sampled_from(KINDS), st.lists(inner, max_size=4)),
    max_leaves=12,
)


def renamed(value, new):
    if isinstance(value, Cycle):
        return Cycle((renamed(item, new) for item in value), value.reversible)
    if isinstance(value, tuple | frozenset | Bag | Oriented):
        return type(value)(renamed(item, new) for item in value)
    return new.get(value, value)


def order(structure):
    return isotrace.automorphisms(structure).order


@given(VALUES, st.permutations("wyzq"))
def test_every_function_agrees_with_brute_force(value, other_names):
    """The brute force stands on Python's `==`, which `Bag`, `Cycle` and `Oriented` implement apart from the solver."""
    other_value = renamed(value, dict(zip(POINTS, other_names, strict=True)))
    structure, other = Structure(POINTS, value), Structure("wyzq", other_value)
    maps = (dict(zip(POINTS, images, strict=True)) for images in itertools.permutations("qwyz"))
    expected = [each for each in maps if renamed(value, each) == other_value]
    assert sorted(isotrace.isomorphisms(structure, other), key=lambda each: [*each.values()]) == expected
    assert isotrace.isomorphism(structure, other) in expected
    group = isotrace.automorphisms(structure)
    assert group.order == len(expected) == len(list(group)) and group.edge_orbits == []
    assert all(renamed(value, each) == value and each in group for each in group.generators)

    form = isotrace.canonical_form(structure)
    assert form == isotrace.canonical_form(other) == Structure.from_certificate(certificate(other))
    assert isotrace.graph_hash(form) == isotrace.graph_hash(structure)
    assert isotrace.classes([structure, "C?", other]) == [0, 1, 0]
    for each in (structure, form):
        assert Structure(each.points, each.value) == each == pickle.loads(pickle.dumps(each))
    assert pickle.loads(pickle.dumps(value)) == value


@pytest.mark.parametrize("kind", KINDS[2:])
def test_containers_are_equal_as_in_a_structure(kind):
    values = [kind(items) for items in [*itertools.permutations("abcd"), *itertools.product("ab", repeat=4), (), "a"]]
    for first, second in itertools.product(values, repeat=2):
        assert (first == second) == (Structure(POINTS, first) == Structure(POINTS, second))
        assert first != second or hash(first) == hash(second)
    assert len({kind([[1], {2}, {3: 4}]), kind([(1,), frozenset([2]), {(3, 4)}])}) == 1
    assert kind([True]) != kind([1]) == kind([1.0])


def test_kinds_differ_and_spellings_do_not():
    assert (
        len({certificate(Structure(2, kind([0, 1]))) for kind in KINDS}) == len({kind([0, 1]) for kind in KINDS}) == 6
    )
    spellings = [
        {(0, (1, 5))},
        {0: [1, 5]},
        {np.int64(0): np.array([1.0, 5.0])},
        {0: (1, Constant(5))},
        {(0, range(1, 6, 4)): None}.keys(),
    ]
    assert len({Structure(2, value) for value in spellings}) == 1
    assert Bag(collections.Counter("aab")) == Bag("aab")


def test_text_is_exact_and_a_bool_is_no_number():
    assert len({certificate(Structure(1, text)) for text in ("a", "a ", Constant(" a"))}) == 3
    assert certificate(Structure({0: "a"}, 0)) != certificate(Structure({0: "a "}, 0))
    for points in (range(3), [2, 1, 0]):
        assert [order(Structure(points, value)) for value in (1, 1.0, True, np.True_)] == [2, 2, 6, 6]


@pytest.mark.parametrize(
    ("points", "value"),
    [
        ([0, 1, (0, 1)], {(0, 1): [0, 1]}),
        (["a", frozenset("a")], ({"a"}, frozenset("a"))),
        (range(2), {Constant(0), 0, Constant((0, 1)), Constant(True)}),
        ("a", {Constant(True), 1, float("nan")}),
        ({"a": ("C", 1), "b": None}, "a"),
        ((), ()),
    ],
)
def test_what_looks_alike_comes_back_apart(points, value):
    structure = Structure(points, value)
    assert Structure(structure.points, structure.value) == structure == pickle.loads(pickle.dumps(structure))


def test_a_shared_value_costs_once_and_nesting_has_a_limit():
    value = (0, 1)
    for _ in range(250):
        value = (value, value)
    for points in (range(3), [0, 1, (0, (0, 0))]):
        assert order(pickle.loads(pickle.dumps(Structure(points, value)))) == 1
    for _ in range(10_000):
        value = (value,)
    with pytest.raises(ValueError, match="more than 256"):
        Structure([(0, 1)], value)
    itself = []
    itself.append({0: Bag([itself])})
    with pytest.raises(ValueError, match="contains itself"):
        Structure(1, itself)


def test_blocks():
    lines = [[i, (i + 1) % 7, (i + 3) % 7] for i in range(7)]
    assert {order(Structure.of_blocks(each)) for each in (lines, np.array(lines), dict(enumerate(lines)))} == {168}
    assert Structure.of_blocks(["ab", "ba", "bcc"]) == Structure("abc", Bag([{"a", "b"}, {"a", "b"}, {"b", "c"}]))


def test_matrices():
    rows = [[1, 0, 0], [1, 1, 0]]
    array = np.array(rows)
    kinds = [rows, array, array > 0, array * 1.0, sparse.csr_array(array), pd.DataFrame(rows).astype({0: bool})]
    (structure,) = set(map(Structure.of_matrix, kinds))
    assert isotrace.is_isomorphic(structure, Structure.of_matrix(array[::-1, ::-1]))
    assert not isotrace.is_isomorphic(structure, Structure.of_matrix(array.T))
    assert (("row", 1), ("column", 1), 1) in structure.value
    assert order(Structure.of_matrix(np.zeros((0, 3)))) == 6 and order(Structure.of_matrix([["x", "x ", "x"]])) == 2
    for rectangle in (rows, array, sparse.csr_array(array), pd.DataFrame(rows)):
        with pytest.raises(ValueError, match=r"Structure\.of_matrix"):
            certificate(rectangle)


@pytest.mark.parametrize(
    ("error", "call"),
    [
        (ValueError, lambda: Structure("aa", ())),
        (TypeError, lambda: Structure(2, [object()])),
        (TypeError, lambda: Structure(2, iter([0, 1]))),
        (TypeError, lambda: Structure({0: {1}}, ())),
        (TypeError, lambda: Constant(object())),
        (TypeError, lambda: Cycle({1, 2, 3})),
        (ValueError, lambda: Structure.of_matrix([[1, 2], [3]])),
        (ValueError, lambda: Structure.of_matrix(np.zeros(3))),
        (ValueError, lambda: Structure.from_certificate(certificate("Bg"))),
        (ValueError, lambda: isotrace.Graph.from_certificate(certificate(Structure(1, 0)))),
        (TypeError, lambda: certificate(Structure(1, 0), node_label="x")),
        (TypeError, lambda: isotrace.classes(Structure(1, 0))),
        (TimeoutError, lambda: certificate(Structure(3, Cycle(range(3))), timeout=0)),
    ],
)
def test_what_is_refused(error, call):
    with pytest.raises(error):
        call()
