"""Prints each molecule of a list of SMILES once, however it is written.

    python molecules.py [FILE]

It compares atoms with their charges, isotopes and hydrogens, bonds, tetrahedral centers, and the sides of double bonds.
"""

import sys
from collections.abc import Iterable
from pathlib import Path

from rdkit import Chem

import isotrace

SAMPLE = [
    *["CCO", "OCC", "COC", "CC=O", "C=CO", "c1ccccc1O", "OC1=CC=CC=C1", "CC[O-]", "[13CH3]CO"],
    *["C[C@H](N)C(=O)O", "C[C@@H](N)C(=O)O", "N[C@@H](C)C(=O)O", "C/C=C/C", "C/C=C\\C", "C(\\C)=C/C"],
]
TURNS = {Chem.ChiralType.CHI_TETRAHEDRAL_CCW: False, Chem.ChiralType.CHI_TETRAHEDRAL_CW: True}
IS_CIS = {
    Chem.BondStereo.STEREOZ: True,
    Chem.BondStereo.STEREOCIS: True,
    Chem.BondStereo.STEREOE: False,
    Chem.BondStereo.STEREOTRANS: False,
}


def ends(bond: Chem.Bond) -> frozenset[int]:
    return frozenset((bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()))


def handedness(atom: Chem.Atom) -> isotrace.Oriented:
    """RDKit's tag says how the neighbors turn in the order of the bonds, so it is no label: it changes with that order.

    A hydrogen or lone pair that is no atom of its own always comes last, and so can be left out.
    """
    first, second, *others = (bond.GetOtherAtomIdx(atom.GetIdx()) for bond in atom.GetBonds())
    return isotrace.Oriented([second, first, *others] if TURNS[atom.GetChiralTag()] else [first, second, *others])


def same_side(bond: Chem.Bond) -> frozenset[frozenset[int]]:
    """The pairs of neighbors that lie on one side of a double bond. RDKit tells it for one pair, which settles all."""
    left, right = (
        {neighbor.GetIdx() for neighbor in atom.GetNeighbors()} - ends(bond)
        for atom in (bond.GetBeginAtom(), bond.GetEndAtom())
    )
    told, is_cis = set(bond.GetStereoAtoms()), IS_CIS[bond.GetStereo()]
    return frozenset(frozenset((u, v)) for u in left for v in right if ((u in told) == (v in told)) == is_cis)


def to_structure(smiles: str) -> isotrace.Structure:
    molecule = Chem.MolFromSmiles(smiles)
    if molecule is None:
        raise SystemExit(f"not a molecule: {smiles}")
    atoms = {
        atom.GetIdx(): (atom.GetSymbol(), atom.GetFormalCharge(), atom.GetIsotope(), atom.GetTotalNumHs())
        for atom in molecule.GetAtoms()
    }
    bonds = {ends(bond): str(bond.GetBondType()) for bond in molecule.GetBonds()}
    centers = {atom.GetIdx(): handedness(atom) for atom in molecule.GetAtoms() if atom.GetChiralTag() in TURNS}
    sides = {ends(bond): same_side(bond) for bond in molecule.GetBonds() if bond.GetStereo() in IS_CIS}
    return isotrace.Structure(atoms, (bonds, centers, sides))


def spellings(all_smiles: Iterable[str]) -> Iterable[list[str]]:
    """A certificate is an exact key that later releases give too, so it could as well go into a database."""
    by_certificate: dict[bytes, list[str]] = {}
    for smiles in all_smiles:
        by_certificate.setdefault(isotrace.certificate(to_structure(smiles)), []).append(smiles)
    return by_certificate.values()


if __name__ == "__main__":
    lines = Path(sys.argv[1]).read_text().splitlines() if sys.argv[1:] else SAMPLE
    for same in spellings(line.split()[0] for line in lines if line.strip()):
        print(" = ".join(same))
