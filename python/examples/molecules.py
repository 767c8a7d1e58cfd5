"""Prints each molecule of a list of SMILES once, however it is written.

    python molecules.py [FILE]

It compares constitutions: atoms with their charges, isotopes and hydrogens, and bonds. Stereoisomers count as one.
"""

import sys
from collections.abc import Iterable
from pathlib import Path

from rdkit import Chem

import isotrace

SAMPLE = ["CCO", "OCC", "COC", "CC=O", "C=CO", "c1ccccc1O", "OC1=CC=CC=C1", "CC[O-]", "[13CH3]CO"]


def to_graph(smiles: str) -> isotrace.Graph:
    molecule = Chem.MolFromSmiles(smiles)
    if molecule is None:
        raise SystemExit(f"not a molecule: {smiles}")
    atoms = {
        atom.GetIdx(): (atom.GetSymbol(), atom.GetFormalCharge(), atom.GetIsotope(), atom.GetTotalNumHs())
        for atom in molecule.GetAtoms()
    }
    bonds = [(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx(), str(bond.GetBondType())) for bond in molecule.GetBonds()]
    return isotrace.Graph(atoms, bonds)


def spellings(all_smiles: Iterable[str]) -> Iterable[list[str]]:
    """A certificate is an exact key that later releases give too, so it could as well go into a database."""
    by_certificate: dict[bytes, list[str]] = {}
    for smiles in all_smiles:
        by_certificate.setdefault(isotrace.certificate(to_graph(smiles)), []).append(smiles)
    return by_certificate.values()


if __name__ == "__main__":
    lines = Path(sys.argv[1]).read_text().splitlines() if sys.argv[1:] else SAMPLE
    for same in spellings(line.split()[0] for line in lines if line.strip()):
        print(" = ".join(same))
