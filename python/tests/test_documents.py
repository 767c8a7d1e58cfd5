"""The examples in the docstrings, in the docs and in `examples`."""

import doctest
import re
import subprocess
import sys
from pathlib import Path

import pytest

import isotrace
import isotrace.dask

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("name", ["__doc__", *isotrace.__all__, "Graph.of", "Graph.from_certificate", "dask.dedup"])
def test_docstrings(name):
    item = eval(f"isotrace.{name}")
    examples = doctest.DocTestParser().get_doctest(item if name == "__doc__" else item.__doc__, {}, name, None, None)
    result = doctest.DocTestRunner().run(examples)
    assert result.attempted and not result.failed


def test_the_page_of_docs():
    blocks, names = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text("utf-8"), re.DOTALL), {}
    checked = [block for block in blocks if "assert" in block]
    assert blocks[0] in checked
    for block in checked:
        exec(block, names)


def test_molecules():
    output = subprocess.check_output([sys.executable, ROOT / "python/examples/molecules.py"], text=True)
    assert output.splitlines() == [
        "CCO = OCC",
        "COC",
        "CC=O",
        "C=CO",
        "c1ccccc1O = OC1=CC=CC=C1",
        "CC[O-]",
        "[13CH3]CO",
    ]
