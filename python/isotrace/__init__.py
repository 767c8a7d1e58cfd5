"""Exact graph isomorphism, canonical forms and automorphism groups, with labels.

>>> import isotrace
>>> path = isotrace.Graph("abc", [("a", "b"), ("b", "c")])
>>> isotrace.is_isomorphic(path, "Bg")
True
>>> isotrace.automorphisms(path).orbits
[['a', 'c'], ['b']]

A graph is a networkx, igraph or rustworkx graph, an adjacency matrix (NumPy, SciPy, pandas or nested lists), a graph6,
sparse6 or digraph6 string, or an `isotrace.Graph`. `read` gives those of a file. In place of a graph, every function
also takes a `Structure`, such as a design, a table or a matrix. The functions share these keywords:

node_label, edge_label
    What must match besides the edges: an attribute's name, a list of names, a list or array of the labels themselves,
    or a function. A function gets the attributes (the payload in rustworkx, the row's number or the value in a
    matrix), or `(v, attributes)` and `(u, v, attributes)` if it asks for that many. A label is a string, a number, a
    bool, None, or a tuple, list or array of these.
scheme
    Which canonical form: "auto", "1d" and "2d" never change, and "latest" is the fastest of this release.
timeout
    The seconds after which `TimeoutError` is raised. Iterators have that long for each item.
threads
    How many to use. By default `classes` uses all cores, and one graph gets one thread.
"""

from ._core import VERSION, Graph, Structure
from ._enumerate import enumerate_graphs
from ._forms import canonical_form, canonical_labeling, certificate, graph_hash
from ._group import Group, automorphisms
from ._isomorphism import classes, is_isomorphic, isomorphism, isomorphisms, unique
from ._read import read
from ._values import Bag, Constant, Cycle, Oriented

__version__: str = VERSION

__all__ = [
    "Bag",
    "Constant",
    "Cycle",
    "Graph",
    "Group",
    "Oriented",
    "Structure",
    "automorphisms",
    "canonical_form",
    "canonical_labeling",
    "certificate",
    "classes",
    "enumerate_graphs",
    "graph_hash",
    "is_isomorphic",
    "isomorphism",
    "isomorphisms",
    "read",
    "unique",
]
