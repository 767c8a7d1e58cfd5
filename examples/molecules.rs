//! Deduplicates molecules, however their atoms are numbered, and counts the kinds of atom in each.
//!
//! `cargo run --example molecules -- CCO OCC COC`
//!
//! Molecules are written in a small part of SMILES: the atoms B, C, N, O, F, P, S and I, the bonds `=` and `#`,
//! branches, and ring digits. Hydrogens are implied, and two Kekulé drawings of one compound may count as different.

use std::{collections::HashMap, env, error::Error, mem::replace};

use isotrace::{Graph, GraphBuilder, Solver};

const ELEMENTS: [(char, u32); 8] = [('B', 5), ('C', 6), ('N', 7), ('O', 8), ('F', 9), ('P', 15), ('S', 16), ('I', 53)];
const SAMPLES: &str = "CCO OCC COC CC=O C=CO CC(C)O OC(C)C CCCO C1=CC=CC=C1 C=1C=CC=CC=1 C1CCCCC1 CC(=O)O OC(C)=O";

/// Atoms are vertices colored by atomic number, and bonds are edges colored by order.
fn parse(smiles: &str) -> Result<Graph, Box<dyn Error>> {
    let mut builder = GraphBuilder::undirected(0)?;
    let (mut current, mut order) = (None, 1);
    let (mut branches, mut open_rings) = (Vec::new(), HashMap::new());
    for symbol in smiles.chars() {
        match symbol {
            '=' => order = 2,
            '#' => order = 3,
            '(' => branches.push(current),
            ')' => current = branches.pop().ok_or("no branch to close")?,
            '0'..='9' => {
                let (atom, order) = (current.ok_or("a ring digit must follow an atom")?, replace(&mut order, 1));
                match open_rings.remove(&symbol) {
                    Some((start, start_order)) => builder.add_colored_edge(start, atom, order.max(start_order))?,
                    None => _ = open_rings.insert(symbol, (atom, order)),
                }
            }
            _ => {
                let element = ELEMENTS.iter().find(|element| element.0 == symbol);
                let atom = builder.add_vertex(element.ok_or(format!("unknown symbol {symbol}"))?.1)?;
                if let Some(previous) = current.replace(atom) {
                    builder.add_colored_edge(previous, atom, replace(&mut order, 1))?;
                }
            }
        }
    }
    if !branches.is_empty() || !open_rings.is_empty() || order != 1 {
        return Err("a branch, ring or bond is left open".into());
    }
    Ok(builder.build()?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let input = if arguments.is_empty() { SAMPLES.to_owned() } else { arguments.join(" ") };

    let mut solver = Solver::default();
    let mut first_seen = HashMap::new();
    for smiles in input.split_whitespace() {
        let molecule = parse(smiles).map_err(|cause| format!("{smiles}: {cause}"))?;
        let certificate = solver.canonical_form(&molecule)?.certificate()?;
        if let Some(first) = first_seen.get(&certificate) {
            println!("{smiles:14} same as {first}");
        } else {
            let kinds = solver.automorphisms(&molecule)?.orbit_count();
            println!("{smiles:14} new, {} atoms in {kinds} symmetry classes", molecule.vertex_count());
            first_seen.insert(certificate, smiles);
        }
    }
    println!("{} distinct molecules", first_seen.len());
    Ok(())
}

#[test]
fn numbering_does_not_count_but_elements_and_bonds_do() {
    let form = |smiles| parse(smiles).unwrap().canonical_form().unwrap();
    let forms: std::collections::HashSet<_> = SAMPLES.split(' ').map(form).collect();
    assert_eq!(forms.len(), 9);
    assert!(["C(", "C)", "C1C", "CX", "C=", "1"].into_iter().all(|smiles| parse(smiles).is_err()));
}
