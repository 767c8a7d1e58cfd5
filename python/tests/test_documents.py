"""The examples in the docstrings and in the docs."""

import doctest
import re
from pathlib import Path

import pytest

import isotrace
import isotrace.dask

ROOT = Path(__file__).parents[2]
METHODS = {
    "Graph": "of from_edge_index from_certificate",
    "Structure": "of_blocks of_matrix from_certificate",
    "Group": "least_generators stabilizer orbit representative subsets colorings random_element",
}
NAMES = [*isotrace.__all__, *(f"{owner}.{name}" for owner, names in METHODS.items() for name in names.split())]


@pytest.mark.parametrize("name", ["__doc__", *NAMES, "dask.dedup"])
def test_docstrings(name):
    item = eval(f"isotrace.{name}")
    examples = doctest.DocTestParser().get_doctest(item if name == "__doc__" else item.__doc__, {}, name, None, None)
    result = doctest.DocTestRunner().run(examples)
    assert result.attempted and not result.failed


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/structures.md", "docs/groups.md"])
def test_pages(page, tmp_path, monkeypatch):
    """The blocks of a page share their names. One that needs files or a cluster starts with a comment that says so."""
    monkeypatch.chdir(tmp_path)
    blocks, names = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL), {}
    checked = [block for block in blocks if not block.startswith("# Needs")]
    assert any("assert" in block for block in checked)
    for block in checked:
        exec(block, names)
