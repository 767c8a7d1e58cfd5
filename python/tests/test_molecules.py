"""The example `molecules.py`, against RDKit's own verdicts."""

import itertools
import runpy
import subprocess
import sys
from pathlib import Path

import pytest
from rdkit import Chem

EXAMPLE = Path(__file__).parents[1] / "examples/molecules.py"
TAGS, SLASHES = ("@", "@@"), ("/", "\\")


def test_the_sample():
    assert subprocess.check_output([sys.executable, EXAMPLE], text=True).splitlines() == [
        "CCO = OCC",
        "COC",
        "CC=O",
        "C=CO",
        "c1ccccc1O = OC1=CC=CC=C1",
        "CC[O-]",
        "[13CH3]CO",
        "C[C@H](N)C(=O)O = N[C@@H](C)C(=O)O",
        "C[C@@H](N)C(=O)O",
        "C/C=C/C = C(\\C)=C/C",
        "C/C=C\\C",
    ]


@pytest.mark.parametrize(
    ("pattern", "marks", "count"),
    [
        pytest.param("O=C[C{}H](O)[C{}H](O)[C{}H](O)[C{}H](O)CO", TAGS, 16, id="aldohexoses"),
        pytest.param("O[C{}H]1[C{}H](O)[C{}H](O)[C{}H](O)[C{}H](O)[C{}H]1O", TAGS, 9, id="inositols"),
        pytest.param("OC(=O)[C{}H](O)[C{}H](O)C(=O)O", TAGS, 3, id="tartaric acids"),
        pytest.param("C[S{}](=O)C[C{}](F)(Cl)Br", TAGS, 4, id="a lone pair and four atoms"),
        pytest.param("C{}C=C{}C=C{}C", SLASHES, 3, id="hexadienes"),
        pytest.param("F{}C(Cl)=C({}Br)I", SLASHES, 2, id="four neighbors"),
    ],
)
def test_stereoisomers_are_those_of_rdkit(pattern, marks, count):
    by_inchi = {}
    for choice in itertools.product(marks, repeat=pattern.count("{}")):
        for smiles in Chem.MolToRandomSmilesVect(Chem.MolFromSmiles(pattern.format(*choice)), 5, randomSeed=1):
            by_inchi.setdefault(Chem.MolToInchi(Chem.MolFromSmiles(smiles)), set()).add(smiles)
    found = runpy.run_path(str(EXAMPLE))["spellings"](itertools.chain(*by_inchi.values()))
    assert sorted(map(sorted, found)) == sorted(map(sorted, by_inchi.values()))
    assert len(by_inchi) == count
