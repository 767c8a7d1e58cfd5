"""Sorts the 9,408 reduced Latin squares of order 6 into their 22 isotopy classes, beside pynauty.

    pip install pynauty && python latin_squares.py

Each side starts from the same lists, runs on one thread, and is timed with the building of its objects.
"""

import itertools
import time
from collections.abc import Iterator

import pynauty

import isotrace

ORDER = 6
# Rows, columns and symbols are numbered apart.
SIDES = [range(side * ORDER, (side + 1) * ORDER) for side in range(3)]
Square = list[tuple[int, ...]]


def completions(rows: Square, candidates: list[tuple[int, ...]]) -> Iterator[Square]:
    """The reduced squares that start with these rows. The candidates clash with no row but perhaps the last."""
    if len(rows) == ORDER:
        yield rows
        return
    candidates = [row for row in candidates if all(a != b for a, b in zip(row, rows[-1], strict=True))]
    for row in candidates:
        if row[0] == len(rows):
            yield from completions([*rows, row], candidates)


def triples(square: Square) -> list[tuple[int, int, int]]:
    return [(r, ORDER + c, 2 * ORDER + symbol) for r, row in enumerate(square) for c, symbol in enumerate(row)]


def with_isotrace(squares: list[Square]) -> int:
    points = {point: side for side, members in enumerate(SIDES) for point in members}
    return len(set(isotrace.classes((isotrace.Structure(points, set(triples(each))) for each in squares), threads=1)))


def with_pynauty(squares: list[Square]) -> int:
    """The usual encoding: a vertex for each cell, joined to its row, its column and its symbol."""
    count = 3 * ORDER + ORDER**2
    colors = [*map(set, SIDES), set(range(3 * ORDER, count))]
    cells = ({cell: list(triple) for cell, triple in enumerate(triples(each), 3 * ORDER)} for each in squares)
    return len({pynauty.certificate(pynauty.Graph(count, False, each, colors)) for each in cells})


if __name__ == "__main__":
    squares = list(completions([tuple(range(ORDER))], list(itertools.permutations(range(ORDER)))))
    for sort in (with_isotrace, with_pynauty):
        start = time.process_time()
        print(f"{sort.__name__}: {sort(squares)} classes of {len(squares)} in {time.process_time() - start:.2f} CPU s")
